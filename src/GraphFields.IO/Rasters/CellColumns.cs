namespace GraphFields.IO;

/// <summary>The columns of a table that has a line for each cell of a raster.</summary>
/// <param name="Row">The column of row numbers, or of y coordinates.</param>
/// <param name="Column">The column of column numbers, or of x coordinates.</param>
/// <param name="Value">The column of readings.</param>
internal sealed record CellColumns(int Row, int Column, int Value)
{
    private static readonly (string Row, string Column)[] Indices =
    [
        ("row", "col"), ("row", "column"), ("rows", "cols"), ("rows", "columns"), ("rowindex", "colindex"),
        ("rowindex", "columnindex"), ("rowid", "colid"), ("r", "c"), ("i", "j"), ("var1", "var2"),
    ];

    private static readonly (string Row, string Column)[] Coordinates =
        [("y", "x"), ("northing", "easting"), ("lat", "lon"), ("lat", "long"), ("lat", "lng"), ("latitude", "longitude")];

    public bool HasHeader { get; private init; }

    public bool AreCoordinates { get; private init; }

    /// <summary>The columns that together tell one replicate from another.</summary>
    public int[] Replicate { get; private init; } = [];

    /// <summary>The columns; null if the table is of another kind. On a given graph, a column of node ids wins.</summary>
    public static CellColumns? Recognise(TextTable table, DataOptions options, bool hasGraph)
    {
        string[] names = table.FirstRow, keys = Array.ConvertAll(names, ColumnNames.Key);
        if (hasGraph && names.Any(ColumnNames.IsNode))
            return null;
        foreach (var pair in Indices.Concat(Coordinates))
        {
            if (Array.IndexOf(keys, pair.Row) is >= 0 and int row && Array.IndexOf(keys, pair.Column) is >= 0 and int column)
                return Named(table, options, row, column) with { AreCoordinates = Coordinates.Contains(pair) };
        }

        if (hasGraph)
            return null;
        bool isXyz = IsXyz(table);
        if (!isXyz && !IsUnnamed(table))
            return null;
        RasterSource.RequireNoColumns(table.File, options);
        table.File.Warn(
            $"the three columns were taken for {(isXyz ? "x, y" : "row, col")} and value. "
            + "If they are a matrix, head them V1, V2 and V3.");
        return isXyz ? new(1, 0, 2) { AreCoordinates = true } : new(0, 1, 2);
    }

    private static CellColumns Named(TextTable table, DataOptions options, int row, int column)
    {
        string[] names = table.FirstRow;
        int? named = options.ValueColumn is { } asked ? table.Column(asked) : null;
        int[] covariates = [.. SideColumns.Within(table, options).Covariates.Select(table.Column)];
        int size = SizeColumn.Of(options)?.In(table, [row, column, named ?? -1]) ?? -1;
        int[] free = [.. Enumerable.Range(0, names.Length).Except([row, column, named ?? -1, size, .. covariates])];
        int[] replicate = options.TimeColumns is { } times
            ? [.. times.Select(table.Column)]
            : [.. free.Where(at => ColumnNames.IsTime(names[at]) || ColumnNames.Key(names[at]) is "draw" or "layer" or "band")];
        int[] numeric = [.. free.Except(replicate).Where(at => !table.IsTextColumn(at) && !ColumnNames.IsLabel(names[at])
            && !ColumnNames.IsNode(names[at]) && ColumnNames.Key(names[at]) is not ("x" or "y"))];

        // R calls a raster's only layer "layer".
        if (named is null && numeric.Length == 0 && options.TimeColumns is null && replicate is [int only])
            (numeric, replicate) = ([only], []);
        int value = named ?? numeric.Where(at => ColumnNames.IsValue(names[at])).Concat(numeric).FirstOrDefault(-1);
        if (value < 0)
            throw table.HeaderError($"no column holds readings. Name one with --value: {ColumnNames.List(names)}.");
        if (named is null && numeric.Length > 1 && !ColumnNames.IsValue(names[value]))
            table.File.Warn($"the readings are taken from {InputFile.Quote(names[value])}. For another column, pass --value.");
        return new(row, column, value) { HasHeader = true, Replicate = replicate };
    }

    // As GDAL writes it: distinct places on an even grid, line by line. Whole steps of 1 are left to be rows and columns.
    private static bool IsXyz(TextTable table)
    {
        if (table.Width != 3 || table.Sample.Count < 4)
            return false;
        double[] Column(int at) => [.. table.Sample.Select(row =>
            table.Numbers.Read(row[at], out double value) == CellKind.Number ? value : double.NaN)];
        double[] x = Column(0), y = Column(1);
        return x.Concat(y).All(value => Math.Abs(value) < 1e15) && x.Zip(y).Distinct().Count() == x.Length
            && 2 * Math.Min(x.Distinct().Count(), y.Distinct().Count()) <= x.Length
            && (CellAxis.OfCoordinates(x), CellAxis.OfCoordinates(y)) is ({ } across, { } up)
            && across.Count * up.Count <= CellTable.SparsestCoordinates * x.Length
            && (!x.Concat(y).All(double.IsInteger) || ((across.Step > 1 || across.Count == 1) && (up.Step > 1 || up.Count == 1)));
    }

    // Two columns of whole numbers that name each cell once. A matrix of counts could do that too, but would not fill their
    // range.
    private static bool IsUnnamed(TextTable table)
    {
        if (table.Width != 3 || table.Sample.Count < 4 || table.Sample.Any(row => !IsWhole(row[0]) || !IsWhole(row[1])))
            return false;
        int count = table.Sample.Count;
        int rows = table.Sample.DistinctBy(row => row[0]).Count(), columns = table.Sample.DistinctBy(row => row[1]).Count();
        return table.Sample.DistinctBy(row => (row[0], row[1])).Count() == count
            && (rows * columns <= 2 * count || (!table.IsWhole && table.Below(2).Any(table.Numbers.IsFraction)));

        bool IsWhole(string cell) => table.Numbers.IsNumber(cell) && !table.Numbers.IsFraction(cell);
    }
}
