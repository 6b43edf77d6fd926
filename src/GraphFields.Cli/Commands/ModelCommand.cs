using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>A command that works with a model, which is fitted, loaded, or described by flags.</summary>
internal abstract class ModelCommand : ToolCommand
{
    private readonly InputFlags input;
    private readonly ModelFlags model;
    private readonly ReadingFlags readings;
    private readonly TimeFlags time;

    protected ModelCommand(string name, string description, string example, bool needsData = true, string? outDescription = null)
        : base(name, description, example)
    {
        input = new(this, needsData);
        Output = new(this, outDescription);
        model = new(this);
        readings = new(this);
        time = new(this);
    }

    protected OutputFlags Output { get; }

    /// <summary>Checks the flags, then the destination, and only then reads the files.</summary>
    /// <param name="line">The command line.</param>
    /// <param name="session">The run.</param>
    /// <param name="use">How much the command needs a series.</param>
    /// <param name="limit">What keeps this run to independent rows, if anything does.</param>
    protected Job Begin(ParseResult line, Session session, TimeUse use, RowsOnly? limit = null)
    {
        var field = model.Options(line);
        string? savedPath = model.SavedPath(line), rowFlag = model.RowFlag(line) ?? input.RowFlag(line);
        var options = new ModelOptions
        {
            Operator = field.Operator,
            Weighting = field.Weighting,
            Field = rowFlag is null ? null : field,
            Bym2 = model.IsBym2(line),
        };
        options = readings.AddTo(options, line, isSaved: savedPath is not null);
        options = time.AddTo(options, line, limit, isSaved: savedPath is not null);
        var described = savedPath is null && !input.HasData(line) ? model.Described(line, field) : null;
        var destination = Output.Prepare(
            line, session, savedPath is null ? input.Paths(line) : input.Paths(line).Append(savedPath));

        var saved = savedPath is null ? null : ModelFile.Read(savedPath);
        string? weightColumn = saved is null ? field.Weighting?.Column : saved.WeightColumns is [var first, ..] ? first : null;
        var read = input.Read(line, session, weightColumn, saved);
        RasterOutput.Prepare(read, destination);

        session.Status("Preparing the model");
        var given = saved is not null ? model.Load(line, session, saved, read, field.Engine)
            : described is null ? null
            : Model.From(described(read.Graph, session.Cancellation), options.Family ?? Family.Gaussian);
        given = options.Uncertainty == ParameterUncertainty.PlugIn ? given?.PlugIn() : given;
        given = given?.WithOutliers(options.Outliers);
        if (given is not null)
            options = TimeFlags.Follow(options, given.Time, limit);

        var arranged = read.Data?.Arrange(options, limit is null ? use : TimeUse.IfAsked, session.Cancellation);
        if (arranged is not null)
        {
            TimeFlags.Hint(use == TimeUse.IfSeries ? limit?.Cause ?? rowFlag : null, options, arranged.Table, session);
            if (arranged.Note is { } note)
                session.Say(note);
            session.Warn(read.Data!.Warnings.Intersect(arranged.Table.Warnings));
        }

        if (given is not null)
            session.Say("model: " + ModelReport.Of(given).Specification);
        return new(session, read, options, destination, given, arranged);
    }
}
