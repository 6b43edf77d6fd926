using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A fitted stationary or learned model.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Sensors">The vertices that the dynamics are of, ascending.</param>
/// <param name="Seasonality">Their usual values and scales.</param>
/// <param name="Dynamics">The field of their departures.</param>
/// <param name="Filling">The calibration of their gaps.</param>
/// <param name="Forecasting">That of their forecasts.</param>
/// <param name="Others">How the other vertices are estimated, and its calibration; null if there are none.</param>
internal sealed record SeriesModel(
    Topology Graph, int[] Sensors, Seasonality Seasonality, Autoregression Dynamics, Calibration Filling, Calibration Forecasting,
    (Borrowing Borrowing, Calibration Calibration)? Others)
{
    public Forecaster Forecaster { get; init; } = new(Dynamics);

    /// <summary>Null if every sensor was read at every time of day, on every kind of day.</summary>
    public UnseenTimes? Unseen { get; } = UnseenTimes.Of(Graph, Sensors, Seasonality);

    /// <summary>Each vertex's nearest sensor, by hops.</summary>
    public NearestSources Nearest => field ??= NearestSources.Of(Graph, Sensors, Graph.Weights(EdgeWeighting.None));

    /// <summary>Whether each side of an interval is calibrated by itself.</summary>
    public bool IsSkewed => Filling.Sides is not null;

    /// <summary>The same with symmetric intervals.</summary>
    public SeriesModel Symmetric() => this with
    {
        Filling = Filling.Symmetric(),
        Forecasting = Forecasting.Symmetric(),
        Others = Others is var (borrowing, calibration) ? (borrowing, calibration.Symmetric()) : null,
    };

    /// <summary>Estimates every row, from all the readings.</summary>
    public EstimateTable Fill(Readings readings, Timeline timeline, Workers workers)
    {
        var series = Series.From(readings, Sensors);
        var usual = Seasonality.Usual(series, timeline, series.Rows, workers);
        var z = Seasonality.Departures(series, usual);
        var posterior = new GapPosterior(Dynamics, z, workers);
        var departures = posterior.Mean(tolerance: series.Values.Length < 100_000 ? 1e-9 : 1e-4);
        var (variances, isExact) = posterior.Variances();
        List<string> warnings = [];
        if (!isExact)
            warnings.Add(
                "With this many gaps, their standard deviations are estimated from random draws, to within about 5%.");
        if (!posterior.HasConverged)
            warnings.Add(
                "The estimates in long gaps have not fully converged. Fill the stretches between them separately.");

        Tails[][]? tails = IsSkewed ? [.. Enumerable.Range(0, series.Rows).Select(_ => new Tails[series.Count])] : null;
        workers.For(series.Count, sensor =>
        {
            var situations = new Situations(Seasonality, sensor, z[sensor]);
            double scale = Seasonality.Scales[sensor];
            Span<double> own = series[sensor], spread = variances[sensor], means = departures[sensor], expected = usual[sensor];
            for (int row = 0; row < own.Length; row++)
            {
                if (!double.IsNaN(own[row]))
                    continue;
                own[row] = expected[row] + (scale * means[row]);
                var situation = situations.InGap(row, expected[row], (means[row], spread[row]), means);
                spread[row] *= scale * scale * Filling.Factor(situation);
                tails?[row][sensor] = Filling.TailsIn(situation, spread[row]);
            }
        });
        int[][] read = Array.ConvertAll(Unseen?.Sensors ?? [], sensor => z.ReadRows(sensor));
        var rows = new EstimateRow[series.Rows];
        workers.For(series.Rows, row =>
        {
            var own = new EstimateRow(series.Row(row), variances.Row(row), tails?[row]);
            int guesses = Unseen?.Repair(timeline, row, place => Distance(read[place], row), own) ?? 0;
            rows[row] = Everywhere(own with { Guesses = guesses }, OtherReadings(readings, row), workers.Cancellation);
        });
        return new(rows, warnings);
    }

    /// <summary>A row's readings at the vertices that are not sensors.</summary>
    public List<(int Vertex, double Value)> OtherReadings(Readings readings, int row)
    {
        if (Others is null)
            return [];
        var averaged = new AveragedRow(readings, row);
        List<(int, double)> others = [];
        for (int i = 0; i < averaged.Vertices.Length; i++)
        {
            if (Array.BinarySearch(Sensors, averaged.Vertices[i]) < 0)
                others.Add((averaged.Vertices[i], averaged.Means[i]));
        }

        return others;
    }

    /// <summary>One row at every vertex, from the sensors' estimates and any other readings.</summary>
    public EstimateRow Everywhere(EstimateRow own, List<(int Vertex, double Value)> others, CancellationToken cancellation)
    {
        if (Others is not var (borrowing, calibration))
            return own;
        var all = borrowing.Estimate(own, others, calibration, cancellation);
        foreach (var (sensor, vertex) in Sensors.Index())
        {
            (all.Means[vertex], all.Variances[vertex]) = (own.Means[sensor], own.Variances[sensor]);
            all.Tails?[vertex] = own.Tails![sensor];
        }

        foreach (var (vertex, value) in others)
            (all.Means[vertex], all.Variances[vertex]) = (value, 0);
        return all;
    }

    private static double Distance(int[] rows, int row) => Array.BinarySearch(rows, row) is < 0 and int absent
        ? Math.Min(
            ~absent > 0 ? row - rows[~absent - 1] : int.MaxValue, ~absent < rows.Length ? rows[~absent] - row : int.MaxValue)
        : 0;
}
