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
    /// <summary>A dataset whose sizes go with the rows; null if they have none.</summary>
    public Dataset<TVertex>? Sized { get; init; }

    /// <summary>Its row for the next readings.</summary>
    public int NextRow { get; init; }

    public IFeed<TVertex> Add(Readings rows, CancellationToken cancellation) => this with
    {
        Model = rows.IsNonNegative ? Model : Model.With(Model.Rows, isNonNegative: false),
        Last = (Sized?.Rows([NextRow + rows.RowCount - 1]) ?? Last).WithReadings(rows.Row(rows.RowCount - 1)),
        NextRow = NextRow + rows.RowCount,
    };

    public SeriesEstimate<TVertex> Latest(CancellationToken cancellation) => Model.Given(Last).Tabulate(0, 1, cancellation);

    public SeriesEstimate<TVertex> Forecast(int steps, CancellationToken cancellation) => Sized is null
        ? Model.Given(Last).Tabulate(1, steps, cancellation)
        : Model.Given(Sized.WithReadings(Dataset.Empty(Model.Graph).Readings)).Tabulate(NextRow, steps, cancellation);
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
    /// <summary>Null if all exposures are 1, so that a model of rates takes and gives rates.</summary>
    public ReadingSizes? Exposures { get; init; }

    /// <summary>The exposures' row for the next readings.</summary>
    public int NextRow { get; init; }

    private ReadingScale Scale => Model.Fit.Scale;

    public IFeed<TVertex> Add(Readings rows, CancellationToken cancellation)
    {
        var workers = new Workers(Environment.ProcessorCount, cancellation);
        return this with
        {
            Feed = Started(workers).Add(Scale.Forward(rows, Exposures, NextRow), workers),
            Last = rows.Row(rows.RowCount - 1),
            NextRow = NextRow + rows.RowCount,
            IsNonNegative = IsNonNegative && rows.IsNonNegative,
        };
    }

    public SeriesEstimate<TVertex> Latest(CancellationToken cancellation)
    {
        var estimates = Feed!.Latest(Scale.Forward(Last!, Exposures, NextRow - 1), new(Environment.ProcessorCount, cancellation));
        return new(Model.Graph, [Predicting(estimates, NextRow - 1, Last)], []);
    }

    public SeriesEstimate<TVertex> Forecast(int steps, CancellationToken cancellation)
    {
        var workers = new Workers(Environment.ProcessorCount, cancellation);
        var table = Started(workers).Forecast(steps, workers);
        return new(
            Model.Graph, [.. table.Rows.Select((row, step) => Predicting(row, NextRow + step, read: null))], table.WarningsFor(..));
    }

    private SeriesFeed Started(Workers workers) => Feed ?? SeriesFeed.Start(Model.Fit.Model, Start, workers);

    private Func<int, Prediction> Predicting(EstimateRow estimates, int row, Readings? read) =>
        Scale.Back(estimates, read, vertex => Exposures?.At(row, vertex) ?? 1, IsNonNegative);
}
