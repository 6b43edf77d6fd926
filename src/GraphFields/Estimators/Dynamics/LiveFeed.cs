using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A field that follows readings as they arrive. <see cref="Add(Readings, CancellationToken)"/> gives a new feed and leaves this
/// one as it is. Its cost and its memory do not grow with the rows that have passed.
/// </summary>
public sealed class LiveFeed<TVertex>
    where TVertex : notnull
{
    private readonly TemporalField<TVertex> field;
    private readonly RecentValues<int, double[]> curves;
    private readonly SeriesTracker? tracker;
    private readonly Readings? latest;
    private readonly Timeline timeline;
    private readonly bool isNonNegative;

    internal LiveFeed(TemporalField<TVertex> field, Timeline timeline)
        : this(field, timeline, new(capacity: 7), null, null, field.IsNonNegative)
    {
    }

    private LiveFeed(
        TemporalField<TVertex> field, Timeline timeline, RecentValues<int, double[]> curves,
        SeriesTracker? tracker, Readings? latest,
        bool isNonNegative) =>
        (this.field, this.timeline, this.curves, this.tracker, this.latest, this.isNonNegative) =
            (field, timeline, curves, tracker, latest, isNonNegative);

    /// <summary>The feed after the next row. Pass no readings for a row in which none arrived.</summary>
    public LiveFeed<TVertex> Add(IEnumerable<KeyValuePair<TVertex, double>> row, CancellationToken cancellation = default) =>
        Add(Readings.From(field.Graph, row), cancellation);

    /// <summary>The feed after the next rows.</summary>
    public LiveFeed<TVertex> Add(Readings rows, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(rows);
        rows = rows.On(field.Graph);
        var next = tracker;
        if (field.Series is { } model)
        {
            var (series, workers) = (Series.From(rows, model.Sensors), new Workers(Environment.ProcessorCount, cancellation));
            for (int row = 0; row < series.Rows; row++)
                next = (next ?? SeriesTracker.Start(model, workers)).After(series.Row(row), Usual(model, row), workers);
        }

        return rows.RowCount == 0 ? this
            : new(field, timeline.Skip(rows.RowCount), curves, next, rows.Row(rows.RowCount - 1),
                isNonNegative && rows.IsNonNegative);
    }

    /// <summary>The latest row at every vertex, in the graph's order, with its gaps estimated from the readings so far.</summary>
    /// <exception cref="InvalidOperationException">No row has been added.</exception>
    public IReadOnlyList<Prediction> Latest(CancellationToken cancellation = default)
    {
        if (latest is null)
            throw new InvalidOperationException("The feed has no row yet. Add one, or ask for a forecast.");
        if (tracker is not { Model: var model })
            return field.Fill(latest, timeline.Skip(-1), cancellation).Predictions(0);
        var (means, variances) = tracker.Now(timeline, Usual(model, -1), new(Environment.ProcessorCount, cancellation));
        var table = new EstimateTable(1, 0, isNonNegative);
        table.Rows[0] = model.Everywhere(means, variances, model.OtherReadings(latest, 0), cancellation);
        return new SeriesEstimate<TVertex>(field.Graph, table).Predictions(0);
    }

    /// <summary>The next rows at every vertex.</summary>
    public SeriesEstimate<TVertex> Forecast(int steps, CancellationToken cancellation = default) =>
        field.Forecast(tracker, timeline, step => Usual(field.Series!, step), steps, isNonNegative, cancellation);

    /// <summary>The sensors' usual values in a row, counted from the next one.</summary>
    private double[] Usual(SeriesModel model, int row)
    {
        if (model.Seasonality.Profile is not { Shape: var shape } profile)
            return model.Seasonality.Levels.Means;
        var (day, slot) = shape.Cycle.Place(timeline, row);
        double[] own = curves.Get(CycleDay.WeekdayOf(day), weekday => profile.Curves(weekday)),
            usual = new double[model.Sensors.Length];
        var (knots, slots) = (shape.Knots, shape.Cycle.Slots);
        for (int sensor = 0; sensor < usual.Length; sensor++)
            usual[sensor] = model.Seasonality.Usual(sensor, own.AsSpan(sensor * knots, knots), slot, slots);
        return usual;
    }
}
