using System.Collections.ObjectModel;

namespace GraphFields;

/// <summary>A model whose rows are independent draws of one field: that of a snapshot, of replicates or of a raster.</summary>
public sealed class IndependentModel<TVertex> : Model<TVertex>
    where TVertex : notnull
{
    internal IndependentModel(GraphField<TVertex> field, bool isNonNegative)
        : this(new RowModel<TVertex>(new(1, field)), isNonNegative)
    {
    }

    internal IndependentModel(RowModel<TVertex> rows, bool isNonNegative)
        : base(rows.Best.Field.Graph, TimeModel.Independent, isNonNegative) => Rows = rows;

    /// <summary>
    /// The field of each row, with its best parameters. It is on the family's own scale, such as a logarithm's, and its trend has
    /// a column for each level of a category.
    /// </summary>
    public GraphField<TVertex> Field => Rows.Best.Field;

    /// <summary>
    /// The Gaussian likelihood, of transformed readings if the family has a power, and the models that were compared by it. It is
    /// null if the model was fitted otherwise, or was loaded.
    /// </summary>
    public FieldFit<TVertex>? LikelihoodFit { get; internal init; }

    /// <summary>The scores in trial holes, and the models that were compared by them; null if it was not fitted so.</summary>
    public RasterFit<TVertex>? HoleFit { get; internal init; }

    /// <inheritdoc/>
    public override Family Family => Rows.Law.Family;

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, ParameterEstimate> Parameters =>
        Listed([
            .. LikelihoodFit?.Parameters ?? Estimates(FieldParameters.Of(Field.Components, Field.NoiseVariance)),
            .. Estimates(FamilyParameters)]);

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, ParameterEstimate> Coefficients =>
        LikelihoodFit?.Coefficients ?? Listed(Estimates(
            Field.Trend.Coefficients.Prepend(new(Trend.InterceptName, Field.Trend.Intercept))
                .Select((term, index) => KeyValuePair.Create(term.Key, term.Value + (Rows.Best.Shift?[index] ?? 0)))));

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, PosteriorSummary> Summaries => Rows.Summaries;

    /// <inheritdoc/>
    public override Covariates Covariates => Rows.Covariates;

    internal RowModel<TVertex> Rows { get; }

    /// <summary>Whether the rows that it was fitted to had a timeline.</summary>
    internal bool WasSeries { get; init; }

    /// <summary>The parameters that a fit found; none if the model was loaded or given.</summary>
    internal IReadOnlyCollection<string> Fitted { get; init; } = [];

    private IEnumerable<KeyValuePair<string, double>> FamilyParameters =>
    [
        .. Rows.Best.Family?.Parameters.Select(range => KeyValuePair.Create(range.Name, range.Start)) ?? [],
        .. Family == Family.BoxCox
            ? [new(PowerChoice.Name, Rows.Law.Transform!.Power)]
            : Array.Empty<KeyValuePair<string, double>>(),
    ];

    /// <summary>The log density of some readings on their own scale, under the best parameters.</summary>
    /// <remarks>Under a <see cref="LatentFamily"/> it is Laplace's approximation.</remarks>
    public double LogLikelihood(Dataset<TVertex> data, CancellationToken cancellation = default) =>
        Conditioning(Accept(data)).LogLikelihood(cancellation);

    /// <inheritdoc/>
    public override FitCheck? Check(
        Dataset<TVertex> data, int seed = 0, int? draws = null, CancellationToken cancellation = default)
    {
        if (Rows.Best.Family is not null)
            return null;
        var rows = Conditioning(Accept(data));
        return rows.Model.Best.Field.Check(rows.Forward, seed, draws, cancellation);
    }

    /// <inheritdoc/>
    public override Model<TVertex> PlugIn() => With(Rows.PlugIn(), IsNonNegative);

    /// <summary>The model in one line.</summary>
    public override string ToString() =>
        (WasSeries ? "independent rows; " : "") + (Family == Family.Gaussian ? "" : $"{Family} readings; ")
        + (LikelihoodFit?.Model.ToString() ?? HoleFit?.Description
            ?? (Rows.Best.Family is null ? Field.ToString() : string.Join("; ", Field.Components)));

    /// <summary>A model that tells the same story of its fit.</summary>
    internal IndependentModel<TVertex> With(RowModel<TVertex> rows, bool isNonNegative) =>
        (IndependentModel<TVertex>)new IndependentModel<TVertex>(rows, isNonNegative)
        {
            LikelihoodFit = LikelihoodFit,
            HoleFit = HoleFit,
            WasSeries = WasSeries,
            Fitted = Fitted,
            Validation = Validation,
            Notes = Notes,
            Warnings = Warnings,
        }.WithScreen(ReadingScreen);

    internal RowConditioning<TVertex> Conditioning(Dataset<TVertex> data) => new(Rows, data, IsNonNegative);

    internal override IndependentModel<TVertex> RequireRows(string work) => this;

    internal override IEnumerable<HiddenReading> Residuals(Dataset<TVertex> data, CancellationToken cancellation)
    {
        var rows = new RowConditioning<TVertex>(Rows, data, isNonNegative: false);
        return Enumerable.Range(0, data.Readings.RowCount).SelectMany(row => RowResiduals.OfVertices(rows, row, cancellation));
    }

    internal override LiveFeed<TVertex> FollowFrom(Dataset<TVertex> data, int firstRow) =>
        new(this, new IndependentFeed<TVertex>(this, Dataset.Empty(Graph))
        {
            Sized = data.Sizes is null ? null : data,
            NextRow = firstRow,
        });

    private protected override Posterior<TVertex> Condition(Dataset<TVertex> data) =>
        new IndependentPosterior<TVertex>(this, data);

    private protected override IFeed<TVertex> StartFeed(Timeline timeline) =>
        new IndependentFeed<TVertex>(this, Dataset.Empty(Graph));

    private static ReadOnlyDictionary<string, ParameterEstimate> Listed(
        IEnumerable<KeyValuePair<string, ParameterEstimate>> estimates) =>
        new(new OrderedDictionary<string, ParameterEstimate>(estimates));

    private IEnumerable<KeyValuePair<string, ParameterEstimate>> Estimates(IEnumerable<KeyValuePair<string, double>> values) =>
        values.Select(term => KeyValuePair.Create(term.Key, new ParameterEstimate(term.Value)
        {
            IsFixed = HoleFit is null && !Fitted.Contains(term.Key),
            StandardError = Fitted.Contains(term.Key) ? Summaries.GetValueOrDefault(term.Key)?.StandardDeviation : null,
        }));
}
