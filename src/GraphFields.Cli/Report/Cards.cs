using System.Text.Json.Nodes;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>The cards that several reports share.</summary>
internal static class Cards
{
    private const int MostParameters = 40;

    private static readonly int[] Levels = [.. Enumerable.Range(0, 21).Select(step => 5 * step)];

    /// <summary>The coverage of intervals of every level, on predictions of values that were hidden.</summary>
    public static Card Calibration(string note, params (string Name, PredictionScores Scores)[] trials) => new("Calibration")
    {
        Lead = $"The 95% intervals held {Percent(trials[0].Scores.Coverage95)} of "
            + $"{Number(trials[0].Scores.Count, "N0")} hidden value{(trials[0].Scores.Count == 1 ? "" : "s")}; "
            + $"{Percent(trials[0].Scores.ShareBelow)} fell below them, and {Percent(trials[0].Scores.ShareAbove)} above.",
        Chart = new()
        {
            ["kind"] = "calibration",
            ["levels"] = PageData.Numbers(Levels.Select(level => (double)level)),
            ["names"] = PageData.Texts(trials.Select(trial => trial.Name)),
            ["coverages"] = new JsonArray(
                [.. trials.Select(trial => PageData.Numbers(Levels.Select(level => 100 * trial.Scores.Coverage(level))))]),
        },
        Notes = ["Below the diagonal, intervals are too narrow; above it, too wide. " + note],
    };

    public static Card Errors(Evaluation evaluation, string? caveat) => new("Errors on hidden readings")
    {
        Table =
        [
            ["method", "RMSE", "MAE"],
            ["model", Number(evaluation.Model.Rmse, "G4"), Number(evaluation.Model.Mae, "G4")],
            .. evaluation.Baselines.Select(baseline =>
                (string[])[baseline.Key, Number(baseline.Value.Rmse, "G4"), Number(baseline.Value.Mae, "G4")]),
        ],
        Notes =
        [
            "Lower is better. The other rows are simple rules that need no model. The model's CRPS is "
            + $"{Number(evaluation.Model.Crps, "G4")}, its log score {Number(evaluation.Model.LogScore, "0.000")}, "
            + $"and its interval score {Number(evaluation.Model.IntervalScore, "G4")}.",
            .. caveat is null ? (string[])[] : [caveat],
        ],
    };

    /// <param name="check">The periodogram.</param>
    /// <param name="subject">What it is of, in the plural.</param>
    public static Card Periodogram(FitCheck check, string subject) => new("Periodogram and fitted density")
    {
        Lead = $"The {subject} {(check.IsRejected ? "contradict" : "do not contradict")} the fitted density at the 5% level "
            + $"(p = {Number(check.PValue, "G2")}).",
        Chart = new()
        {
            ["kind"] = "periodogram",
            ["from"] = PageData.Numbers(check.Bands.Select(band => band.From)),
            ["to"] = PageData.Numbers(check.Bands.Select(band => band.To)),
            ["observed"] = PageData.Numbers(check.Bands.Select(band => band.Observed)),
            ["expected"] = PageData.Numbers(check.Bands.Select(band => band.Expected)),
            ["lower"] = PageData.Numbers(check.Bands.Select(band => band.Lower)),
            ["upper"] = PageData.Numbers(check.Bands.Select(band => band.Upper)),
        },
        Notes =
        [
            $"The variance in each band of the {Name(check.Operator)} operator's spectrum. The line is the density as these "
            + $"sensors would see it, gaps and noise included, from {Count(check.Draws, "simulation")}.",
        ],
    };

    public static Card Model(Model<string> model, string heading = "In use")
    {
        var terms = model.Parameters.Concat(model.Coefficients).ToList();
        int columns = terms.Exists(term => term.Value.StandardError is not null) ? 3 : 2;
        string[][] table =
        [
            ["parameter", "value", "std. error"],
            .. terms.Select(term => (string[])
            [
                term.Key, Number(term.Value.Value, "G4"),
                term.Value.IsFixed ? "fixed" : term.Value.IsOnBound ? "on a bound" : Number(term.Value.StandardError, "G2"),
            ]),
        ];
        return new("Model")
        {
            Lead = WithoutExponents($"{heading}: {model}."),
            Table = table.Length > 1 ? table.Take(MostParameters).Select(row => row[..columns]) : [],
            Notes = [ModelReport.Of(model).Idea],
            Details = model.Notes.Select(WithoutExponents),
        };
    }
}
