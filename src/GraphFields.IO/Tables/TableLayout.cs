namespace GraphFields.IO;

internal enum TableShape
{
    Snapshot,
    Wide,
    Long,
}

/// <summary>A table's shape, and the positions of the columns that matter.</summary>
internal sealed record TableLayout(TableShape Shape, bool HasHeader, int[] Times)
{
    private const string Shapes =
        "Give the table the header node,value or time,node,value, or a column for each node with its id on top.";

    public int Node { get; private init; } = -1;

    public int Value { get; private init; } = -1;

    public int[] Covariates { get; private init; } = [];

    /// <summary>A wide table's columns of readings.</summary>
    public int[] Sensors { get; private init; } = [];

    public static TableLayout Recognise(TextTable table, VertexFinder finder, DataOptions options)
    {
        string[] first = table.FirstRow;
        string[] keys = [.. first.Take(20).Select(ColumnNames.Key)];
        int idsOnTop = first.Count(finder.Contains);
        var named = Enumerable.Range(0, keys.Length).Where(
            i => ColumnNames.IsNode(first[i]) && !finder.Contains(first[i])).ToList();
        if (named.Count > 0 && (idsOnTop < 2 || named.Exists(column => IdShare(table, finder, column) > 0.5)))
        {
            // An "id" beside a "node" is more often the row's own number, whether or not such vertices exist.
            int node = named.MaxBy(column => IdShare(table, finder, column) - (keys[column] == "id" ? 0.9 : 0));
            return Listed(table, node, options);
        }

        if (keys.Contains("row") && (keys.Contains("col") || keys.Contains("column")))
        {
            throw table.HeaderError(
                "rasters (row,col,value) are not supported. On lattice:RxC, write node,value with node = row·C + column.");
        }
        if (ColumnNames.FindEnds(first[..keys.Length]) is not null)
            throw table.HeaderError("this is an edge list, not a table of readings. Are --graph and --data the right way round?");
        if (Headerless(table, finder, idsOnTop) is { } headerless)
        {
            return options.ValueColumn is null && options.Covariates.Count == 0
                ? headerless
                : throw table.HeaderError($"there is no header to find columns by. {Shapes}");
        }

        bool isSeries = table.Width == 2 && first[0].Length == 0 && first[1] == "0" && IdShare(table, finder, 0) > 0.5;
        if (idsOnTop > 0 && !isSeries && !first.Any(cell => table.Numbers.IsFraction(cell) && !finder.Contains(cell)))
            return Wide(table, finder, options);

        int[] candidates =
            [.. Enumerable.Range(0, keys.Length).Where(i => !ColumnNames.IsTime(first[i]) && !ColumnNames.IsValue(first[i]))];
        bool hasNames = isSeries || !first.Any(table.Numbers.IsNumber);
        int[] holdIds =
            [.. candidates.Where(column => hasNames && IdShare(table, finder, column) > 0.5 && CouldListNodes(table, column))];

        // Row numbers can pass for ids, so a named column of them comes first, unless it is the only one left for the readings.
        if (holdIds.Length > 0)
        {
            return Listed(
                table, holdIds is [0, 1, ..] && ColumnNames.IsRowName(first[0]) && table.Width > 2 ? 1 : holdIds[0], options);
        }
        if (ColumnNames.IsTime(first[0]) || (first[0].Length == 0 && table.Width > 2))
            return table.Width == 3 && table.IsTextColumn(1) ? Listed(table, 1, options) : Wide(table, finder, options);
        if (hasNames && table.Width > 1 && table.IsTextColumn(0) && table.Width <= 3)
            return Listed(table, 0, options);
        return table.Width > 1 && first.Distinct().Count() == table.Width && !first.Any(table.Numbers.IsFraction)
            ? Wide(table, finder, options)
            : throw table.HeaderError(
                $"neither this row nor any column holds the graph's ids, and rasters are not supported. {Shapes}");
    }

    private static double IdShare(TextTable table, VertexFinder finder, int column) =>
        (double)table.Below(column).Count(finder.Contains) / Math.Max(1, table.Sample.Count - 1);

    // A wide table's whole readings can pass for a numbered graph's ids. But a long table's times repeat, and a
    // snapshot's ids do not.
    private static bool CouldListNodes(TextTable table, int column)
    {
        int time = Array.FindIndex(table.FirstRow, ColumnNames.IsTime);
        return table.IsTextColumn(column) || (time >= 0 ? Repeats(table, time) : column <= 1 && !Repeats(table, column));
    }

    private static bool Repeats(TextTable table, int column) => table.Below(column).Distinct().Count() < table.Sample.Count - 1;

