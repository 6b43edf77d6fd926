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

    /// <summary>The id that each of <see cref="Sensors"/> stands for.</summary>
    public string[] SensorIds { get; private init; } = [];

    /// <summary>Whether a row's position is its time, so that even a row without readings counts.</summary>
    public bool IsTimedByPosition => Shape == TableShape.Wide && Times.Length == 0;

    public static TableLayout Recognise(TextTable table, VertexFinder finder, DataOptions options)
    {
        if (options.NodeColumn is not null)
            return Listed(table, table.Column(options.NodeColumn), options);
        string[] first = table.FirstRow;
        string[] keys = [.. first.Take(20).Select(ColumnNames.Key)];
        int idsOnTop = first.Count(finder.Contains);
        var nodes = new NodeColumn(table, finder, options);
        if (nodes.ByName(idsOnTop) is int named)
            return Listed(table, named, options);

        if (keys.Contains("row") && (keys.Contains("col") || keys.Contains("column")))
        {
            throw table.HeaderError(
                "rasters (row,col,value) are not supported. On lattice:RxC, write node,value with node = row·C + column.");
        }
        if (ColumnNames.FindEnds(first[..keys.Length]) is not null)
            throw table.HeaderError("this is an edge list, not a table of readings. Are --graph and --data the right way round?");
        if (Headerless(table, finder, idsOnTop) is { } headerless)
        {
            return options.ValueColumn is null && options.Covariates.Count == 0 && options.TimeColumns is null
                ? headerless
                : throw table.HeaderError($"there is no header to find columns by. {Shapes}");
        }

        bool isSeries = table.Width == 2 && first[0].Length == 0 && first[1] == "0" && nodes.HoldsIds(0);
        if (idsOnTop > 0 && !isSeries && !first.Any(cell => table.Numbers.IsFraction(cell) && !finder.Contains(cell)))
            return Wide(table, finder, options);

        if (options.ValueColumn is null && WideColumns.AreNamedByR(table))
            return Wide(table, finder, options);

        bool hasNames = isSeries || !first.Any(table.Numbers.IsNumber);
        if (hasNames && nodes.ByCells() is int node)
            return Listed(table, node, options);
        if (ColumnNames.IsTime(first[0]) || (first[0].Length == 0 && table.Width > 2))
            return table.Width == 3 && table.IsTextColumn(1) ? Listed(table, 1, options) : Wide(table, finder, options);
        if (hasNames && table.Width > 1 && table.IsTextColumn(0) && table.Width <= 3)
            return Listed(table, 0, options);
        return table.Width > 1 && first.Distinct().Count() == table.Width && !first.Any(table.Numbers.IsFraction)
            ? Wide(table, finder, options)
            : throw table.HeaderError(
                $"neither this row nor any column holds the graph's ids, and rasters are not supported. {Shapes}");
    }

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
        if (isLong)
            return new(TableShape.Long, false, [0]) { Node = 1, Value = 2 };
        bool hasTimes = table.Width == 3 && HasTimesSecond(table);
        if (table.Width == 3 && !Dates.Fill(table, 1))
        {
            table.File.Warn(hasTimes
                ? "there is no header, and the columns were read as node,time,value. If they are not, add a header."
                : "there is no header, so column 2 was read as the readings, and column 3 skipped. To change that, add one.");
        }
        return hasTimes
            ? new(TableShape.Long, false, [1]) { Node = 0, Value = 2 }
            : new(TableShape.Snapshot, false, []) { Node = 0, Value = 1 };
    }

    // A sample may end within the first time, or within the first node.
    private static bool HasTimesSecond(TextTable table) =>
        Dates.Fill(table, 1) || TimeColumns.Cycles(table, table.Sample, node: 0, column: 1, [])
        || (!table.IsWhole && table.Below(1).Distinct().Count() == 1 && table.Below(2).Distinct().Count() > 1)
        || (table.Repeats(0) && WideColumns.IsEvenlySpaced(table, 1));

    private static TableLayout Wide(TextTable table, VertexFinder finder, DataOptions options)
    {
        if (options.ValueColumn is not null || options.Covariates.Count > 0)
        {
            throw table.HeaderError(
                "this is a wide table, with a column for each node, so it has no column for --value or --covariates. "
                + "Use a snapshot or a long table.");
        }
        var (times, sensors) = WideColumns.Split(table, finder.Contains, options);
        var skipped = Enumerable.Range(1, table.Width - 1).Except(times).Except(sensors).Select(i => table.FirstRow[i])
            .Where(name => name.Length > 0).ToList();
        if (skipped.Count > 0)
            table.File.Warn($"columns of text were skipped: {ColumnNames.List(skipped)}.");
        return new(TableShape.Wide, true, times) { Sensors = sensors, SensorIds = WideColumns.Ids(table, sensors, finder) };
    }

    private static TableLayout Listed(TextTable table, int node, DataOptions options)
    {
        string[] header = table.FirstRow;
        int Named(string name) => ColumnNames.Find(header, name) is >= 0 and int column && column != node
            ? column
            : throw table.HeaderError(
                $"there is no column {InputFile.Quote(name)} of numbers. The columns are: {ColumnNames.List(header)}.");

        int[] covariates = [.. options.Covariates.Select(Named)];
        int[]? times = TimeColumns.Named(table, options);
        var free = Enumerable.Range(0, table.Width).Except([node, .. covariates, .. times ?? []]).ToList();
        int? value = options.ValueColumn is null ? null : Named(options.ValueColumn);
        if (value is int chosen && covariates.Contains(chosen))
            throw table.HeaderError($"{InputFile.Quote(header[chosen])} cannot be both the readings and a covariate.");
        if (times?.FirstOrDefault(i => i == node || i == value, -1) is >= 0 and int twice)
            throw table.HeaderError($"{InputFile.Quote(header[twice])} cannot be both the time and the nodes or the readings.");

        var unclaimed = free.FindAll(i => i != value && !ColumnNames.IsValue(header[i]));
        times ??= TimeColumns.Find(table, node, unclaimed, hasValue: unclaimed.Count < free.Count);
        value ??= DefaultValue(table, node, [.. free.Except(times)]);
        return new(times.Length > 0 ? TableShape.Long : TableShape.Snapshot, true, times)
        {
            Node = node,
            Value = value.Value,
            Covariates = covariates,
        };
    }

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
        var others = candidates.FindAll(i => i != value && !table.IsTextColumn(i) && !(i < node && table.CountsRows(i)));
        if (others.Count > 0)
        {
            table.File.Warn(
                $"the readings are the column {InputFile.Quote(header[value])}. "
                + $"For another ({ColumnNames.List(others.Select(i => header[i]))}), pass --value.");
        }
        return value;
    }
}
