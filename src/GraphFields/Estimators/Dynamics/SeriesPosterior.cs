using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A temporal model given readings. Their own rows are filled from the past and the future, and later rows are forecast. Each is
/// done when it is first needed. It is safe to share between threads.
/// </summary>
internal sealed class SeriesPosterior(SeriesModel model, Readings readings, Timeline timeline)
{
    /// <summary>The bytes that filling takes for each vertex in each row, and those that forecasting does.</summary>
    private const int FillBytes = 100, ForecastBytes = 64;

    private readonly Once<EstimateTable> filled = new();
    private readonly Once<SeriesTracker> tracker = new();
    private readonly Once<Series> departures = new(), gapVariances = new();
    private readonly Once<SwingMemory> memory = new();
    private readonly Lock forecasting = new();
    private volatile EstimateTable forecast = new([], []);

    public SeriesModel Model => model;

    private int RowCount => readings.RowCount;

    /// <summary>Refuses a table whose estimates would not fit in memory.</summary>
    public static void RequireRows(int vertexCount, int rows) => Series.Require(vertexCount, rows, FillBytes);

    /// <summary>Refuses a forecast that would not fit in memory.</summary>
    public static void RequireSteps(int vertexCount, int steps) => Series.Require(vertexCount, steps, ForecastBytes);

    public EstimateRow Row(int row, Workers workers) =>
        row < RowCount ? Filled(workers).Rows[row] : Forecast(row - RowCount + 1, workers).Rows[row - RowCount];

    public IEnumerable<string> Warnings(int firstRow, int endRow, Workers workers) =>
    [
        .. firstRow < RowCount ? Filled(workers).WarningsFor(firstRow..Math.Min(endRow, RowCount)) : [],
        .. endRow > RowCount
            ? Forecast(endRow - RowCount, workers).WarningsFor(Math.Max(firstRow - RowCount, 0)..(endRow - RowCount))
            : [],
    ];

    /// <summary>The sensors' departures, with their gaps.</summary>
    public Series Departures(Workers workers) => departures.Get(() =>
    {
        var series = Series.From(readings, model.Sensors);
        return model.Seasonality.Departures(series, model.Seasonality.Usual(series, timeline, series.Rows, workers));
    });

    /// <summary>The variance of a departure's error before calibration, by row and sensor, up to the given row.</summary>
    public Func<int, int, double> GaussianVariances(int lastRow, Workers workers)
    {
        double[][] ahead = lastRow < RowCount ? [] : Tracker(workers).Filter.Forecast(lastRow - RowCount + 1, workers).Variances;
        Series InGaps() => new GapPosterior(model.Dynamics, Departures(workers), workers).Variances().Variances;
        return (row, sensor) => row < RowCount ? gapVariances.Get(InGaps)[sensor][row] : ahead[row - RowCount][sensor];
    }

    /// <summary>How long the errors at unwatched vertices last, as the latest readings show it.</summary>
    public SwingMemory Memory(Workers workers) => memory.Get(() =>
    {
        int first = Math.Max(RowCount - SwingMemory.EnoughRows, 0);
        var (z, errors) = (Departures(workers), new Series(model.Sensors.Length, RowCount - first));
        for (int row = first; row < RowCount; row++)
        {
            double[] means = Row(row, workers).Means;
            double[] own = model.Others!.Value.Borrowing.SwingErrors(
                Array.ConvertAll(model.Sensors, vertex => means[vertex]), workers.Cancellation);
            for (int sensor = 0; sensor < own.Length; sensor++)
                errors[sensor][row - first] = double.IsNaN(z[sensor][row]) ? double.NaN : own[sensor];
        }

        return SwingMemory.Of(errors);
    });

    private EstimateTable Filled(Workers workers) => filled.Current ?? filled.Get(() =>
    {
        RequireRows(model.Graph.VertexCount, RowCount);
        return model.Fill(readings, timeline, workers);
    });

    private SeriesTracker Tracker(Workers workers) => tracker.Get(() =>
    {
        var series = Series.From(readings, model.Sensors);
        var usual = model.Seasonality.Usual(series, timeline, series.Rows, workers);
        var latest = SeriesTracker.Start(model, workers);
        for (int row = Math.Max(series.Rows - SeriesTracker.Memory, 0); row < series.Rows; row++)
            latest = latest.After(series.Row(row), usual.Row(row), workers);
        return latest;
    });

    /// <summary>At least that many steps. A step's estimates do not depend on how many are asked for.</summary>
    private EstimateTable Forecast(int steps, Workers workers)
    {
        lock (forecasting)
        {
            if (forecast.Rows.Length >= steps)
                return forecast;

            // Growing by half keeps the cost linear for a caller who asks for one row after another.
            steps = Math.Max(steps, forecast.Rows.Length + (forecast.Rows.Length / 2));
            RequireSteps(model.Graph.VertexCount, steps);
            var usual = model.Seasonality.Usual(Series.From(readings, model.Sensors), timeline, RowCount + steps, workers);
            return forecast = Tracker(workers).Forecast(
                timeline.Skip(RowCount), step => usual.Row(RowCount + step), steps, workers);
        }
    }
}
