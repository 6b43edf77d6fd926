namespace GraphFields.Cli;

/// <summary>Fits the simulated week, fills it and forecasts, and scores all three against what the simulation knows.</summary>
internal sealed class DemoTrial
{
    public const int Steps = 4;

    private const int Rows = SimulatedTraffic.WeekRows;

    private readonly SimulatedTraffic traffic;
    private readonly Dictionary<string, double>[] metresFromSensors;

    public DemoTrial(SimulatedTraffic traffic, Session session)
    {
        this.traffic = traffic;
        var (town, timeline, cancellation) = (traffic.Town, SimulatedTraffic.Timeline, session.Cancellation);
        Dictionary<string, Func<QuikGraph.TaggedEdge<string, double>, double>> columns =
            new() { ["length_m"] = road => road.Tag };
        var graph = FieldGraph.FromColumns(town.Roads, columns);
        var rows = traffic.Recorded.Select(row => town.Snapshot.Keys.Zip(row, KeyValuePair.Create));
        Week = Readings.From(graph, rows.Take(Rows));

        session.Status("Choosing a model");
        Field = graph.FitInTime(Week, timeline, cancellation: cancellation);
        session.Warn(Field.Warnings);
        session.Status("Filling and forecasting");
        Filled = Field.Fill(Week, timeline, cancellation);
        Forecast = Field.Forecast(Week, timeline, Steps, cancellation);
        Future = Field.Evaluate(Readings.From(graph, rows), timeline, new(SeriesHoldOut.Future) { Steps = Steps }, cancellation);

        metresFromSensors = [.. town.Snapshot.Keys.Select(town.MetresFrom)];
        var allRows = Enumerable.Range(0, Rows);
        Outages = Score(
            [.. traffic.Sensors.SelectMany((place, sensor) =>
                allRows.Where(row => double.IsNaN(traffic.Recorded[row][sensor])).Select(row => (row, place)))],
            ("interpolation", Interpolation));
        double[] means = Array.ConvertAll(traffic.Recorded, row => row.Where(double.IsFinite).Average());
        Unwatched = Score(
            [.. Enumerable.Range(0, town.Places.Length).Except(traffic.Sensors)
                .SelectMany(place => allRows.Select(row => (row, place)))],
            ("mean", (row, _) => means[row]));
    }

    public TemporalField<string> Field { get; }

    public Readings Week { get; }

    public SeriesEstimate<string> Filled { get; }

    /// <summary>The steps that follow the week.</summary>
    public SeriesEstimate<string> Forecast { get; }

    /// <summary>Forecasts from every row after the week, none of which the field was fitted to.</summary>
    public Evaluation Future { get; }

    public Scores Outages { get; }

    public Scores Unwatched { get; }

    /// <summary>Scores some cells beside the given baseline, and beside copying the working sensor nearest by road.</summary>
    private Scores Score((int Row, int Place)[] cells, (string Name, Func<int, int, double> Estimate) baseline)
    {
        string[] places = traffic.Town.Places;
        double[] truth = Array.ConvertAll(cells, cell => traffic.Truth[cell.Row][cell.Place]);
        int[][] byDistance = Array.ConvertAll(places, place =>
            Enumerable.Range(0, traffic.Sensors.Length).OrderBy(sensor => metresFromSensors[sensor][place]).ToArray());
        double Nearest(int row, int place) =>
            traffic.Recorded[row][Array.Find(byDistance[place], sensor => double.IsFinite(traffic.Recorded[row][sensor]))];
        PointScores ScoreOf(Func<int, int, double> estimate) =>
            PointScores.From(truth, Array.ConvertAll(cells, cell => estimate(cell.Row, cell.Place)));
        return new(
            PredictionScores.From(truth, Array.ConvertAll(cells, cell => Filled.Predict(cell.Row, places[cell.Place]))),
            new OrderedDictionary<string, PointScores>
            {
                [baseline.Name] = ScoreOf(baseline.Estimate),
                ["nearest"] = ScoreOf(Nearest),
            });
    }

    /// <summary>The line between the readings on either side of an outage; at an end of the week, the only one.</summary>
    private double Interpolation(int row, int place)
    {
        var (recorded, sensor) = (traffic.Recorded, Array.IndexOf(traffic.Sensors, place));
        bool IsRead(double[] speeds) => double.IsFinite(speeds[sensor]);
        int before = Array.FindLastIndex(recorded, row, IsRead), after = Array.FindIndex(recorded, row, Rows - row, IsRead);
        return before < 0 || after < 0
            ? recorded[Math.Max(before, after)][sensor]
            : double.Lerp(recorded[before][sensor], recorded[after][sensor], (double)(row - before) / (after - before));
    }

    public sealed record Scores(PredictionScores Model, IReadOnlyDictionary<string, PointScores> Baselines);
}
