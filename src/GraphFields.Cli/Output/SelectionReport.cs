using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>A selected neighbourhood, for people and as JSON.</summary>
internal static class SelectionReport
{
    public static void Write(TextWriter output, NeighbourhoodSelection<string> selection, SelectionOptions options)
    {
        output.WriteLine(
            $"Selected dimension {selection.Dimension} of {selection.Models[^1].Dimension}, "
            + $"on {Count(selection.SiteCount, "site")}"
            + $"{(options.Average ? "; averaged with its rivals" : "")}{(selection.IsIntrinsic ? "; intrinsic" : "")}.");
        output.WriteLine($"conditional variance {Number(selection.ConditionalVariance)}");
        output.WriteLine(
            $"penalty {Number(selection.Penalty)}"
                + (selection.MinimalPenalty is { } least ? $", twice the minimal {Number(least)}" : ""));
        if (selection.Coefficients.Count > 0)
        {
            output.WriteLine();
            output.WriteTable(selection.Stencil is { } stencil
                ? [["offset", "theta"], .. Distinct(stencil, options)]
                : [["hops", "theta"], .. selection.Coefficients.Select((theta, k) => new[] { Number(k + 1), Number(theta) })]);
        }

        output.WriteLine();
        output.WriteTable(
            [
                ["dimension", options.Rule is SelectionRule.Aic or SelectionRule.Bic ? "-2 log L" : "criterion", "weight", ""],
                .. selection.Models.Select(model => new[]
                {
                    Number(model.Dimension), Number(model.Criterion, "G8"), model.Weight > 0
                        ? Number(model.Weight, "0.####")
                        : "",
                    model.IsIntrinsic ? "intrinsic" : "",
                }),
            ],
            textColumns: 0);
    }

    public static void AddTo(JsonOutput json, NeighbourhoodSelection<string> selection)
    {
        json.Number("dimension", selection.Dimension);
        json.Number("conditionalVariance", selection.ConditionalVariance);
        json.Number("minimalPenalty", selection.MinimalPenalty);
        json.Number("penalty", selection.Penalty);
        json.Flag("intrinsic", selection.IsIntrinsic);
        json.Number("sites", selection.SiteCount);
        json.Number("intercept", selection.Trend.Intercept);
        json.Objects("offsets", selection.Stencil?.Terms ?? [], term =>
        {
            json.Number("row", Row(term));
            json.Number("column", term.Offset[^1]);
            json.Number("theta", term.Theta);
        });
        json.Objects("classes", selection.Coefficients.Index(), term =>
        {
            json.Number("class", term.Index + 1);
            json.Number("theta", term.Item);
        });
        json.Objects("models", selection.Models, model =>
        {
            json.Number("dimension", model.Dimension);
            json.Number("criterion", model.Criterion);
            json.Number("weight", model.Weight);
            json.Flag("intrinsic", model.IsIntrinsic);
        });
        json.Objects("jumps", selection.Jumps, jump =>
        {
            json.Number("penalty", jump.Penalty);
            json.Number("below", jump.Below);
            json.Number("above", jump.Above);
        });
    }

    // A path is a raster of one row.
    private static int Row(StencilTerm term) => term.Offset.Count > 1 ? term.Offset[0] : 0;

    /// <summary>One row for each class: a stencil lists a class's offsets together.</summary>
    private static IEnumerable<string[]> Distinct(LatticeStencil stencil, SelectionOptions options) => stencil.Terms
        .GroupBy(term => term.Theta).Select(alike => new[]
        {
            $"({Number(Row(alike.Last()))}, {Number(alike.Last().Offset[^1])})"
                + (alike.Count() == 1 ? "" : options.Classes is null ? $" and {alike.Count() - 1} like it" : " and its opposite"),
            Number(alike.Key),
        });
}
