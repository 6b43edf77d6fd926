namespace GraphFields.IO;

/// <summary>Finds the columns that make up the time in a table with a column of nodes.</summary>
internal static class TimeColumns
{
    /// <summary>The columns that the user named as the time, or null if they are to be found.</summary>
    public static int[]? Named(TextTable table, DataOptions options) => options.TimeColumns?.Select(table.Column).ToArray();

    /// <summary>Whether a column's name or cells make it likely to be the time, or a part of it.</summary>
    public static bool IsLikely(TextTable table, int column) =>
        ColumnNames.IsTime(table.FirstRow[column]) || Dates.Fill(table, column)
        || (ColumnNames.SuggestsTime(table.FirstRow[column]) && !table.Below(column).Any(table.Numbers.IsFraction));

    /// <param name="table">A table with a header.</param>
    /// <param name="node">Its column of nodes.</param>
    /// <param name="free">The columns that are not known to be anything else.</param>
    /// <param name="hasValue">Whether the column of readings is known. If not, one must be left for them.</param>
    public static int[] Find(TextTable table, int node, List<int> free, bool hasValue)
    {
        string[] header = table.FirstRow;
        string[][] rows = [.. table.Sample.Skip(1)];
        var times = free.FindAll(i => ColumnNames.IsTime(header[i]));
        bool CanSpare(int column) => hasValue || table.IsTextColumn(column)
            || free.Except(times).Any(i => i != column && !table.IsTextColumn(i) && !ColumnNames.IsLabel(header[i]));

        var likely = free.Except(times).Where(i => IsLikely(table, i) && CanSpare(i)).ToList();
        foreach (int column in likely.OrderBy(i => Clashes(rows, [node, i])))
        {
            // With many nodes the sample ends within the first time, and shows only that the column stands still.
            bool mayMoveLater = table.Below(column).Distinct().Count() == 1
                && (table.IsWhole ? times.Count == 0 && Dates.Fill(table, column) : !table.Repeats(node));
            bool leads = times.Count == 0 && column < node && Dates.Fill(table, column);
            if (mayMoveLater || leads || Clashes(rows, [node, column, .. times]) < Clashes(rows, [node, .. times]))
                times.Add(column);
        }

        if (Clashes(rows, [node, .. times]) > 0)
            AddUnnamed(table, node, times, free.Except(times).Where(CanSpare).ToList());
        else if (times.Count == 0 && likely.FindIndex(i => Dates.Fill(table, i)) is >= 0 and int dated)
            WarnOfUnusedDates(table, likely[dated]);
        return [.. times.Order()];
    }

    /// <summary>Whether the nodes come round again for each of a column's cells, as they do for each time.</summary>
    public static bool Cycles(TextTable table, IReadOnlyList<string[]> rows, int node, int column, IEnumerable<int> times)
    {
        int Distinct(int i) => rows.DistinctBy(row => row[i]).Count();
        return Distinct(node) > 1 && Distinct(node) < rows.Count && 2 * Distinct(node) * Distinct(column) <= 3 * rows.Count
            && Clashes(rows, [node, column, .. times]) == 0 && !rows.Any(row => table.Numbers.IsFraction(row[column]));
    }

    private static void AddUnnamed(TextTable table, int node, List<int> times, List<int> candidates)
    {
        string[][] rows = [.. table.Sample.Skip(1)];
        if (times.Count == 0 && node == 1 && candidates.Contains(0) && table.Repeats(0) && Clashes(rows, [0, 1]) == 0)
        {
            times.Add(0);
        }
        else if (candidates.FindIndex(i => Cycles(table, rows, node, i, times)) is >= 0 and int found)
        {
            table.File.Warn(
                $"the column {InputFile.Quote(table.FirstRow[candidates[found]])} was taken as "
                + $"{(times.Count > 0 ? "a part of " : "")}the time, since the nodes repeat with it. "
                + "If it is not, pass --time-column with the right column, or with none.");
            times.Add(candidates[found]);
        }
    }

    // A date that differs from node to node, where each is listed once, is more often when a sensor was installed or last read.
    private static void WarnOfUnusedDates(TextTable table, int column) =>
        table.File.Warn(
            $"the dates in {InputFile.Quote(table.FirstRow[column])} were not taken as the time, since no node repeats with "
            + "them. If they are the time, name the column with --time-column.");

    /// <summary>How many rows repeat an earlier one in all of some columns.</summary>
    private static int Clashes(IReadOnlyList<string[]> rows, int[] columns) =>
        rows.Count - rows.DistinctBy(row => string.Join('\n', columns.Select(column => row[column]))).Count();
}
