using System.Collections.ObjectModel;

namespace GraphFields;

/// <summary>A model whose rows are independent draws of one field: that of a snapshot, of replicates or of a raster.</summary>
public sealed class IndependentModel<TVertex> : Model<TVertex>
    where TVertex : notnull
{
    internal IndependentModel(GraphField<TVertex> field, bool isNonNegative)
        : base(field.Graph, TimeModel.Independent, isNonNegative) => Field = field;

    /// <summary>The field of each row.</summary>
    public GraphField<TVertex> Field { get; }

    /// <summary>The likelihood, and the models that were compared by it; null if it was not fitted so, or was loaded.</summary>
    public FieldFit<TVertex>? LikelihoodFit { get; internal init; }

    /// <summary>The scores in trial holes, and the models that were compared by them; null if it was not fitted so.</summary>
    public RasterFit<TVertex>? HoleFit { get; internal init; }

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, ParameterEstimate> Parameters =>
        LikelihoodFit?.Parameters ?? WithoutErrors(FieldParameters.Of(Field.Components, Field.NoiseVariance));

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, ParameterEstimate> Coefficients =>
        LikelihoodFit?.Coefficients ?? WithoutErrors(Field.Trend.Coefficients.Prepend(new(Trend.InterceptName, Field.Trend.Intercept)));

    /// <inheritdoc/>
    public override Covariates Covariates => Field.Trend.Covariates;

    /// <summary>Whether the rows that it was fitted to had a timeline.</summary>
    internal bool WasSeries { get; init; }

    /// <inheritdoc/>
    public override FitCheck Check(Dataset<TVertex> data, int seed = 0, int? draws = null, CancellationToken cancellation = default)
    {
        data = Accept(data);
        return FieldFor(data).Check(data.Readings, seed, draws, cancellation);
    }

    /// <summary>The model in one line.</summary>
    public override string ToString() =>
        (WasSeries ? "independent rows; " : "") + (LikelihoodFit?.Model.ToString() ?? HoleFit?.Description ?? Field.ToString());

    internal override GraphField<TVertex> RequireField(string work, Dataset<TVertex> data) => FieldFor(data);

    internal override IEnumerable<HiddenReading> Residuals(Dataset<TVertex> data, CancellationToken cancellation) =>
        RowResiduals.Of(FieldFor(data).Prior, data.Readings, _ => { }, cancellation);

    private protected override Posterior<TVertex> Condition(Dataset<TVertex> data) =>
        new IndependentPosterior<TVertex>(this, FieldFor(data), data);

    private protected override IFeed<TVertex> StartFeed(Timeline timeline) =>
        new IndependentFeed<TVertex>(this, Dataset.Empty(Graph));

    private GraphField<TVertex> FieldFor(Dataset<TVertex> data)
    {
        var (trend, covariates) = (Field.Trend, Field.Trend.Covariates.UpdatedBy(data.Covariates));
        return covariates == trend.Covariates ? Field : Field.WithTrend(new(trend.Intercept, trend.Coefficients, covariates));
    }

    private ReadOnlyDictionary<string, ParameterEstimate> WithoutErrors(IEnumerable<KeyValuePair<string, double>> values) =>
        new(new OrderedDictionary<string, ParameterEstimate>(values.Select(term =>
            KeyValuePair.Create(term.Key, new ParameterEstimate(term.Value) { IsFixed = HoleFit is null }))));
}
