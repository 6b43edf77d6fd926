using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>What <c>fit</c> shows of a field through time, whether it was fitted just now or loaded.</summary>
internal static class TemporalReport
{
    public static string Describe(TemporalField<string> field) =>
        field.Independent is { } alone ? ModelReport.Describe(alone) : field.ToString();

    public static string Validation(TemporalField<string> field) => "validation RMSE: "
        + string.Join(", ", field.Validation.Select(score => $"{Name(score.Key)} {Number(score.Value, "G4")}"));

    public static void Write(TextWriter output, TemporalField<string> field, Readings readings, Timeline timeline)
    {
        string step = timeline.Step is { } span ? $", {Duration(span)} apart" : "";
        output.WriteTable(
            [
                ["model", field.ToString()],
                ["readings", $"{Number(readings.Count, "0")} in {Count(readings.RowCount, "row")}{step}"],
                ["order", Count(field.Order, "earlier row")],
                ["period", field.Period is { } period ? $"{Number(period)} rows" : "none"],
            ],
            textColumns: 2);
        output.WriteLine();
        output.WriteTable([["parameter", "value"], .. field.Parameters.Select(term => (string[])[term.Key, Number(term.Value)])]);
        output.WriteLine(
            "lagK, lagK.w and lagK.w2 multiply I, W and W² at lag K. Innovations have the density scale/(1 − theta·x)².");
        if (field.Validation.Count == 0)
            return;
        output.WriteLine("\nErrors on readings that were set aside during the fit:");
        output.WriteTable(
        [
            ["time", "RMSE", ""],
            .. field.Validation.Select(
                score => (string[])[Name(score.Key), Number(score.Value, "G4"), score.Key == field.Model ? "used" : ""]),
        ]);
    }

    public static void AddTo(JsonOutput json, TemporalField<string> field, Readings readings)
    {
        json.Text("time", Name(field.Model));
        json.Text("model", field.ToString());
        json.Number("order", field.Order);
        json.Number("period", field.Period);
        json.Number("rows", readings.RowCount);
        json.Number("readings", readings.Count);

        // Scripts read these of every fit, but they describe a model of one row.
        foreach (string name in (string[])["density", "operator", "likelihood", "engine", "logLikelihood"])
            json.Text(name, null);
        json.Object("validation", () =>
        {
            foreach (var (model, rmse) in field.Validation)
                json.Number(Name(model), rmse);
        });
        json.Object("parameters", () =>
        {
            foreach (var (name, value) in field.Parameters)
                AddTerm(json, name, value);
        });
        json.Object("coefficients", () => AddTerm(json, "intercept", null));
        json.Texts("notes", field.Notes);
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
