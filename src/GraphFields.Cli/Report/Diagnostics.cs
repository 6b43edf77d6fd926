using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Adds a field's calibration and periodogram to a page, from few enough rows to be cheap beside its fit.</summary>
internal sealed class Diagnostics(ReportPage page, Extras extras)
{
    private const int EnoughReadings = 5000, EnoughCells = 30_000, EnoughRows = 300;

    private const string NotRefitted =
        "The model was not refitted without the hidden readings, which may flatter it; \"graphfields evaluate\" can refit it. "
        + "Far from any reading, errors are larger: see the map of uncertainty.";

    public static void AddScores(ReportPage page, Evaluation evaluation, string how, bool isRefitted = false)
    {
        page.Figure(Number(evaluation.Model.Rmse, "G4"), isRefitted ? "held-out RMSE" : "RMSE, without refitting");
        page.Figure(Percent(evaluation.Model.Coverage95), "inside their 95% intervals");
        page.Add(Cards.Calibration(how, ("model", evaluation.Model)));
        page.Add(Cards.Errors(evaluation, isRefitted ? null : NotRefitted));
    }

    public void AddLeaveOneOut(GraphField<string> field, Readings readings) =>
        extras.Try("the calibration", "graphfields evaluate", cancellation =>
        {
            var some = Spread(field.Graph, readings);
            string rows = some == readings ? "" : $", in {some.RowCount} of the {readings.RowCount} rows";
            AddScores(page, field.LeaveOneOut(some, cancellation), $"Each reading was predicted from the others{rows}.");
        });

    /// <summary>Hides outages in the later rows of a series, or forecasts its last rows if steps are given.</summary>
    public void AddHoldOut(TemporalField<string> field, Readings readings, Timeline timeline, int? steps) =>
        extras.Try("the calibration", "graphfields evaluate", cancellation =>
        {
            int first = Math.Max(readings.RowCount - Math.Max(readings.RowCount / 3, EnoughRows), 0);
            var later = Select(field.Graph, readings, Enumerable.Range(first, readings.RowCount - first));
            int ahead = Math.Clamp(later.RowCount / 10, 1, steps ?? 1);
            var trial = new SeriesTrial(steps is null ? SeriesHoldOut.Blocks : SeriesHoldOut.Future) { Steps = ahead };
            string how = steps is null
                ? $"Outages were made at the sensors in the last {later.RowCount} rows, and filled."
                : $"The sensors' last rows were forecast from their past, up to {Count(ahead, "step")} ahead.";
            AddScores(page, field.Evaluate(later, timeline.Skip(first), trial, cancellation), how);
        });

    public void AddPeriodogram(TemporalField<string> field, Readings readings) =>
        extras.Try("the periodogram", "graphfields fit --check", cancellation =>
        {
            var some = field.Independent is null ? null : Spread(field.Graph, readings);
            int draws = (long)field.Graph.VertexCount * (some?.RowCount ?? 1) > EnoughReadings ? 39 : 199;
            if (some is not null)
            {
                string subject = some == readings ? "readings" : $"readings in {Count(some.RowCount, "row")}";
                page.Add(Cards.Periodogram(field.Independent!.Check(some, draws: draws, cancellation: cancellation), subject));
            }
            else if (field.CheckLevels(draws: draws, cancellation: cancellation) is { } check)
            {
                page.Add(Cards.Periodogram(check, "sensors' usual levels"));
            }
        });

    /// <summary>Evenly spaced rows, of those that have readings.</summary>
    private static Readings Spread(FieldGraph<string> graph, Readings readings)
    {
        int[] read = [.. Enumerable.Range(0, readings.RowCount).Where(row => !readings.Vertices(row).IsEmpty)];
        int count = (int)Math.Max(
            Math.Min((long)EnoughReadings * read.Length / Math.Max(readings.Count, 1), EnoughCells / graph.VertexCount), 1);
        return count >= read.Length
            ? readings
            : Select(graph, readings, Enumerable.Range(0, count).Select(i => read[((2L * i) + 1) * read.Length / (2 * count)]));
    }

    private static Readings Select(FieldGraph<string> graph, Readings readings, IEnumerable<int> rows) => Readings.From(
        graph, rows.Select(row => readings.Vertices(row).ToArray()
            .Zip(readings.Values(row).ToArray(), (vertex, value) => KeyValuePair.Create(graph.Vertices[vertex], value))));
}
