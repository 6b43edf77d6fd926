namespace GraphFields.IO;

/// <summary>Which of a table's columns hold a point's id and its two coordinates.</summary>
internal sealed record PointColumns(int Id, int X, int Y, Axes Axes, bool HasHeader)
{
    private static readonly (string[] X, string[] Y, Axes Axes)[] Names =
    [
        (["longitude", "lon", "lng", "long"], ["latitude", "lat"], Axes.Degrees),
        (["x", "xcoord", "xcoordinate", "easting", "east"], ["y", "ycoord", "ycoordinate", "northing", "north"], Axes.Named),
    ];

    private static readonly string[] SensorWords = ["sensor", "detector", "station", "site"];
    private static readonly string[] NodeWords = ["node", "vertex", "osm"];

    public bool HasIds => Id >= 0;

    public static PointColumns Recognise(TextTable table, string noun, bool needsIds = true)
    {
        string[] header = table.FirstRow;
        foreach (var (xNames, yNames, axes) in Names)
        {
            if ((Find(header, xNames), Find(header, yNames)) is ( >= 0 and int x, >= 0 and int y) && x != y)
            {
                int id = needsIds ? IdColumn(table, noun, x, y, hasHeader: true) : OptionalIdColumn(table, noun, x, y);
                return new(id, x, y, axes, HasHeader: true);
            }
        }

        // Coordinates stand side by side. They are the numbers with fractions, and otherwise those that follow the id.
        var sample = table.Sample.Count > 1 ? table.Sample.Skip(1).ToList() : table.Sample;
        int Count(int column, Func<string, bool> test) => sample.Count(row => test(row[column]));
        bool IsNumeric(int column) => Count(column, table.Numbers.IsNumber) > Count(column, table.Numbers.IsText);
        bool HasFractions(int column) => Count(column, table.Numbers.IsFraction) > 0;
        int first = Enumerable.Range(0, table.Width - 1).Where(i => IsNumeric(i) && IsNumeric(i + 1))
            .OrderByDescending(i => (HasFractions(i) && HasFractions(i + 1), i > 0)).FirstOrDefault(-1);
        if (first < 0)
        {
            throw table.HeaderError(
                $"a {noun} needs an id and two coordinates, and this row has: {ColumnNames.List(header)}. "
                + "Give columns named id,lat,lon or id,x,y.");
        }

        // Whole numbers before fractions are ids. It is the next column that is amiss, and its cells will say how.
        if (first == 0 && table.Width > 2 && !HasFractions(0) && HasFractions(1))
            first = 1;

        // Pandas heads unnamed columns with their numbers.
        bool hasHeader = (table.Numbers.IsText(header[first]) && table.Numbers.IsText(header[first + 1]))
            || (header is ["0", "1", "2"] or ["", "0", "1", "2"] && HasFractions(first));
        return new(IdColumn(table, noun, first, first + 1, hasHeader), first, first + 1, Axes.Unnamed, hasHeader);
    }

    /// <summary>How surely a name is that of the id; 0 if nothing suggests it.</summary>
    public static int IdRank(string name, string noun) => ColumnNames.Key(name) switch
    {
        var key when (noun == "node" ? NodeWords : SensorWords).Any(word => key == word + "id") => 6,
        var key when (noun == "node" ? NodeWords : SensorWords).Contains(key) => 5,
        "id" => 4,
        "fid" or "gid" or "objectid" => 1,
        var key when ColumnNames.IsNode(name) || key.EndsWith("id", StringComparison.Ordinal) => 3,
        "name" or "ref" or "code" or "label" => 2,
        _ => 0,
    };

    // A whole name wins over a word of one, as in "Latitude (deg)" or "POINT_X". R's X for row names comes before a real x.
    public static int Find(string[] header, string[] names) =>
        Array.FindLastIndex(header, name => names.Contains(ColumnNames.Key(name))) is >= 0 and int whole
            ? whole
            : Array.FindIndex(header, name => name.ToLowerInvariant().Split([' ', '_', '.', '(', '[']).Any(names.Contains));

    /// <summary>The column of ids, or −1. In x,y,rainfall the third column must not be taken for one.</summary>
    private static int OptionalIdColumn(TextTable table, string noun, int x, int y)
    {
        string[] header = table.FirstRow;
        if (table.Width == 2)
            return -1;
        int best = IdColumn(table, noun, x, y, hasHeader: true);
        if (IdRank(header[best], noun) > 0)
            return best;

        bool NamesPlaces(int column) => table.Sample.Skip(1).GroupBy(row => row[column])
            .All(rows => rows.Key.Length > 0 && rows.DistinctBy(row => (row[x], row[y])).Count() == 1);
        bool IsLabel(int column) =>
            table.IsTextColumn(column) || (column < Math.Min(x, y) && !table.Below(column).Any(table.Numbers.IsFraction));
        return Enumerable.Range(0, table.Width).Except([x, y])
            .Where(i => !ColumnNames.IsTime(header[i]) && !ColumnNames.IsValue(header[i]) && IsLabel(i) && NamesPlaces(i))
            .OrderBy(i => ColumnNames.IsRowName(header[i])).FirstOrDefault(-1);
    }

    private static int IdColumn(TextTable table, string noun, int x, int y, bool hasHeader)
    {
        int Rank(int column) => !hasHeader ? 0
            : ColumnNames.IsRowName(table.FirstRow[column]) ? -1
            : IdRank(table.FirstRow[column], noun);
        int id = Enumerable.Range(0, table.Width).Where(i => i != x && i != y).OrderByDescending(Rank).FirstOrDefault(-1);
        return id >= 0
            ? id
            : throw table.HeaderError($"a {noun} needs an id beside its two coordinates. Add a column named id.");
    }
}
