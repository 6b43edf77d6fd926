namespace GraphFields.IO;

/// <summary>Reads a table of sites.</summary>
internal static class SiteReader
{
    private const double MetresInDegree = 111_195;

    private static readonly (string[] X, string[] Y, bool IsDegrees)[] Names =
    [
        (["x", "xcoord", "coordx", "easting", "east"], ["y", "ycoord", "coordy", "northing", "north"], false),
        (["lon", "long", "lng", "longitude"], ["lat", "latitude"], true),
        (["col", "column"], ["row"], false),
    ];

    /// <summary>The sites in the file's order, and their ids if it has any.</summary>
    public static (IdList? Ids, MapPoint[] Sites) Read(TextTable table, CancellationToken cancellation)
    {
        var (hasHeader, id, x, y, isDegrees) = Columns(table);
        var ids = id < 0 ? null : new IdList();
        List<MapPoint> sites = [];
        using var rows = table.Open(hasHeader, cancellation);
        while (table.Next(rows))
        {
            if (table.SkipsAsTotals(rows, Math.Max(id, 0)))
                continue;
            if (ids is not null && (rows[id].IsEmpty || ids.Add(rows[id]) < sites.Count))
                throw rows.Error($"each site needs an id of its own, and {InputFile.Quote(rows[id])} is not.");
            sites.Add(new(SquareTable.Finite(table.Numbers, rows, x), SquareTable.Finite(table.Numbers, rows, y)));
            if (isDegrees && Math.Abs(sites[^1].Y) > 90)
                throw rows.Error(
                    $"a latitude lies within ±90, and {InputFile.Quote(rows[y])} does not. Name plane coordinates x,y.");
        }

        if (sites.Count == 0)
            throw table.File.Error("there is no site below the header.");
        if (isDegrees)
            table.File.Warn("its longitudes and latitudes were laid on a flat map, so distances are in metres.");
        else if (LookLikeDegrees(sites))
            table.File.Warn(
                "its coordinates look like degrees, and were taken as planar. If they are degrees, head them lon and lat.");
        return (ids, isDegrees ? Flattened(sites) : [.. sites]);
    }

    private static (bool HasHeader, int Id, int X, int Y, bool IsDegrees) Columns(TextTable table)
    {
        string[] first = table.FirstRow;
        foreach (var (across, up, isDegrees) in Names)
        {
            var (x, y) = (PointColumns.Find(first, across), PointColumns.Find(first, up));
            if (x < 0 || y < 0 || x == y)
                continue;
            int id = Array.FindIndex(first, name => ColumnNames.IsNode(name) || ColumnNames.Key(name) == "name");
            bool isFirstAnId = x > 0 && y > 0 && !table.Repeats(0) && (ColumnNames.IsRowName(first[0]) || table.IsTextColumn(0));
            return (true, id < 0 && isFirstAnId ? 0 : id, x, y, isDegrees);
        }

        bool hasHeader = table.Numbers.IsText(first[^1]);
        return table.Width == 2 ? (hasHeader, -1, 0, 1, false)
            : table.Width == 3 && !table.Repeats(0) && !table.Below(0).Any(table.Numbers.IsFraction) ? (hasHeader, 0, 1, 2, false)
            : throw table.HeaderError(
                "it is not clear which columns hold the sites. Name them x and y, or lon and lat, and any ids id.");
    }

    // A small patch far from the origin. Planar sites are usually either near it, or beyond any degrees.
    private static bool LookLikeDegrees(List<MapPoint> sites) =>
        (sites.TrueForAll(MapDistance.FitsDegrees) || sites.Select(PointList.Swapped).All(MapDistance.FitsDegrees))
        && sites.Exists(site => !double.IsInteger(site.X))
        && 3 * sites.Max(site => MapDistance.Between(site, sites[0], false)) < double.Hypot(sites[0].X, sites[0].Y);

    private static MapPoint[] Flattened(List<MapPoint> sites)
    {
        double latitude = sites.Average(site => site.Y), shrink = double.CosPi(latitude / 180);
        return [.. sites.Select(site => new MapPoint(
            Math.IEEERemainder(site.X - sites[0].X, 360) * shrink * MetresInDegree, (site.Y - latitude) * MetresInDegree))];
    }
}
