namespace GraphFields.IO;

/// <summary>A table's shape, and the positions of the columns that matter.</summary>
internal sealed record TableLayout(TableShape Shape, bool HasHeader, int[] Times)
{
    private const string Shapes =
        "Give the table the header node,value or time,node,value, or a column for each node with its id on top.";

    /// <summary>The column of ids, or that of the links' first ends.</summary>
    public int Node { get; init; } = -1;

    /// <summary>The column of the links' second ends, if the table is keyed by link.</summary>
    public int To { get; private init; } = -1;

    /// <summary>Whether <see cref="Node"/> and <see cref="To"/> are a point's coordinates, rather than a link's ends.</summary>
    public bool IsByPlace { get; private init; }

    public int Value { get; init; } = -1;

    /// <summary>A wide table's columns of readings.</summary>
    public int[] Sensors { get; private init; } = [];

    /// <summary>The id that each of <see cref="Sensors"/> stands for.</summary>
    public string[] SensorIds { get; private init; } = [];

    /// <summary>Whether a row's position is its time, so that even a row without readings counts.</summary>
    public bool IsTimedByPosition => Shape == TableShape.Wide && Times.Length == 0;

    public static TableLayout Recognise(TextTable table, VertexFinder finder, DataOptions options)
    {
        if (options.Shape == TableShape.Wide)
            return Wide(table, finder, options);
        if (options.Shape == TableShape.Snapshot)
            options = options with { TimeColumns = options.TimeColumns ?? [] };
        var layout = options.NodeColumn is not null ? Listed(table, table.Column(options.NodeColumn), options)
            : options.Coordinates is { AreIds: true } places ? ByPlace(table, places, options)
            : LinkColumns.Find(table, finder) is var (from, to) ? Linked(table, finder, from, to, options)
            : ByIds(table, finder, options);
        return (options.Shape ?? layout.Shape) == layout.Shape
            ? layout
            : throw table.HeaderError(
                $"this is read as a {layout.Shape.ToString().ToLowerInvariant()} table, which is not the --shape given. "
                + "Name its columns with --node-column and --time-column.");
    }

    private static TableLayout ByPlace(TextTable table, CoordinateColumns places, DataOptions options)
    {
        var (x, y) = places.Find(table.FirstRow) ?? throw table.HeaderError(
            $"the sensors have no ids, so a reading needs their columns {InputFile.Quote(places.X)} and "
            + $"{InputFile.Quote(places.Y)}. Add those, or name the sensors' column of ids \"id\".");
        var keyed = Keyed(table, x, y, row => CoordinateColumns.IdOf(row[x], row[y]), hasHeader: true);
        return Listed(keyed, x, options, y) with { To = y, IsByPlace = true };
    }

    /// <summary>The table with a sample in which the key of two cells stands in the column of the first.</summary>
    private static TextTable Keyed(TextTable table, int first, int second, Func<string[], string> key, bool hasHeader) =>
        table.WithSample(table.Sample.Select((row, i) => i == 0 && hasHeader
            ? row
            : [.. row.Select((cell, column) => column == first ? key(row) : column == second ? "" : cell)]));

    private static TableLayout ByIds(TextTable table, VertexFinder finder, DataOptions options)
    {
        string[] first = table.FirstRow;
        string[] keys = [.. first.Take(20).Select(ColumnNames.Key)];
        int idsOnTop = first.Count(finder.Contains);
        var nodes = new NodeColumn(table, finder, options);
        int? named = nodes.ByName(idsOnTop);
        LinkColumns.Refuse(table, finder, named);
        if (named is not null)
            return Listed(table, named.Value, options);
        if (keys.Contains("row") && (keys.Contains("col") || keys.Contains("column")))
            throw table.HeaderError("this is a raster (row,col,value), with its own lattice. Leave out --graph and --sensors.");
        if (HeaderlessLayout.Find(table, finder, options.Shape) is { } headerless)
            return Unnamed(table, headerless, options);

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
        if (hasNames && table.Width is 2 or 3 && (table.IsTextColumn(0) || first.Skip(1).Any(ColumnNames.IsValue)))
            return Listed(table, 0, options);
        return table.Width > 1 && first.Distinct().Count() == table.Width && !first.Any(table.Numbers.IsFraction)
            ? Wide(table, finder, options)
            : throw table.HeaderError(
                $"neither this row nor any column holds the graph's ids. {Shapes} For a raster, leave out --graph.");
    }

