using NetTopologySuite.Geometries;

namespace GraphFields.IO;

/// <summary>Takes the lines out of NetTopologySuite's geometries.</summary>
internal static class NtsLines
{
    public static IEnumerable<MapPoint[]> Of(Geometry? geometry) => geometry switch
    {
        LineString { NumPoints: > 1 } line => [Array.ConvertAll(line.Coordinates, point => new MapPoint(point.X, point.Y))],
        GeometryCollection parts => parts.Geometries.SelectMany(Of),
        _ => [],
    };
}
