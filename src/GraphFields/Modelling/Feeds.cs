using GraphFields.Numerics;

namespace GraphFields;

/// <summary>What a <see cref="LiveFeed{TVertex}"/> remembers of the rows so far. Each step makes a new one.</summary>
internal interface IFeed<TVertex>
    where TVertex : notnull
{
    /// <summary>The feed after one row or more.</summary>
    IFeed<TVertex> Add(Readings rows, CancellationToken cancellation);

    SeriesEstimate<TVertex> Latest(CancellationToken cancellation);

    SeriesEstimate<TVertex> Forecast(int steps, CancellationToken cancellation);
}

/// <summary>Of independent rows, only the last matters, and whether any reading was negative.</summary>
internal sealed record IndependentFeed<TVertex>(IndependentModel<TVertex> Model, Dataset<TVertex> Last) : IFeed<TVertex>
    where TVertex : notnull
{
    public IFeed<TVertex> Add(Readings rows, CancellationToken cancellation) => new IndependentFeed<TVertex>(
        rows.IsNonNegative ? Model : new(Model.Field, isNonNegative: false), Last.WithReadings(rows.Row(rows.RowCount - 1)));

    public SeriesEstimate<TVertex> Latest(CancellationToken cancellation) => Model.Given(Last).Tabulate(0, 1, cancellation);

    public SeriesEstimate<TVertex> Forecast(int steps, CancellationToken cancellation) =>
        Model.Given(Last).Tabulate(1, steps, cancellation);
}

/// <summary>A temporal model's filter, which is made when it is first needed.</summary>
/// <param name="Model">The model.</param>
/// <param name="Start">The timeline of the feed's first row.</param>
/// <param name="Feed">The sensors given the rows so far.</param>
/// <param name="Last">The latest row.</param>
/// <param name="IsNonNegative">Whether estimates still stop at 0.</param>
internal sealed record TemporalFeed<TVertex>(
    TemporalModel<TVertex> Model, Timeline Start, SeriesFeed? Feed, Readings? Last, bool IsNonNegative) : IFeed<TVertex>
    where TVertex : notnull
{
    public IFeed<TVertex> Add(Readings rows, CancellationToken cancellation)
    {
        var workers = new Workers(Environment.ProcessorCount, cancellation);
        return this with
        {
            Feed = Started(workers).Add(rows, workers),
            Last = rows.Row(rows.RowCount - 1),
            IsNonNegative = IsNonNegative && rows.IsNonNegative,
        };
    }

    public SeriesEstimate<TVertex> Latest(CancellationToken cancellation) =>
        Estimate(new([Feed!.Latest(Last!, new(Environment.ProcessorCount, cancellation))], []));

    public SeriesEstimate<TVertex> Forecast(int steps, CancellationToken cancellation)
    {
        var workers = new Workers(Environment.ProcessorCount, cancellation);
        return Estimate(Started(workers).Forecast(steps, workers));
    }

    private SeriesFeed Started(Workers workers) => Feed ?? SeriesFeed.Start(Model.Fit.Model, Start, workers);

    private SeriesEstimate<TVertex> Estimate(EstimateTable table)
    {
        Func<int, Prediction> Predicting(EstimateRow row) =>
            vertex => Prediction.Of(row.Means[vertex], row.Variances[vertex], 0, IsNonNegative);
        return new(Model.Graph, Array.ConvertAll(table.Rows, Predicting), table.WarningsFor(..));
    }
}
