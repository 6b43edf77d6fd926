using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The flags that say how the rows of a table are related.</summary>
internal sealed class TimeFlags(Command command)
{
    private readonly Option<string> time = command.Text(
        "--time", "independent|stationary|learned", "How rows are related. Left out, it is chosen by validation.");

    private readonly Option<string> period = command.Text(
        "--period", "N", "The rows in one turn of the profile. Left out, it comes from the timestamps.");

    /// <summary>The options with what these flags settle, which is checked before any file is read.</summary>
    public ModelOptions AddTo(ModelOptions options, ParseResult line, RowsOnly? limit, bool isSaved)
    {
        options = options with
        {
            Time = line.Choice(time) is { } name ? Enum.Parse<TimeModel>(name, ignoreCase: true) : TimeModel.Automatic,
            Period = line.Whole(period, least: 2),
        };
        if (isSaved && options.Period is not null)
            throw new UsageException("--model holds the whole model, so --period cannot be given with it. Leave out one.");
        string flag = line.Has(time) ? $"--time {PlainText.Name(options.Time)}" : period.Name;
        return limit is not null && options.AsksForTime
            ? throw new UsageException(
                $"{limit.Cause} works on independent rows, so {flag} cannot be given with it. {limit.WayOut}")
            : options;
    }

    /// <summary>The options with the time of a model that needs no fit, which the command line must not contradict.</summary>
    public static ModelOptions Follow(ModelOptions options, TimeModel saved, RowsOnly? limit)
    {
        if (saved != TimeModel.Independent && limit is not null)
        {
            throw new GraphFieldsException(
                $"{limit.Cause} works on independent rows, and the saved model is temporal. {limit.WayOut}");
        }
        return options.Time == TimeModel.Automatic || options.Time == saved
            ? options with { Time = saved }
            : throw new UsageException(
                $"The saved model is {PlainText.Name(saved)}, and --time is {PlainText.Name(options.Time)}. Leave out --time.");
    }

    /// <summary>Says so if a flag that is not about time has kept a table's clock from being used.</summary>
    public static void Hint(string? flag, ModelOptions options, DataFile table, Session session)
    {
        if (flag is not null && options.Time == TimeModel.Automatic
            && table.Timeline is null && table.HasClock(session.Cancellation))
            session.Say($"The rows have times, but {flag} takes them as independent. Leave it out to use the times.");
    }
}

/// <summary>A command or a flag that works on independent rows alone.</summary>
/// <param name="Cause">Its name.</param>
/// <param name="WayOut">What to do instead, if it is asked of a temporal model.</param>
internal sealed record RowsOnly(string Cause, string WayOut);
