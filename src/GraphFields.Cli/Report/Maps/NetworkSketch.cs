using System.Numerics;
using System.Text.Json.Nodes;

namespace GraphFields.Cli;

/// <summary>
/// Packs a drawing into half of a page. It gives up the roads' bends first, then the roads, then some vertices.
/// </summary>
internal static class NetworkSketch
{
    private const long Room = 10_000_000;
    private const int LongestId = 120;

    // The sizes in base64 of a point, and of a line with its two ends.
    private const int PointBytes = 11, LineBytes = 16 + (2 * PointBytes);

    public static Sketch Of(Drawing drawing, IReadOnlyList<string> ids)
    {
        List<string> notices = drawing.Notice is null ? [] : [drawing.Notice];
        int[] vertices = [.. Enumerable.Range(0, ids.Count)];
        long VertexBytes() => vertices.Sum(vertex => PointBytes + PageData.MostBytes(Id(vertex)));
        string Id(int vertex) => PageData.Shortened(ids[vertex], LongestId);

        var lines = drawing.Lines;
        long spare = Room - VertexBytes() - ((long)LineBytes * lines.Length);
        long bendBytes = PointBytes * lines.Sum(line => line.Course.Length - 2L);
        if (spare < 0)
        {
            lines = [];
            int stride = 1;
            while (VertexBytes() > Room)
                (vertices, stride) = ([.. vertices.Where((_, place) => place % 2 == 0)], 2 * stride);
            notices.Add($"To stay under 20 MB, the map shows {(stride == 1 ? "the nodes" : $"one node in {stride}")} as dots, "
                + "without the links.");
        }
        else if (bendBytes > spare)
        {
            long stride = (bendBytes / (spare + 1)) + 1;
            lines = Array.ConvertAll(lines, line => line with
            {
                Course = [.. line.Course.Where((_, place) => place % stride == 0 || place == line.Course.Length - 1)],
            });
            notices.Add($"To stay under 20 MB, the roads keep one bend in {stride}.");
        }

        Vector2[] courses = [.. lines.SelectMany(line => line.Course)];
        JsonObject json = new()
        {
            ["ids"] = PageData.Texts(vertices.Select(Id)),
            ["points"] = PageData.Bytes(Array.ConvertAll(vertices, vertex => drawing.Points[vertex])),
            ["lines"] = PageData.Bytes<int>([.. lines.SelectMany(line => (int[])[line.From, line.To, line.Course.Length])]),
            ["courses"] = PageData.Bytes(courses),
            ["ofSegments"] = drawing.IsOfSegments,
            ["inMetres"] = drawing.IsInMetres,
        };
        return new(vertices, json, VertexBytes() + (16L * lines.Length) + ((long)PointBytes * courses.Length), notices);
    }
}
