namespace GraphFields.IO;

/// <summary>Finds a table's column of nodes. On a numbered graph, row numbers and whole readings can pass for one.</summary>
internal sealed class NodeColumn(TextTable table, VertexFinder finder, DataOptions options)
{
    private const int MaxColumns = 20;

    private readonly string[] header = table.FirstRow;

    private IEnumerable<int> Columns => Enumerable.Range(0, Math.Min(table.Width, MaxColumns));

    private int Time =>
        TimeColumns.Named(table, options)?.FirstOrDefault(-1) ?? Columns.FirstOrDefault(i => TimeColumns.IsLikely(table, i), -1);

    public bool HoldsIds(int column) => IdShare(column) > 0.5;

    /// <summary>The column whose name says that it holds the nodes, if there is one.</summary>
    public int? ByName(int idsOnTop)
    {
        var named = Columns.Where(i => ColumnNames.IsNode(header[i]) && !finder.Contains(header[i])).ToList();
        if (named.Count == 0 || (idsOnTop >= 2 && !named.Exists(HoldsIds)))
            return null;

        // An "id" beside a "node" or a "road" is more often the row's own number, whether or not such vertices exist.
        bool IsId(int column) => ColumnNames.Key(header[column]) == "id";
        int node = named.MaxBy(column => IdShare(column) - (IsId(column) ? 0.9 : 0));
        return IsId(node) && table.CountsRows(node)
            ? Rivals(node).FirstOrDefault(i => ColumnNames.IsRoad(header[i]) || (!HoldsIds(node) && table.IsTextColumn(i)), node)
            : node;
    }

    /// <summary>The column whose cells are the graph's ids, if there is one.</summary>
    public int? ByCells()
    {
        int[] holdIds = [.. Candidates().Where(CouldListNodes)];
        if (holdIds.Length == 0)
            return null;
        int first = holdIds.FirstOrDefault(i => ColumnNames.IsRoad(header[i]), holdIds[0]);
        bool isRowNumber = ColumnNames.IsRowNumber(header[first]);
        if (table.Width == 2 || ColumnNames.IsRoad(header[first])
            || !(table.CountsRows(first) || ColumnNames.IsRowName(header[first])))
            return first;

        var rivals = Rivals(first).Where(i => table.IsTextColumn(i) || !table.Repeats(i) || holdIds.Contains(i)).ToList();
        int node = rivals.FirstOrDefault(first);
        if (isRowNumber ? rivals.Count != 1 && table.CountsRows(first) : rivals.Count > 0)
        {
            string taken = header[node].Length == 0 ? "the unnamed first column" : $"the column {InputFile.Quote(header[node])}";
            table.File.Warn(
                $"the nodes were taken from {taken}, "
                + (node == first ? "though it may only number the rows." : "and not from the one that numbers the rows.")
                + " For another column, pass --node-column.");
        }

        return node;
    }

    private double IdShare(int column) =>
        (double)table.Below(column).Count(finder.Contains) / Math.Max(1, table.Sample.Count - 1);

    private IEnumerable<int> Candidates()
    {
        string?[] taken =
            [options.ValueColumn, SizeColumn.Of(options)?.Name, .. options.Covariates, .. options.TimeColumns ?? []];
        return Columns.Where(i => !ColumnNames.IsTime(header[i]) && !ColumnNames.IsValue(header[i]) && HoldsIds(i)
            && !taken.Contains(header[i], StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>The other columns of ids that would leave one for the readings, those with the most ids first.</summary>
    private IEnumerable<int> Rivals(int counter) => Candidates()
        .Where(i => i != counter && Columns.Any(value => value != i && value != counter && !table.IsTextColumn(value)))
        .Where(i => table.IsTextColumn(i) || !TimeColumns.IsLikely(table, i))
        .OrderByDescending(i => table.Below(i).Where(finder.Contains).Distinct().Count());

    // A wide table's whole readings can pass for a numbered graph's ids. But a long table's times repeat, and a
    // snapshot's ids do not.
    private bool CouldListNodes(int column)
    {
        if (table.IsTextColumn(column) || ColumnNames.IsRoad(header[column]))
            return true;
        return Time is >= 0 and int time && (table.Repeats(time) || ColumnNames.IsTime(header[time]) || time == 0)
            ? column != time && table.Repeats(time)
            : (column <= 1 || header.Any(ColumnNames.IsValue)) && !table.Repeats(column);
    }
}
