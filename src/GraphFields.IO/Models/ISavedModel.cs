namespace GraphFields.IO;

/// <summary>What <see cref="ModelFile"/> asks of each kind of saved model.</summary>
internal interface ISavedModel
{
    IReadOnlyList<string> CovariateNames { get; }

    IReadOnlyList<string> WeightColumns { get; }

    IReadOnlyDictionary<string, double> Parameters { get; }

    GraphFingerprint Graph { get; }

    OutlineDocument? Outline { get; }

    ScreenDocument? Outliers { get; }

    /// <summary>The weighting of each component of each of its fields, with the columns as a graph spells them.</summary>
    /// <exception cref="GraphFieldsException">The graph lacks a column.</exception>
    EdgeWeighting[] Weightings<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull;

    /// <summary>How a graph differs from its own, as the end of a sentence; or null.</summary>
    string? Difference<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull;

    Model<TVertex> ToModel<TVertex>(CarryTarget<TVertex> target)
        where TVertex : notnull;
}
