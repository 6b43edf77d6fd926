namespace GraphFields.Cli;

/// <summary>Fits the simulated week, fills it and forecasts, and scores all three against what the simulation knows.</summary>
internal sealed class DemoTrial
{
    public const int Steps = 4;

    private const int Rows = SimulatedTraffic.WeekRows;

    public DemoTrial(SimulatedTraffic traffic, Session session)
    {
        var (town, cancellation) = (traffic.Town, session.Cancellation);
        Dictionary<string, Func<QuikGraph.TaggedEdge<string, double>, double>> columns =
            new() { ["length_m"] = road => road.Tag };
        var graph = FieldGraph.FromColumns(town.Roads, columns);
        Dataset<string> Recorded(int rows) => Dataset
            .From(graph, Readings.From(
                graph, traffic.Recorded.Take(rows).Select(row => town.Snapshot.Keys.Zip(row, KeyValuePair.Create))))
            .WithTimeline(SimulatedTraffic.Timeline);
        Readings Truth(IEnumerable<int> places) => Readings.From(
            graph,
            traffic.Truth.Take(Rows).Select(row => places.Select(place => KeyValuePair.Create(town.Places[place], row[place]))));

        session.Status("Choosing a model");
        var week = Recorded(Rows);
        var model = week.Fit(cancellation: cancellation);
        session.Warn(model.Warnings);

        session.Status("Filling and forecasting");
        Known = model.Given(week);
        Outages = Known.Score(Truth(traffic.Sensors), cancellation);
        Unwatched = Known.Score(Truth([.. Enumerable.Range(0, town.Places.Length).Except(traffic.Sensors)]), cancellation);
        Future = model.Evaluate(Recorded(traffic.Recorded.Length), new(HoldOutKind.Future) { Steps = Steps }, cancellation);
    }

    /// <summary>The model given the week.</summary>
    public Posterior<string> Known { get; }

    /// <summary>Forecasts from every row after the week, none of which the model was fitted to.</summary>
    public Evaluation Future { get; }

    public Evaluation Outages { get; }

    public Evaluation Unwatched { get; }
}
