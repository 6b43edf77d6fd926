namespace GraphFields;

/// <summary>Nested sets of vertices, and their boundaries. Every edge is one hop, whatever its weight.</summary>
public static class HopBalls
{
    /// <summary>
    /// The vertices within <paramref name="radius"/> hops of the centre, nearest first: each ball begins with the smaller ones.
    /// </summary>
    public static IReadOnlyList<TVertex> Ball<TVertex>(this FieldGraph<TVertex> graph, TVertex centre, int radius)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentOutOfRangeException.ThrowIfNegative(radius);
        List<int> ball = [graph.IndexOf(centre)];
        HashSet<int> reached = [.. ball];
        for (int hops = 0, next = 0; hops < radius && next < ball.Count; hops++)
        {
            for (int end = ball.Count; next < end; next++)
                ball.AddRange(Around(graph.Topology, ball[next]).Where(reached.Add));
        }

        return ball.ConvertAll(vertex => graph.Vertices[vertex]).AsReadOnly();
    }

    /// <summary>δ, the number of vertices in the set that have a neighbour outside it.</summary>
    public static int BoundarySize<TVertex>(this FieldGraph<TVertex> graph, IEnumerable<TVertex> vertices)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(vertices);
        HashSet<int> inside = [.. vertices.Select(graph.IndexOf)];
        return inside.Count(vertex => !Around(graph.Topology, vertex).All(inside.Contains));
    }

    /// <summary>A vertex and its neighbours.</summary>
    private static ArraySegment<int> Around(Topology graph, int vertex) =>
        new(graph.Pattern.Columns, graph.Pattern.RowStarts[vertex], graph.Degree(vertex) + 1);
}
