using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>The report of <c>select</c>: the readings, the dimension jump and the stencil.</summary>
internal static class SelectReport
{
    public static void Write(
        ReportFile file, Inputs inputs, NeighbourhoodSelection<string> selection, SelectionOptions options, Session session)
    {
        session.Status("Drawing the map");
        var (data, page) = (inputs.Data!, new ReportPage("The selected neighbourhood", file.InputNames));
        var frames = new MapFrames(Sketch.Of(inputs, session.Cancellation), data.Readings);
        Array.ForEach(frames.Plan(data.Readings.RowCount), row => frames.Add(data, row, null));
        page.Show(frames);
        page.Figure(Number(selection.SiteCount, "N0"), "sites");
        page.Figure($"{selection.Dimension} of {selection.Models[^1].Dimension}", "coefficients selected");
        page.Figure(Number(selection.ConditionalVariance, "G4"), "conditional variance");
        page.Add(Jump(selection));
        page.Add(Stencil(selection, options));
        page.Add(new("Neighbourhoods compared")
        {
            Chart = new()
            {
                ["kind"] = "criteria",
                ["dimensions"] = PageData.Numbers(selection.Models.Select(model => (double)model.Dimension)),
                ["criteria"] = PageData.Numbers(selection.Models.Select(model => model.Criterion)),
                ["selected"] = selection.Dimension,
                ["title"] = options.Rule is SelectionRule.Aic or SelectionRule.Bic ? "−2 log L" : "mean squared residual",
            },
            Notes = ["More coefficients always fit better. The penalty decides where the gain stops being more than chance."],
        });
        file.Write(page);
    }

    private static Card Jump(NeighbourhoodSelection<string> selection) => new("Dimension jump")
    {
        Lead = $"The penalty {Number(selection.Penalty, "G4")}"
            + (selection.MinimalPenalty is { } least ? $", twice the minimal {Number(least, "G4")}," : "")
            + $" selects {Count(selection.Dimension, "coefficient")}.",
        Chart = new()
        {
            ["kind"] = "jump",
            ["penalties"] = PageData.Numbers(selection.Jumps.Select(jump => jump.Penalty)),
            ["dimensions"] = PageData.Numbers(selection.Jumps.Select(jump => (double)jump.Below)
                .Append(selection.Jumps is [.., var last] ? last.Above : selection.Dimension)),
            ["minimal"] = selection.MinimalPenalty,
            ["used"] = selection.Penalty,
        },
        Notes = ["The dimension that each penalty would select. It falls sharply at the least penalty that stops overfitting."],
    };

    private static Card Stencil(NeighbourhoodSelection<string> selection, SelectionOptions options)
    {
        Card card = new("Stencil")
        {
            Lead = selection.Coefficients.Count == 0
                ? "No neighbour helps to predict a site."
                : "Given all the others, a site's expected departure from the mean is its neighbours' times these weights.",
            Notes =
            [
                .. options.Average ? ["The weights are an average over the neighbourhoods."] : (string[])[],
                .. selection.IsIntrinsic ? ["The field is intrinsic: it fills gaps, but has no stationary law."] : (string[])[],
            ],
        };
        if (selection.Stencil?.Terms is not [{ Offset.Count: <= 2 }, ..] terms)
        {
            string kind = selection.Stencil is not null ? "class" : options.Classes == NeighbourClasses.Powers ? "power" : "hops";
            var rows = selection.Coefficients.Select((theta, k) => (string[])[Number(k + 1), Number(theta, "G4")]);
            return card with { Table = selection.Coefficients.Count == 0 ? [] : rows.Prepend([kind, "weight"]) };
        }

        return card with
        {
            Chart = new()
            {
                ["kind"] = "stencil",
                ["rows"] = PageData.Numbers(terms.Select(term => term.Offset.Count > 1 ? term.Offset[0] : 0.0)),
                ["columns"] = PageData.Numbers(terms.Select(term => (double)term.Offset[^1])),
                ["weights"] = PageData.Numbers(terms.Select(term => term.Theta)),
            },
        };
    }
}
