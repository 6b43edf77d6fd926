using System.CommandLine;
using System.Globalization;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The flag that picks one row of a table by its time.</summary>
internal sealed class AtFlag(Command command, string description)
{
    // Only with the year first is a date's order beyond doubt.
    private static readonly string[] Spellings =
        ["yyyy-M-d H:mm:ss.FFFFFFF", "yyyy-M-d H:mm", "yyyy-M-d'T'H:mm:ss.FFFFFFF", "yyyy-M-d'T'H:mm", "yyyy-M-d"];

    private readonly Option<string> at = command.Text("--at", "TIME", description);

    /// <summary>The row that is named; null if the flag is absent.</summary>
    public int? Row(ParseResult line, DataFile? data)
    {
        if (line.GetValue(at)?.Trim() is not { } text)
            return null;
        if (data?.Times is not { } times)
            throw new UsageException("--at picks a row of a table with times, and --data gives none. Leave it out.");
        var moment = Moment(text);
        int? Find(Func<string, bool> fits) => times.Index().Where(time => fits(time.Item)).Select(time => (int?)time.Index).Max();
        return Find(time => time == text) ?? Find(time => moment is not null && Moment(time) == moment)
            ?? throw new GraphFieldsException(
                $"No row has the time \"{text}\". The first is \"{times[0]}\" and the last \"{times[^1]}\"; "
                + "write --at as the table does.");
    }

    private static DateTime? Moment(string text) =>
        DateTime.TryParseExact(text, Spellings, CultureInfo.InvariantCulture, DateTimeStyles.None, out var moment)
            ? moment
            : null;
}
