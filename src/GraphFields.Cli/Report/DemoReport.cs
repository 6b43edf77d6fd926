using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>The report of <c>demo</c>, whose scores are against the simulated truth.</summary>
internal static class DemoReport
{
    public static void Write(ReportFile file, SimulatedTraffic traffic, DemoTrial trial, Session session)
    {
        const int Rows = SimulatedTraffic.WeekRows;
        var (graph, week) = (trial.Known.Graph, trial.Known.Data.Readings);
        var page = new ReportPage(
            "A week of traffic in a simulated town", "Speeds on every road, estimated from the sensors, and the hour to come");
        var drawing = Drawing.Of(traffic.Town.ToNetwork(), graph, null, session.Cancellation) with { IsInMetres = true };
        var frames = new MapFrames(NetworkSketch.Of(drawing, graph.Vertices), week) { FirstForecast = Rows, Unit = "km/h" };
        foreach (int row in frames.Plan(Rows + DemoTrial.Steps))
        {
            double[] observed = [.. Enumerable.Repeat(double.NaN, graph.VertexCount)];
            for (int i = 0; row < Rows && i < week.Values(row).Length; i++)
                observed[week.Vertices(row)[i]] = week.Values(row)[i];
            frames.Add(row, SimulatedTraffic.TimeAt(row), trial.Known.Predictions(row, session.Cancellation), observed);
        }

        page.Show(frames);
        page.Figure(Number(graph.VertexCount, "N0"), "nodes");
        page.Figure(Number(frames.SensorCount, "N0"), "with sensors");
        page.Figure(Number(Rows, "N0"), "times");
        page.Figure($"{Number(trial.Unwatched.Model.Rmse, "0.0")} km/h", "RMSE where there is no sensor");
        page.Figure(Percent(trial.Unwatched.Model.Coverage95), "inside their 95% intervals");
        page.Add(Cards.Calibration(
            "Each curve is against simulated speeds that the model never saw.",
            ("no sensor", trial.Unwatched.Model), ("outages", trial.Outages.Model), ("forecasts", trial.Future.Model)));
        new Extras(page, session, file.Elapsed).AddPeriodogram(trial.Known.Model, trial.Known.Data);
        page.Add(new("Errors against the simulated truth")
        {
            Table =
            [
                ["task", "method", "RMSE"],
                .. Task("no sensor", trial.Unwatched.Model, trial.Unwatched.Baselines),
                .. Task("outages", trial.Outages.Model, trial.Outages.Baselines),
                .. Task("forecasts", trial.Future.Model, trial.Future.Baselines),
            ],
            Notes = ["In km/h; lower is better. The other methods are simple rules that need no model."],
        });
        page.Add(Cards.Model(trial.Known.Model));
        file.Write(page);
    }

    private static IEnumerable<string[]> Task(
        string name, PredictionScores model, IReadOnlyDictionary<string, PointScores> baselines) =>
        baselines.Select(baseline => (string[])["", baseline.Key, Number(baseline.Value.Rmse, "0.00")])
            .Prepend([name, "model", Number(model.Rmse, "0.00")]);
}
