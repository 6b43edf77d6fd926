namespace GraphFields.IO;

/// <summary>What <see cref="ModelFile"/> asks of each kind of saved model.</summary>
internal interface ISavedModel
{
    IReadOnlyList<string> CovariateNames { get; }

    IReadOnlyList<string> WeightColumns { get; }

    IReadOnlyDictionary<string, double> Parameters { get; }

    GraphField<TVertex> ToField<TVertex>(
        FieldGraph<TVertex> graph, Covariates covariates, FieldEngine engine, CancellationToken cancellation)
        where TVertex : notnull;

    Model<TVertex> ToModel<TVertex>(
        FieldGraph<TVertex> graph, Covariates covariates, FieldEngine engine, CancellationToken cancellation)
        where TVertex : notnull;
}