    private static TableLayout Unnamed(TextTable table, TableLayout layout, DataOptions options) =>
        options is { ValueColumn: null, Covariates: [], TimeColumns: null or [] } && SizeColumn.Of(options) is null
            && (options.TimeColumns is null || layout.Times is [])
            ? layout
            : throw table.HeaderError($"there is no header to find columns by. {Shapes}");

    // The time and the readings are found as if each link's id stood in the column of its first end.
    private static TableLayout Linked(TextTable table, VertexFinder finder, int from, int to, DataOptions options)
    {
        string Key(string[] row) => row[from] + LinkColumns.Joint + row[to];
        bool hasHeader = !finder.Contains(Key(table.FirstRow))
            && table.FirstRow.Skip(Math.Min(from, to)).Any(table.Numbers.IsText);
        var keyed = Keyed(table, from, to, Key, hasHeader);
        var layout = hasHeader
            ? Listed(keyed, from, options, to)
            : Unnamed(table, HeaderlessLayout.OfLinks(keyed, from), options);
        return layout with { To = to };
    }

    private static TableLayout Wide(TextTable table, VertexFinder finder, DataOptions options)
    {
        if (options.ValueColumn is not null || options.Covariates.Count > 0 || SizeColumn.Of(options) is not null)
        {
            throw table.HeaderError(
                "this is a wide table, with a column for each node, so it has no column for "
                + $"{SizeColumn.Of(options)?.Flag ?? "--value or --covariates"}. Use a snapshot or a long table.");
        }
        var (times, sensors) = WideColumns.Split(table, finder.Contains, options);
        var skipped = Enumerable.Range(1, table.Width - 1).Except(times).Except(sensors).Select(i => table.FirstRow[i])
            .Where(name => name.Length > 0).ToList();
        if (skipped.Count > 0)
            table.File.Warn($"columns of text were skipped: {ColumnNames.List(skipped)}.");
        return new(TableShape.Wide, true, times) { Sensors = sensors, SensorIds = WideColumns.Ids(table, sensors, finder) };
    }

    private static TableLayout Listed(TextTable table, int node, DataOptions options, int to = -1)
    {
        string[] header = table.FirstRow;
        int Named(string name) => ColumnNames.Find(header, name) is >= 0 and int column && column != node && column != to
            ? column
            : throw table.HeaderError(
                $"there is no column {InputFile.Quote(name)} of numbers. The columns are: {ColumnNames.List(header)}.");

        int[] covariates = [.. options.Covariates.Select(table.Column)];
        if (covariates.Intersect([node, to]).Any())
            throw table.HeaderError($"{InputFile.Quote(header[node])} cannot be both the nodes and a covariate.");
        int[]? times = TimeColumns.Named(table, options);
        var free = Enumerable.Range(0, table.Width).Except([node, to, .. covariates, .. times ?? []]).ToList();
        if (options.Coordinates?.Find(header) is var (x, y))
            free.RemoveAll(i => i == x || i == y);
        int? value = options.ValueColumn is null ? null : Named(options.ValueColumn);
        if (SizeColumn.Of(options) is { } size)
            free.Remove(size.In(table, [node, to, value ?? -1, .. times ?? []]));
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
        };
    }

    private static int DefaultValue(TextTable table, int node, List<int> free)
    {
        string[] header = table.FirstRow;
        if (free.FindIndex(i => ColumnNames.Key(header[i]) == "value") is >= 0 and int exact)
            return free[exact];
        var (from, to) = ColumnNames.FindEnds(header) ?? (-1, -1);
        var candidates = free.FindAll(
            i => !ColumnNames.IsLabel(header[i]) && !ColumnNames.IsTime(header[i]) && i != from && i != to);
        if (candidates.Count == 0 && table.Width == 2 && free.Count == 1 && !table.IsTextColumn(free[0]))
            return free[0];
        if (candidates.Count == 0)
        {
            throw table.HeaderError(
                $"there is no column of readings. The columns are: {ColumnNames.List(header)}. Name one with --value.");
        }

        // A column of words is taken only if there is no other, so that the error names its first bad cell.
        int NameRank(int i) =>
            ColumnNames.IsValue(header[i]) ? 0 : ColumnNames.SuggestsSpeed(header[i]) && !table.IsTextColumn(i) ? 1 : 2;
        (int, bool, bool) Rank(int i) => (NameRank(i), table.IsTextColumn(i), i <= node);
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