    private static TableLayout? Headerless(TextTable table, VertexFinder finder, int idsOnTop)
    {
        string[] first = table.FirstRow;
        if (table.Width is not (2 or 3) || table.Numbers.IsText(first[^1]) || first[0].Length == 0
            || ColumnNames.IsTime(first[0]))
            return null;
        bool HoldsIds(int column) => 2 * table.Sample.Count(row => finder.Contains(row[column])) > table.Sample.Count;
        bool isSnapshot = HoldsIds(0), isLong = table.Width == 3 && HoldsIds(1);
        if (!isSnapshot && !isLong)
            return null;

        // Whole readings on a numbered graph look like ids. A column of many ids that are all different is hardly readings.
        bool isPlainlyIds = table.Sample.Count >= 5 && table.Sample.DistinctBy(row => row[0]).Count() == table.Sample.Count
            && table.Width == 2;
        if ((isSnapshot && isLong) || (idsOnTop == table.Width && !isPlainlyIds && !table.IsTextColumn(0)))
            throw table.HeaderError($"without a header, ids cannot be told from readings here. {Shapes}");
        if (idsOnTop == table.Width)
        {
            table.File.Warn(
                table.FirstLine,
                    "this row was read as a node and its reading. If it names the nodes of a wide table, add a time column.");
        }
        return isLong
            ? new(TableShape.Long, false, [0]) { Node = 1, Value = 2 }
            : new(TableShape.Snapshot, false, []) { Node = 0, Value = 1 };
    }

    private static TableLayout Wide(TextTable table, VertexFinder finder, DataOptions options)
    {
        if (options.ValueColumn is not null || options.Covariates.Count > 0)
        {
            throw table.HeaderError(
                "this is a wide table, with a column for each node, so it has no column for --value or --covariates. "
                + "Use a snapshot or a long table.");
        }
        var (times, sensors) = WideColumns.Split(table, finder.Contains);
        var skipped = Enumerable.Range(1, table.Width - 1).Except(times).Except(sensors).Select(i => table.FirstRow[i])
            .Where(name => name.Length > 0).ToList();
        if (skipped.Count > 0)
            table.File.Warn($"columns of text were skipped: {ColumnNames.List(skipped)}.");
        return new(TableShape.Wide, true, times) { Sensors = sensors };
    }

    private static TableLayout Listed(TextTable table, int node, DataOptions options)
    {
        string[] header = table.FirstRow;
        int Named(string name) => ColumnNames.Find(header, name) is >= 0 and int column && column != node
            ? column
            : throw table.HeaderError(
                $"there is no column {InputFile.Quote(name)} of numbers. The columns are: {ColumnNames.List(header)}.");

        int[] covariates = [.. options.Covariates.Select(Named)];
        var free = Enumerable.Range(0, table.Width).Where(i => i != node && !covariates.Contains(i)).ToList();
        int value = options.ValueColumn is null ? DefaultValue(table, node, free) : Named(options.ValueColumn);
        if (covariates.Contains(value))
            throw table.HeaderError($"{InputFile.Quote(header[value])} cannot be both the readings and a covariate.");
        int[] times = [.. free.Where(i => i != value && ColumnNames.IsTime(header[i]))];

        if (times.Length == 0 && node == 1 && value != 0 && free.Contains(0) && StartsWithTimes(table))
            times = [0];
        return new(
            times.Length > 0 ? TableShape.Long : TableShape.Snapshot, true, times)
        { Node = node, Value = value, Covariates = covariates };
    }

    // Under any name, a first column is a time if it holds dates, or if it repeats and the nodes beside it come round again.
    private static bool StartsWithTimes(TextTable table) =>
        table.Below(0).All(LooksLikeDate)
        || (Repeats(table, 0) && Repeats(table, 1)
            && table.Sample.DistinctBy(row => $"{row[0]}\n{row[1]}").Count() == table.Sample.Count);

    private static bool LooksLikeDate(string cell) =>
        cell is [>= '0' and <= '9', ..] && (cell.Contains(':') || cell.Count(letter => letter is '-' or '/' or '.') >= 2);

    private static int DefaultValue(TextTable table, int node, List<int> free)
    {
        string[] header = table.FirstRow;
        if (free.FindIndex(i => ColumnNames.Key(header[i]) == "value") is >= 0 and int exact)
            return free[exact];
        var candidates = free.FindAll(i => !ColumnNames.IsLabel(header[i]) && !ColumnNames.IsTime(header[i]));
        if (candidates.Count == 0 && table.Width == 2 && free.Count == 1 && !table.IsTextColumn(free[0]))
            return free[0];
        if (candidates.Count == 0)
        {
            throw table.HeaderError(
                $"there is no column of readings. The columns are: {ColumnNames.List(header)}. Name one with --value.");
        }

        // A column of words is taken only if there is no other, so that the error names its first bad cell.
        int Rank(int i) => (ColumnNames.IsValue(header[i]) ? 0 : 4) + (table.IsTextColumn(i) ? 2 : 0) + (i > node ? 0 : 1);
        int value = candidates.MinBy(Rank);
        var others = candidates.FindAll(i => i != value && !table.IsTextColumn(i));
        if (others.Count > 0)
        {
            table.File.Warn(
                $"the readings are the column {InputFile.Quote(header[value])}. "
                + $"For another ({ColumnNames.List(others.Select(i => header[i]))}), pass --value.");
        }
        return value;
    }
}
