using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>A fitted precision and its scores, as a table or as JSON.</summary>
internal static class ApproximationReport
{
    public static void Write(TextWriter output, MarkovApproximation<string> fit, ApproximationOptions options)
    {
        string floor = fit.IsIntrinsic ? " (reached: the field is intrinsic, and can fill but not be sampled)"
            : fit.IsAtFloor ? " (reached)" : "";
        output.WriteTable(
            [
                ["nodes", Number(fit.Field.Graph.VertexCount, "0")],
                ["neighbourhood", $"radius {Number(options.Radius)}, {ApproximationFlags.Name(fit.Classes)}, "
                    + $"{Count(fit.Terms.Count, "coefficient")}"],
                ["criterion", ApproximationFlags.Name(options.Criterion)],
                ["eigenvalue floor", Number(fit.Floor) + floor],
                .. Scores(fit.Scores).Where(score => score.Value is not null)
                    .Select(score => new[] { score.Label, Number(score.Value) }),
            ],
            textColumns: 2);
        output.WriteLine();
        output.WriteTable(
            [["neighbours", "category", "precision"],
                .. fit.Terms.Select(term => new[] { term.Neighbours, Number(term.Category), Number(term.Value) })]);
    }

    public static void AddTo(JsonOutput json, MarkovApproximation<string> fit, ApproximationOptions options)
    {
        json.Number("nodes", fit.Field.Graph.VertexCount);
        json.Number("radius", options.Radius);
        json.Text("classes", ApproximationFlags.Name(fit.Classes));
        json.Text("criterion", ApproximationFlags.Name(options.Criterion));
        json.Number("floor", fit.Floor);
        json.Flag("atFloor", fit.IsAtFloor);
        json.Flag("intrinsic", fit.IsIntrinsic);
        json.Object("scores", () => Array.ForEach(Scores(fit.Scores), score => json.Number(score.Key, score.Value)));
        json.Objects("terms", fit.Terms, term =>
        {
            json.Text("neighbours", term.Neighbours);
            json.Number("category", term.Category);
            json.Number("value", term.Value);
        });
    }

    private static (string Key, string Label, double? Value)[] Scores(ApproximationScores scores) =>
    [
        ("zeta", "excess prediction error (zeta)", scores.Zeta),
        ("kullbackLeibler", "Kullback-Leibler divergence", scores.KullbackLeibler),
        ("matchedCorrelation", "correlation mismatch", scores.MatchedCorrelation),
        ("c", "c", scores.C),
        ("excessC", "c less that of the true precision", scores.ExcessC),
        ("u", "u", scores.U),
        ("v", "v", scores.V),
    ];
}
