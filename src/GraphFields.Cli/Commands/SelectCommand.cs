using System.CommandLine;
using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Cli;

/// <summary>Picks a Markov neighbourhood from readings.</summary>
internal sealed class SelectCommand : ToolCommand
{
    private readonly InputFlags input;
    private readonly OutputFlags output;
    private readonly Option<bool> torus, anisotropic, average;
    private readonly Option<string> maxDimension, rule, cap, penaltyScale, classes, graphOperator, weights, mean;

    public SelectCommand()
        : base("select", "Pick a Markov neighbourhood for a raster, or for readings on any graph.",
            "select --data field.asc --anisotropic --out model.json")
    {
        input = new(this, needsData: true);
        output = new(this, "Save the field here, as JSON for --model.") { SavesModel = true };
        output.OfferReport();
        torus = this.Switch("--torus", "Join the raster's opposite edges.");
        anisotropic = this.Switch("--anisotropic", "Give each direction its own coefficients.");
        maxDimension = this.Text(
            "--max-dimension", "D", "The most coefficients to try: 21, or 28 if anisotropic, or 10 on a graph.");
        average = this.Switch("--average", "Average the neighbourhoods, which is steadier than picking one.");
        rule = this.Text(
            "--rule", "guarded-slope|slope|theoretical|aic|bic",
                "How to choose; guarded-slope by default. aic and bic need a torus.");
        cap = this.Text("--cap", "RHO", "A limit on the eigenvalues of I - C(theta).");
        penaltyScale = this.Text(
            "--penalty-scale", "V", "For --rule theoretical: a constant times a bound on the covariance's largest eigenvalue.");
        classes = this.Text(
            "--classes", "rings|powers", "What shares a coefficient on a graph: hop rings by default, or powers of W.");
        graphOperator = this.Text("--operator", "symmetric|laplacian|adjacency", "The W of --classes powers.");
        weights = this.Text("--weights", "W", "Its edge weights: none, COLUMN, 1/COLUMN or COLUMN^P.");
        mean = this.Text("--mean", "constant|zero", "Whether a constant is removed first.");
    }

    public override void Execute(ParseResult line, Session session)
    {
        var options = Requested(line);
        input.RefuseSizes(line);
        var destination = output.Prepare(line, session, input.Paths(line));
        var read = input.Read(line, session, options.Weighting?.Column);
        var data = read.Data!;
        session.Warn(data.Warnings);
        var graph = line.GetValue(torus) ? Wrapped(read.Graph) : read.Graph;

        session.Status("Selecting");
        var selection = graph.SelectNeighbourhood(
            data.Readings, options with { Covariates = data.Covariates }, session.Cancellation);
        session.Warn(selection.Warnings);
        if (destination.IsFile)
            destination.Write(writer => ModelFile.Write(writer, selection.Field));
        session.Status(null);
        if (output.WantsJson(line))
            JsonOutput.Write(session.Output, session, json => SelectionReport.AddTo(json, selection));
        else
            SelectionReport.Write(session.Output, selection, options);
        if (destination.Report is { } report)
            SelectReport.Write(report, read, selection, options, session);
    }

    private static FieldGraph<string> Wrapped(FieldGraph<string> graph) => Raster.From(graph) is { } grid
        ? GraphFile.Read(Invariant($"torus:{grid.Rows}x{grid.Columns}")).Graph
        : throw new UsageException("--torus joins the edges of a raster or a lattice, and this graph is neither.");

    private static double? Number(ParseResult line, Option<string> flag) => line.GetValue(flag) is { } text
        ? Flag.Number(text) ?? throw new UsageException($"{flag.Name} takes a number, not \"{text}\".")
        : null;

    private SelectionOptions Requested(ParseResult line)
    {
        var options = new SelectionOptions
        {
            Classes = (line.Choice(classes), line.GetValue(anisotropic)) switch
            {
                (null, var isAsked) => isAsked ? NeighbourClasses.Anisotropic : null,
                (_, true) => throw new UsageException("--anisotropic is for offsets on a grid. Leave it out, or --classes."),
                ("rings", _) => NeighbourClasses.HopRings,
                _ => NeighbourClasses.Powers,
            },
            MaxDimension = line.Whole(maxDimension, least: 0),
            Rule = line.Choice(rule) is { } name ? Enum.Parse<SelectionRule>(name.Replace("-", ""), ignoreCase: true) : default,
            Average = line.GetValue(average),
            EigenvalueCap = Number(line, cap),
            PenaltyScale = Number(line, penaltyScale),
            Intercept = line.Choice(mean) != "zero",
            Operator = Enum.Parse<GraphOperator>(line.Choice(graphOperator) ?? "symmetric", ignoreCase: true),
            Weighting = ModelFlags.Weighting(line.GetValue(weights)),
        };
        if (options.Classes != NeighbourClasses.Powers && (line.Has(graphOperator) || line.Has(weights)))
            throw new UsageException("--operator and --weights go with --classes powers.");
        try
        {
            options.Validate();
            return options;
        }
        catch (GraphFieldsException failure)
        {
            throw new UsageException(failure.Message + " See: graphfields select --help");
        }
    }
}
