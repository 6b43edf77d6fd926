using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Makes the nearest-neighbour graph of a file of points.</summary>
internal static class PointGraph
{
    public static GraphFile Read(string path, int? asked, CancellationToken cancellation)
    {
        var list = PointList.Read(path, "sensor", cancellation, needsIds: false);
        var (inDegrees, isSwapped) = Settle(list);
        OrderedDictionary<string, MapPoint> positions = new(
            list.Points.Select(point => isSwapped ? new(point.Key, PointList.Swapped(point.Value)) : point),
            StringComparer.Ordinal);
        int neighbours = asked ?? FieldGraph.DefaultNeighbours(positions.Count);
        var graph = list.File.Make(() => FieldGraph.FromPoints(positions, neighbours, inDegrees, cancellation));

        // The links are there to be drawn. Nobody can drive along them, so as roads they have no length, and give no route.
        RoadNetwork Links() =>
            new(graph.Edges.Select(edge => new Road(edge.Source, edge.Target)), graph.Vertices, positions, inDegrees);
        string format = Invariant($"{neighbours} nearest neighbour{(neighbours == 1 ? "" : "s")} ")
            + (inDegrees ? "on the globe" : "in the plane");
        return new(graph, format, list.File.Warnings, makeRoads: () => (Links(), []))
        {
            IsMeasured = true,
            LeftOut = list.Unplaced.ToHashSet(),
            Coordinates = list.Columns,
        };
    }

    /// <summary>Whether the coordinates are degrees, and latitude first. There is no map to check them against.</summary>
    private static (bool InDegrees, bool IsSwapped) Settle(PointList list)
    {
        var points = list.Points.Values;
        var swapped = points.Select(PointList.Swapped);
        if (list.Axes == Axes.Degrees)
        {
            if (points.All(CoordinateSystem.FitsDegrees))
                return (true, false);
            if (!swapped.All(MapDistance.FitsDegrees) || points.Any(CoordinateSystem.FitsDegrees))
            {
                string[] strays = [.. list.Points.Keys.Where(id => !CoordinateSystem.FitsDegrees(list.Points[id]))];
                throw list.File.Error(
                    $"{PointList.Listed(strays)} must have a latitude within 90 degrees and a longitude within 180. "
                    + "Correct that, or name the columns x and y.");
            }

            list.File.Warn("latitude and longitude are swapped in the whole file. They were read the other way round.");
            return (true, true);
        }

        if (GeoJsonPoints.Recognises(list.File))
            return (points.All(CoordinateSystem.FitsDegrees), false);
        bool fits = CoordinateSystem.SuggestDegrees(points);
        bool fitsSwapped = list.Axes == Axes.Unnamed && CoordinateSystem.SuggestDegrees(swapped);
        if (list.Columns is { ArePlanar: true } || !(fits || fitsSwapped))
            return (false, false);
        if (fits && fitsSwapped)
        {
            throw list.File.Error(
                "the coordinates look like degrees, and nothing says which is the latitude. "
                + "Give the file a header: id,lat,lon or id,lon,lat, or id,easting,northing if they are planar.");
        }

        list.File.Warn(
            $"the coordinates were taken for degrees, {(fits ? "longitude" : "latitude")} first. "
            + "Name the columns lon and lat to say so, or easting and northing if they are planar.");
        return (true, fitsSwapped);
    }
}
