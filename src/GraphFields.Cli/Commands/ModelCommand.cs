using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>A command that works with a field, which is fitted, loaded, or described by flags.</summary>
internal abstract class ModelCommand : ToolCommand
{
    private readonly InputFlags input;
    private readonly ModelFlags model;
    private readonly TimeFlags time;

    protected ModelCommand(string name, string description, string example, bool needsData = true, string? outDescription = null)
        : base(name, description, example)
    {
        input = new(this, needsData);
        Output = new(this, outDescription);
        model = new(this);
        time = new(this);
    }

    protected OutputFlags Output { get; }

    /// <summary>Checks the flags, then the destination, and only then reads the files.</summary>
    protected Job Begin(ParseResult line, Session session, TimeUse use)
    {
        var options = model.Options(line);
        string? savedPath = model.SavedPath(line);
        var request = time.Request(line, use, model.RowFlag(line) ?? input.RowFlag(line), isSaved: savedPath is not null);
        var described = savedPath is null && !input.HasData(line) ? model.Described(line, options) : null;
        var destination = Output.Prepare(
            line, session, savedPath is null ? input.Paths(line) : input.Paths(line).Append(savedPath));

        var saved = savedPath is null ? null : ModelFile.Read(savedPath);
        var read = input.Read(
            line, session, saved is null
                ? options.Weighting?.Column
                : saved.WeightColumns is [var first, ..] ? first : null, saved);
        RasterOutput.Prepare(read, destination, hasSpread: use.Need != TimeNeed.Never);
        options = options with { Covariates = read.Data?.Covariates ?? Covariates.None };

        session.Status("Preparing the model");
        var given = saved is { IsTemporal: true }
            ? saved.ToTemporalField(read.Graph, options.Covariates, options.Engine, session.Cancellation)
            : (saved?.ToField(read.Graph, options.Covariates, options.Engine, session.Cancellation)
                ?? described?.Invoke(read.Graph, session.Cancellation))?.InTime();
        if (given is not null)
            request.RequireSaved(given.Model);

        DataFile? series = null;
        if (read.Data is { } data)
        {
            series = request.Series(data, saved, session);
            session.Warn(data.Warnings.Intersect((series ?? data).Warnings));
        }

        if (given is not null)
            session.Say("model: " + TemporalReport.Describe(given));
        var inTime = new TemporalOptions
        {
            Model = series is null ? TimeModel.Independent : request.Model,
            Period = request.Period,
            Field = options,
        };
        return new(session, read, inTime, destination, saved, given)
        {
            Series = series,
            IsPlainRaster = read.Data?.Raster is not null && !model.HasAny(line) && input.RowFlag(line) is null,
        };
    }
}
