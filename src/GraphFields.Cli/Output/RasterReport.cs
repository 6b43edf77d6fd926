using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Shows how a raster's model was chosen.</summary>
internal static class RasterReport
{
    public static string Validation(RasterFit<string> fit) =>
        $"validation in {Count(fit.Validation.Count, "trial")}: RMSE {Number(fit.Validation.Rmse, "G4")}, "
        + $"{Percent(fit.Validation.Coverage95)} inside their 95% intervals";

    public static void Write(TextWriter output, RasterFit<string> fit)
    {
        output.WriteLine(
            $"\n{fit.Compared.Count} models compared; the lowest criterion, "
            + "the log score on hidden readings plus a charge for each parameter, wins:");
        output.WriteTable(
            [["model", "criterion"],
                .. fit.Compared.Select(model => (string[])[model.Model, Number(model.Criterion, "0.0000")])]);
    }

    public static void AddTo(JsonOutput json, RasterFit<string> fit)
    {
        json.Objects("compared", fit.Compared, model =>
        {
            json.Text("model", model.Model);
            json.Number("criterion", model.Criterion);
        });
        json.Object("validation", () =>
        {
            json.Number("count", fit.Validation.Count);
            json.Number("rmse", fit.Validation.Rmse);
            json.Number("mae", fit.Validation.Mae);
            json.Number("coverage95", fit.Validation.Coverage95);
        });
    }
}
