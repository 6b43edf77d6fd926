using System.CommandLine;

namespace GraphFields.Cli;

/// <summary>The flags that say how the rows of a table are related.</summary>
internal sealed class TimeFlags(Command command)
{
    private readonly Option<string> time = command.Text(
        "--time", "independent|stationary|learned", "How rows are related. Left out, it is chosen by validation.");

    private readonly Option<string> period = command.Text(
        "--period", "N", "The rows in one turn of the profile. Left out, it comes from the timestamps.");

    /// <summary>What the flags settle, which is checked before any file is read.</summary>
    /// <param name="line">The command line.</param>
    /// <param name="use">What the command needs.</param>
    /// <param name="rowFlag">A flag that was given and describes a model of one row.</param>
    /// <param name="isSaved">Whether a saved model is named.</param>
    public TimeRequest Request(ParseResult line, TimeUse use, string? rowFlag, bool isSaved)
    {
        var model = line.Choice(time) is { } name ? Enum.Parse<TimeModel>(name, ignoreCase: true) : TimeModel.Automatic;
        var request = new TimeRequest(model, line.Whole(period, least: 2), use, rowFlag);
        if (isSaved && request.Period is not null)
            throw new UsageException("--model holds the whole model, so --period cannot be given with it. Leave out one.");
        return use.RowsOnly is { } cause && request.TemporalFlag is { } flag
            ? throw new UsageException($"{cause} works on independent rows, so {flag} cannot be given with it. {use.WayOut}")
            : request;
    }
}
