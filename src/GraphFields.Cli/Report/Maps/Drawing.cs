using System.Numerics;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>A network on a plane.</summary>
/// <param name="Points">Where each vertex lies.</param>
/// <param name="Lines">The roads, once for both directions. A segment has its own vertex at both ends.</param>
internal sealed record Drawing(Vector2[] Points, Drawing.Line[] Lines)
{
    private const double MetresPerDegree = 111_195;

    public bool IsOfSegments { get; init; }

    public bool IsInMetres { get; init; }

    public string? Notice { get; init; }

    public static Drawing Of(GraphFile file, CancellationToken cancellation) =>
        Of(file.Network, file.Graph, file.Segments, cancellation);

    public static Drawing Of(
        RoadNetwork network, FieldGraph<string> graph, IReadOnlyList<Road>? segments, CancellationToken cancellation)
    {
        var nodes = network.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        var links = new Links(
            nodes.Count, [.. network.Roads.Select(road => (nodes[road.Source], nodes[road.Target], road.Length))]);
        int missing = network.Nodes.Count(node => !network.Positions.ContainsKey(node));
        bool isMap = 2 * missing <= nodes.Count && missing < nodes.Count;
        var project = isMap ? Projection(network) : null;
        var places = project is null
            ? GraphLayout.Of(links, cancellation)
            : GraphLayout.Complete(links, [.. network.Nodes.Select(node =>
                network.Positions.TryGetValue(node, out var position) ? project(position) : (Vector2?)null)]);
        Vector2[] Course(Road road) => project is not null && road.Shape.Count > 1
            ? [.. road.Shape.Select(project)]
            : [places[nodes[road.Source]], places[nodes[road.Target]]];

        Line[] lines = segments is null
            ? [.. network.Roads.Select(road => new Line(graph.IndexOf(road.Source), graph.IndexOf(road.Target), Course(road)))
                .DistinctBy(line => (Math.Min(line.From, line.To), Math.Max(line.From, line.To), line.Middle))]
            : [.. segments.Select((road, vertex) => new Line(vertex, vertex, Course(road)))];
        return new(
            segments is null ? [.. graph.Vertices.Select(node => places[nodes[node]])] : [.. lines.Select(line => line.Middle)],
            lines)
        {
            IsOfSegments = segments is not null,
            IsInMetres = isMap && network.InDegrees,
            Notice = !isMap ? $"{(missing < nodes.Count ? "Most nodes have" : "The graph has")} no coordinates, so this is a "
                    + "diagram of its links rather than a map. --nodes FILE gives it some."
                : missing > 0 ? $"There are no coordinates for {PlainText.Count(missing, "node")}: such a node is drawn beside "
                    + "its neighbours, or else below the map."
                : null,
        };
    }

    /// <summary>Puts the origin among the nodes, so that single precision is enough, and turns degrees into metres.</summary>
    private static Func<MapPoint, Vector2> Projection(RoadNetwork network)
    {
        var origin = new MapPoint(network.Positions.Values.First().X, network.Positions.Values.Average(point => point.Y));
        if (!network.InDegrees)
            return point => new((float)(point.X - origin.X), (float)(point.Y - origin.Y));
        double eastward = MetresPerDegree * Math.Cos(double.DegreesToRadians(origin.Y));
        return point =>
            new((float)(eastward * Math.IEEERemainder(point.X - origin.X, 360)), (float)(MetresPerDegree * (point.Y - origin.Y)));
    }

    /// <summary>A course, with both its ends, whose colour runs from one vertex's to another's.</summary>
    public sealed record Line(int From, int To, Vector2[] Course)
    {
        public Vector2 Middle => (Course[(Course.Length - 1) / 2] + Course[Course.Length / 2]) / 2;
    }
}
