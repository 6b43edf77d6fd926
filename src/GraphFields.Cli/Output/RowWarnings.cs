using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Reports each kind of warning about a table's rows once, at the first row that raises it.</summary>
internal sealed class RowWarnings(Session session)
{
    private readonly HashSet<string> reported = [];

    public void Report(DataFile data, int row, IEnumerable<string> warnings)
    {
        if (data.Readings.RowCount == 1)
            session.Warn(warnings);
        else
            session.Warn(warnings.Where(warning => reported.Add(Kind(warning))).Select(warning => Locate(data, row, warning)));
    }

    // Counts and ids differ from row to row, but the last sentence, which gives the consequence, does not.
    private static string Kind(string warning) => warning.Split(". ")[^1];

    private static string Locate(DataFile data, int row, string warning)
    {
        var readings = data.Readings;
        string time = $"time \"{data.Times![row]}\"";
        if (!readings.Vertices(row).IsEmpty)
            return $"At {time}: {warning} Later times like it are not listed.";
        int empty = Enumerable.Range(0, readings.RowCount).Count(other => readings.Vertices(other).IsEmpty);
        string place = empty == 1 ? time : $"{empty} of the {readings.RowCount} times, first at {time}";
        return $"There are no readings at {place}, so every vertex gets the prior mean and variance there.";
    }
}
