using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Decides whether a table goes through time, from the flags, the command and the table itself.</summary>
/// <param name="Model">The value of --time.</param>
/// <param name="Period">The value of --period.</param>
/// <param name="Use">What the command needs.</param>
/// <param name="RowFlag">A flag that was given and describes a model of one row.</param>
internal sealed record TimeRequest(TimeModel Model, int? Period, TimeUse Use, string? RowFlag)
{
    /// <summary>The flag, if any, that asks for a temporal model.</summary>
    public string? TemporalFlag => Model switch
    {
        TimeModel.Stationary or TimeModel.Learned => $"--time {PlainText.Name(Model)}",
        TimeModel.Automatic when Period is not null => "--period",
        _ => null,
    };

    /// <summary>Refuses a saved model of another kind than the command line needs.</summary>
    public void RequireSaved(TimeModel saved)
    {
        if (saved != TimeModel.Independent && Use.RowsOnly is { } cause)
            throw new GraphFieldsException($"{cause} works on independent rows, and the saved model is temporal. {Use.WayOut}");
        if (Model != TimeModel.Automatic && Model != saved)
        {
            throw new UsageException(
                $"The saved model is {PlainText.Name(saved)}, and --time is {PlainText.Name(Model)}. Leave out --time.");
        }
    }

    /// <summary>The table as a regular series; null if its rows are to be independent, and its times only labels.</summary>
    public DataFile? Series(DataFile data, ModelFile? saved, Session session)
    {
        string? insisting = Use.Need == TimeNeed.Required ? "A forecast"
            : saved is { IsTemporal: true } ? "The saved model"
            : TemporalFlag;
        if (insisting is null && Use.Need is not (TimeNeed.Preferred or TimeNeed.Required))
        {
            if (Model == TimeModel.Independent || saved is not null || Use.Need == TimeNeed.Never)
                return null;
            if ((Use.RowsOnly ?? RowFlag) is { } flag)
            {
                if (HasClock(data, session.Cancellation))
                    session.Say($"The rows have times, but {flag} takes them as independent. Leave it out to use the times.");
                return null;
            }
        }

        if (data.InTime(out string whyNot, session.Cancellation) is { } series)
            return insisting is null && Use.Need == TimeNeed.IfClocked && series.Timeline!.Step is null ? null : series;
        if (insisting is not null)
        {
            throw new GraphFieldsException(
                $"{insisting} needs rows at a regular step in time, but {whyNot}. "
                + "Give each row a date or a time at a fixed step, or number the rows.");
        }

        if (data.Readings.RowCount > 1)
            session.Say($"The rows are taken as independent, because {whyNot}.");
        return null;
    }

    private static bool HasClock(DataFile data, CancellationToken cancellation)
    {
        try
        {
            return data.InTime(out _, cancellation)?.Timeline?.Step is not null;
        }
        catch (GraphFieldsException)
        {
            // Times that are ambiguous as a series still serve as labels.
            return false;
        }
    }
}
