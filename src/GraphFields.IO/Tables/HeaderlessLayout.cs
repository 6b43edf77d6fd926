using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Recognises a snapshot or a long table that has no header, by where its ids are.</summary>
internal static class HeaderlessLayout
{
    /// <summary>The layout, or null if the first row is a header.</summary>
    public static TableLayout? Find(TextTable table, VertexFinder finder, TableShape? shape)
    {
        string[] first = table.FirstRow;
        if (table.Width is not (2 or 3) || table.Numbers.IsText(first[^1]) || first[0].Length == 0
            || ColumnNames.IsTime(first[0]))
            return null;
        bool HoldsIds(int column) => 2 * table.Sample.Count(row => finder.Contains(row[column])) > table.Sample.Count;
        bool idsAreFirst = HoldsIds(0), idsAreSecond = table.Width == 3 && HoldsIds(1);
        if (shape == TableShape.Snapshot)
            return Columns(node: 0, value: 1);
        if (shape == TableShape.Long && table.Width == 3)
            return idsAreFirst && !idsAreSecond ? Columns(node: 0, value: 2, time: 1) : Columns(node: 1, value: 2, time: 0);
        if (!idsAreFirst && !idsAreSecond)
            return null;

        // Whole readings on a numbered graph look like ids. A column of many ids that are all different is hardly readings.
        bool isAllIds = first.All(finder.Contains);
        bool isPlainlyIds = table.Sample.Count >= 5 && table.Sample.DistinctBy(row => row[0]).Count() == table.Sample.Count
            && table.Width == 2;
        if ((idsAreFirst && idsAreSecond) || (isAllIds && !isPlainlyIds && !table.IsTextColumn(0)))
        {
            throw table.HeaderError(
                "without a header, ids cannot be told from readings here. Pass --shape snapshot for node,value, --shape long "
                + "for time,node,value, or --shape wide if this row names the nodes.");
        }

        if (isAllIds)
        {
            table.File.Warn(
                table.FirstLine, "this row was read as a node and its reading. If it names the nodes, pass --shape wide.");
        }

        return idsAreSecond ? Columns(node: 1, value: 2, time: 0) : AfterNodes(table, node: 0, next: 1);
    }

    /// <summary>The layout of a table whose first row already has a link, in the sample's column of nodes.</summary>
    public static TableLayout OfLinks(TextTable table, int from) => from == 0
        ? AfterNodes(table, node: 0, next: 2)
        : new(TableShape.Long, false, [.. Enumerable.Range(0, from)]) { Node = from, Value = from + 2 };

    private static TableLayout Columns(int node, int value, int? time = null) =>
        new(time is null ? TableShape.Snapshot : TableShape.Long, false, time is int column ? [column] : [])
        {
            Node = node,
            Value = value,
        };

    private static TableLayout AfterNodes(TextTable table, int node, int next)
    {
        if (table.Width == next + 1)
            return Columns(node, next);
        bool hasTimes = IsTime(table, node, next);
        if (!Dates.Fill(table, next))
        {
            table.File.Warn(hasTimes
                ? "there is no header, and the columns were read as node,time,value. If they are not, add a header."
                : Invariant($"there is no header, so column {next + 1} was read as the readings, and no later one. ")
                    + "To change that, add one.");
        }

        return hasTimes ? Columns(node, next + 1, time: next) : Columns(node, next);
    }

    // A sample may end within the first time, or within the first node.
    private static bool IsTime(TextTable table, int node, int column) =>
        Dates.Fill(table, column) || TimeColumns.Cycles(table, table.Sample, node, column, [])
        || (!table.IsWhole && table.Below(column).Distinct().Count() == 1 && table.Below(column + 1).Distinct().Count() > 1)
        || (table.Repeats(node) && WideColumns.IsEvenlySpaced(table, column));
}
