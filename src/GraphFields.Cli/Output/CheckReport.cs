using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Shows the periodogram of a model's residuals beside what the model expects.</summary>
internal static class CheckReport
{
    public static void Write(TextWriter output, FitCheck check)
    {
        output.WriteLine("\nThe periodogram of the residuals, from rough patterns to smooth, with the model's 95% envelope:");
        output.WriteTable(
            [
                ["from", "to", "share", "observed", "expected", "lower", "upper", ""],
                .. check.Bands.Select(band => (string[])
                [
                    Number(band.From, "0.00000"), Number(band.To, "0.00000"), Percent(band.Mass), Number(band.Observed, "G4"),
                    Number(band.Expected, "G4"), Number(band.Lower, "G4"), Number(band.Upper, "G4"),
                    !band.IsOutside ? "" : band.Observed > band.Upper ? "high" : "low",
                ]),
            ],
            textColumns: 0);
        output.WriteLine(
            $"The readings {(check.IsRejected ? "contradict" : "do not contradict")} the model at the 5% level: "
            + $"p = {Number(check.PValue, "G3")}, from {Count(check.Draws, "simulation")}.");
    }

    public static void AddTo(JsonOutput json, FitCheck check) => json.Object("check", () =>
    {
        json.Number("pValue", check.PValue);
        json.Flag("rejected", check.IsRejected);
        json.Number("draws", check.Draws);
        json.Objects("bands", check.Bands, band =>
        {
            json.Number("from", band.From);
            json.Number("to", band.To);
            json.Number("mass", band.Mass);
            json.Number("observed", band.Observed);
            json.Number("expected", band.Expected);
            json.Number("lower", band.Lower);
            json.Number("upper", band.Upper);
            json.Flag("outside", band.IsOutside);
        });
    });
}
