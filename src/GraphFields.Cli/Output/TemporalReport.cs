using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>A stationary or learned model, whether it was fitted just now or loaded.</summary>
internal sealed class TemporalReport(TemporalModel<string> model) : ModelReport(model)
{
    public override string Specification => model.ToString();

    public override string Idea =>
        "Each sensor has a usual value, and its departures from that follow its own past and its neighbours'. "
        + "Nodes without a sensor follow the sensors near them in the network.";

    public override void Write(TextWriter output, Dataset<string> data, CancellationToken cancellation)
    {
        var readings = data.Readings;
        string step = data.Timeline?.Step is { } span ? $", {Duration(span)} apart" : "";
        output.WriteTable(
            [
                ["model", model.ToString()],
                ["readings", $"{Number(readings.Count, "0")} in {Count(readings.RowCount, "row")}{step}"],
                ["order", Count(model.Order, "earlier row")],
                ["period", model.Period is { } period ? $"{Number(period)} rows" : "none"],
            ],
            textColumns: 2);
        output.WriteLine();
        output.WriteTable(
            [["parameter", "value"], .. model.Parameters.Select(term => (string[])[term.Key, Number(term.Value.Value)])]);
        output.WriteLine(
            "lagK, lagK.w and lagK.w2 multiply I, W and W² at lag K. Innovations have the density scale/(1 − theta·x)².");
        if (model.Validation.Count == 0)
            return;
        output.WriteLine("\nErrors on readings that were set aside during the fit:");
        output.WriteTable(
        [
            ["time", "RMSE", ""],
            .. model.Validation.Select(
                score => (string[])[Name(score.Key), Number(score.Value, "G4"), score.Key == model.Time ? "used" : ""]),
        ]);
    }

    public override void AddTo(JsonOutput json, Dataset<string> data, CancellationToken cancellation)
    {
        var readings = data.Readings;
        json.Text("time", Name(model.Time));
        json.Text("model", model.ToString());
        json.Text("family", model.Family.Name);
        json.Number("order", model.Order);
        json.Number("period", model.Period);
        json.Number("rows", readings.RowCount);
        json.Number("readings", readings.Count);

        // Scripts read these of every fit, but they describe a model of one row.
        foreach (string name in (string[])["density", "operator", "likelihood", "engine", "logLikelihood"])
            json.Text(name, null);
        json.Object("validation", () =>
        {
            foreach (var (time, rmse) in model.Validation)
                json.Number(Name(time), rmse);
        });
        json.Object("parameters", () =>
        {
            foreach (var (name, estimate) in model.Parameters)
                AddTerm(json, name, estimate.Value);
        });
        json.Object("coefficients", () => AddTerm(json, "intercept", null));
        json.Texts("notes", model.Notes);
    }

    private static void AddTerm(JsonOutput json, string name, double? value) => json.Object(name, () =>
    {
        json.Number("value", value);
        json.Number("se", null);
    });

    private static string Duration(TimeSpan span) =>
        span.Ticks % TimeSpan.TicksPerDay == 0 ? Count(span.Days, "day")
        : span.Ticks % TimeSpan.TicksPerHour == 0 ? Count((long)span.TotalHours, "hour")
        : span.Ticks % TimeSpan.TicksPerMinute == 0 ? Count((long)span.TotalMinutes, "minute")
        : $"{Number(span.TotalSeconds)} s";
}
