namespace GraphFields;

/// <summary>For each vertex, the nearest of some sources, where an edge is as long as the inverse of its weight.</summary>
/// <param name="Owners">Its source's place among the sources. It means nothing where the distance is infinite.</param>
/// <param name="Distances">How far that is.</param>
internal sealed record NearestSources(int[] Owners, double[] Distances)
{
    /// <summary>Dijkstra's algorithm, from all the sources at once.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="sources">The sources' vertices.</param>
    /// <param name="weights">A weight for each entry of the graph's pattern.</param>
    public static NearestSources Of(Topology graph, ReadOnlySpan<int> sources, double[] weights)
    {
        var (owners, distances) = (new int[graph.VertexCount], new double[graph.VertexCount]);
        Array.Fill(distances, double.PositiveInfinity);
        var pending = new PriorityQueue<int, double>();
        for (int index = 0; index < sources.Length; index++)
        {
            (owners[sources[index]], distances[sources[index]]) = (index, 0);
            pending.Enqueue(sources[index], 0);
        }

        while (pending.TryDequeue(out int vertex, out double distance))
        {
            if (distance != distances[vertex])
                continue;
            for (int entry = graph.Pattern.RowStarts[vertex]; entry < graph.Pattern.RowStarts[vertex + 1]; entry++)
            {
                int next = graph.Pattern.Columns[entry];
                if (distance + (1 / weights[entry]) is var further && further < distances[next])
                {
                    (owners[next], distances[next]) = (owners[vertex], further);
                    pending.Enqueue(next, further);
                }
            }
        }

        return new(owners, distances);
    }

    /// <summary>The place among the sources of a vertex's nearest; null if none can be reached.</summary>
    public int? OwnerOf(int vertex) => double.IsFinite(Distances[vertex]) ? Owners[vertex] : null;
}
