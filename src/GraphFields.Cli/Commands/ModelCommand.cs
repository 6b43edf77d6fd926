using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>A command that works with a field, which is fitted, loaded, or described by flags.</summary>
internal abstract class ModelCommand : ToolCommand
{
    private readonly InputFlags input;
    private readonly ModelFlags model;

    protected ModelCommand(string name, string description, string example, bool needsData = true, string? outDescription = null)
        : base(name, description, example)
    {
        input = new(this, needsData);
        Output = new(this, outDescription);
        model = new(this);
    }

    protected OutputFlags Output { get; }

    /// <summary>Checks the flags, then the destination, and only then reads the files.</summary>
    protected Job Begin(ParseResult line, Session session)
    {
        var options = model.Options(line);
        string? savedPath = model.SavedPath(line);
        var described = savedPath is null && !input.HasData(line) ? model.Described(line, options) : null;
        var destination = Output.Prepare(
            line, session, savedPath is null ? input.Paths(line) : input.Paths(line).Append(savedPath));

        var saved = savedPath is null ? null : ModelFile.Read(savedPath);
        var read = input.Read(
            line, session, saved is null
                ? options.Weighting?.Column
                : saved.WeightColumns is [var first, ..] ? first : null, saved);
        options = options with { Covariates = read.Data?.Covariates ?? Covariates.None };

        session.Status("Preparing the model");
        var given = saved?.ToField(read.Graph, options.Covariates, options.Engine, session.Cancellation)
            ?? described?.Invoke(read.Graph, session.Cancellation);
        if (given is not null)
            session.Say("model: " + ModelReport.Describe(given));
        return new(session, read, options, destination, saved, given);
    }
}

/// <summary>All that a <see cref="ModelCommand"/> works from.</summary>
/// <param name="Session">The run's streams.</param>
/// <param name="Inputs">The graph and any readings.</param>
/// <param name="Options">What a fit is told.</param>
/// <param name="Destination">Where the result goes.</param>
/// <param name="Saved">The file of --model.</param>
/// <param name="Given">The field, if it needs no fit.</param>
internal sealed record Job(
    Session Session, Inputs Inputs, FitOptions Options, Destination Destination, ModelFile? Saved, GraphField<string>? Given)
    : IProgress<FitProgress>
{
    private readonly RowWarnings rowWarnings = new(Session);

    public FieldFit<string> Fit()
    {
        Session.Status("Fitting");
        var fit = Inputs.Graph.Fit(Inputs.Data!.Readings, Options, this, Session.Cancellation);
        foreach (string note in fit.Notes)
            Session.Say(note);
        int count = ModelReport.DistinctCount(fit.Compared);
        Session.Say($"model: {fit.Model}{(count > 1 ? $" (best of {count} compared)" : "")}");
        Session.Warn(fit.Warnings);
        return fit;
    }

    public GraphField<string> Field() => Given ?? Fit().Field;

    /// <summary>The field given one row of the readings.</summary>
    public GraphField<string> Posterior(GraphField<string> field, int row)
    {
        var readings = Inputs.Data!.Readings;
        Destination.Status($"Estimating row {row + 1} of {readings.RowCount}");
        var posterior = field.Given(readings.Row(row), cancellation: Session.Cancellation);
        rowWarnings.Report(Inputs.Data, row, posterior.Warnings);
        return posterior;
    }

    void IProgress<FitProgress>.Report(FitProgress value) =>
        Session.Status($"{value.Stage}: {PlainText.Count(value.Evaluations, "likelihood")}");
}
