using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads the .co file beside a DIMACS graph: a line <c>v node x y</c> for each node.</summary>
internal static class DimacsCoordinates
{
    /// <summary>Every node's position, or none.</summary>
    public static (Dictionary<string, MapPoint> Positions, bool InDegrees) Beside(
        InputFile file, FieldGraph<string> graph, CancellationToken cancellation)
    {
        // The challenge's graphs of times share the coordinates of its graphs of distances.
        string stem = Companions.Stem(file);
        if (Companions.Find(file, $"{stem}.co", $"{stem.Replace("-t.", "-d.", StringComparison.Ordinal)}.co") is not { } path)
            return ([], false);
        try
        {
            var points = Read(new InputFile(path), graph.VertexCount, cancellation);

            // Road graphs have millionths of a degree. The generated ones have a plane that starts at zero.
            var scaled = Array.ConvertAll(points, point => new MapPoint(point.X / 1e6, point.Y / 1e6));
            if (scaled.All(MapDistance.FitsDegrees) && scaled.All(point => Math.Abs(point.X) + Math.Abs(point.Y) > 5))
                points = scaled;
            return (graph.Vertices.Zip(points).ToDictionary(), CoordinateSystem.SuggestDegrees(points));
        }
        catch (GraphFieldsException failure)
        {
            file.Warn($"its coordinates were left out. {failure.Message}");
            return ([], false);
        }
    }

    private static MapPoint[] Read(InputFile file, int nodes, CancellationToken cancellation)
    {
        var points = new MapPoint[nodes];
        Array.Fill(points, new(double.NaN, double.NaN));
        using var lines = new WordLines(file, DimacsReader.CommentMarks + "pP", cancellation);
        while (lines.Read())
        {
            lines.Numbers.Read(lines[2], out double x);
            lines.Numbers.Read(lines[3], out double y);
            if (lines[0] is not ("v" or "V") || !CoordinateSystem.IsSound(new(x, y)))
                throw lines.Error("this line should be \"v node x y\".");
            points[lines.Node(1, nodes)] = new(x, y);
        }

        return Array.FindIndex(points, point => double.IsNaN(point.X)) is >= 0 and int lacking
            ? throw file.Error(Invariant($"node {lacking + 1} has no line. The file may be cut short."))
            : points;
    }
}
