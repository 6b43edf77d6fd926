using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Shows a model's scores beside those of the baselines.</summary>
internal static class ScoreReport
{
    public static void Write(TextWriter output, PredictionScores model, IReadOnlyDictionary<string, PointScores> baselines)
    {
        output.WriteTable(
        [
            ["", "RMSE", "MAE", "CRPS", "log score", "95% coverage", "below", "above", "interval score"],
            ["model", Number(model.Rmse, "G4"), Number(model.Mae, "G4"), Number(model.Crps, "G4"),
                Number(model.LogScore, "0.000"), Percent(model.Coverage95), Percent(model.ShareBelow), Percent(model.ShareAbove),
                Number(model.IntervalScore, "G4")],
            .. baselines.Select(
                baseline => (string[])[baseline.Key, Number(baseline.Value.Rmse, "G4"), Number(baseline.Value.Mae, "G4")]),
        ]);
    }

    public static void AddTo(JsonOutput json, PredictionScores model, IReadOnlyDictionary<string, PointScores> baselines)
    {
        json.Number("count", model.Count);
        json.Object("model", () =>
        {
            json.Number("rmse", model.Rmse);
            json.Number("mae", model.Mae);
            json.Number("crps", model.Crps);
            json.Number("logScore", model.LogScore);
            json.Number("coverage95", model.Coverage95);
            json.Number("below", model.ShareBelow);
            json.Number("above", model.ShareAbove);
            json.Number("intervalScore", model.IntervalScore);
        });
        json.Object("baselines", () =>
        {
            foreach (var (name, scores) in baselines)
            {
                json.Object(name, () =>
                {
                    json.Number("rmse", scores.Rmse);
                    json.Number("mae", scores.Mae);
                });
            }
        });
    }
}
