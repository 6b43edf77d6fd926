using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Fits a sparse Markov field to a correlation function, a covariance matrix or a model.</summary>
internal sealed class ApproximateCommand : ToolCommand
{
    private const string MatrixMarket = ".mtx", GraphEnding = ".graph.csv";

    private readonly CorrelationFlags correlation;
    private readonly Option<string> sites, covariance;
    private readonly ApproximationFlags approximation;
    private readonly OutputFlags output;
    private readonly InputFlags input;
    private readonly ModelFlags model;

    public ApproximateCommand()
        : base("approximate", "Find the sparse Markov field closest to a correlation function, a covariance matrix or a model.",
            "approximate --graph torus:64x64 --correlation exponential --range 2.5 --size 5x5 --out model.json")
    {
        correlation = new(this);
        sites = this.Text("--sites", "F", "Where the nodes lie: x,y or id,x,y. Without --graph, nearest neighbours are joined.");
        covariance = this.Text("--covariance", "F", "A covariance matrix: a table, with or without ids, or Matrix Market.");
        approximation = new(this);
        output = new(this, "Save the field as JSON for --model, or its precision as F.mtx.")
        {
            Formats = [MatrixMarket],
            SavesModel = true,
        };
        input = new(this, needsData: false);
        model = new(this);
    }

    public override void Execute(ParseResult line, Session session)
    {
        var (options, stationary) = (approximation.Options(line), correlation.Model(line));
        var (fitOptions, savedPath) = (model.Options(line), model.SavedPath(line));
        bool isField = RequireOneSource(line, stationary, savedPath is not null || model.RowFlag(line) is not null
            || fitOptions.Operator is not null || fitOptions.Weighting is not null || input.HasData(line));
        input.RefuseSizes(line);
        var described = isField && savedPath is null && !input.HasData(line) ? model.Described(line, fitOptions) : null;
        var destination = output.Prepare(
            line, session,
                [.. input.Paths(line), .. new[] { savedPath, line.GetValue(sites), line.GetValue(covariance) }.OfType<string>()]);

        // A saved model is of no use without its graph, so one that is made from the sites is saved too.
        bool makesGraph = !isField && !input.HasGraph(line);
        var graphDestination = makesGraph && destination is { IsFile: true, Extension: not MatrixMarket }
            ? destination.Beside(GraphEnding)
            : null;
        var saved = savedPath is null ? null : ModelFile.Read(savedPath);
        var read = makesGraph ? null
            : input.Read(line, session, saved?.WeightColumns is [var column, ..] ? column : fitOptions.Weighting?.Column, saved);
        var places = line.GetValue(sites) is { } path ? SiteFile.Read(path, read?.Graph, session.Cancellation) : null;
        session.Warn([.. read?.Data?.Warnings ?? [], .. places?.Warnings ?? []]);
        var graph = read?.Graph ?? places!.Graph;

        session.Status("Preparing the covariance");
        var target = stationary is not null ? TargetCovariance.From(graph, stationary, places?.Sites)
            : !isField ? TargetCovariance.From(graph, Matrix(line, session, graph).Matrix, places?.Sites)
            : TargetCovariance.From(
                described?.Invoke(graph, session.Cancellation) ?? Field(line, read!, saved, fitOptions, session));
        session.Status("Approximating");
        var fit = target.Approximate(options, session.Cancellation);
        session.Warn(fit.Warnings);

        graphDestination?.Write(places!.WriteGraph);
        if (destination.Extension == MatrixMarket)
            destination.Write(writer => MatrixFile.Write(writer, graph, fit.Precision()));
        else if (destination.IsFile)
            destination.Write(writer => ModelFile.Write(writer, fit.Field));
        if (graphDestination is not null)
            session.Say($"The model's graph is beside it, in the file that ends in {GraphEnding}. Pass that as --graph.");
        session.Status(null);
        if (output.WantsJson(line))
            JsonOutput.Write(session.Output, session, json => ApproximationReport.AddTo(json, fit, options));
        else
            ApproximationReport.Write(session.Output, fit, options);
    }

    private GraphField<string> Field(ParseResult line, Inputs read, ModelFile? saved, FitOptions options, Session session)
    {
        options = options with { Covariates = read.Data?.Covariates ?? Covariates.None };
        if (saved is { IsTemporal: false })
            return ((IndependentModel<string>)model.Load(line, session, saved, read, options.Engine)).Field;

        // A temporal model has no such field, and its file says so.
        if (saved is not null)
            return saved.ToField(read.Graph, options.Covariates, options.Engine, session.Cancellation);
        session.Status("Fitting");
        var fit = read.Graph.Fit(read.Data!.Readings, options, cancellation: session.Cancellation);
        session.Say($"model: {fit.Model}");
        session.Warn(fit.Warnings);
        return fit.Field;
    }

    private MatrixFile Matrix(ParseResult line, Session session, FieldGraph<string> graph)
    {
        var file = MatrixFile.Read(line.GetValue(covariance)!, graph, session.Cancellation);
        session.Warn(file.Warnings);
        return file;
    }

    /// <summary>Checks that the flags give one covariance and a place for it, and tells whether it is a field's.</summary>
    private bool RequireOneSource(ParseResult line, VariogramModel? stationary, bool isField)
    {
        string? fault = ((stationary is null ? 0 : 1) + (line.Has(covariance) ? 1 : 0) + (isField ? 1 : 0)) switch
        {
            0 => "There is no covariance. Give --correlation, --covariance, --model, --data, or a model such as --density heat.",
            > 1 => "Give one covariance only: --correlation, or --covariance, or a model (--model, --data or the model flags).",
            _ when isField && line.Has(sites) => "A model lives on its --graph. Leave out --sites.",
            _ when !isField && !input.HasGraph(line) && !line.Has(sites) => "A neighbourhood needs --graph or --sites.",
            _ => null,
        };
        return fault is null ? isField : throw new UsageException(fault);
    }
}
