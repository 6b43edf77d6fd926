namespace GraphFields.Cli;

/// <summary>A graph as a layout sees it: each node's neighbours, and how far away each should be drawn, typically 1.</summary>
internal sealed class Links
{
    /// <summary>A link is drawn within this factor of the median, so that none vanishes and none takes the whole page.</summary>
    private const double Spread = 5;

    public Links(int count, (int Source, int Target, double Length)[] edges)
    {
        double[] known = [.. edges.Select(edge => edge.Length).Where(length => length > 0 && double.IsFinite(length)).Order()];
        Around = [.. Enumerable.Range(0, count).Select(_ => new List<(int, float)>())];
        foreach (var (source, target, length) in edges.Where(edge => edge.Source != edge.Target))
        {
            float drawn = known.Length > 0 && length >= 0
                ? (float)Math.Clamp(length / known[known.Length / 2], 1 / Spread, Spread)
                : 1;
            Around[source].Add((target, drawn));
            Around[target].Add((source, drawn));
        }
    }

    private Links(List<(int, float)>[] around) => Around = around;

    public List<(int Node, float Length)>[] Around { get; }

    public int Count => Around.Length;

    /// <summary>The connected parts, each with its nodes numbered afresh in the order given.</summary>
    public IEnumerable<(List<int> Nodes, Links Links)> Components()
    {
        var places = new int[Count];
        Array.Fill(places, -1);
        for (int first = 0; first < Count; first++)
        {
            if (places[first] >= 0)
                continue;
            List<int> nodes = [first];
            places[first] = 0;
            for (int next = 0; next < nodes.Count; next++)
            {
                foreach (var (node, _) in Around[nodes[next]])
                {
                    if (places[node] >= 0)
                        continue;
                    places[node] = nodes.Count;
                    nodes.Add(node);
                }
            }

            yield return (nodes, new([.. nodes.Select(node => Around[node].ConvertAll(to => (places[to.Node], to.Length)))]));
        }
    }

    /// <summary>The length of the shortest path to every node.</summary>
    public float[] DistancesFrom(int source)
    {
        var distances = new float[Count];
        Array.Fill(distances, float.PositiveInfinity);
        var pending = new PriorityQueue<int, float>([(source, distances[source] = 0)]);
        while (pending.TryDequeue(out int node, out float distance))
        {
            if (distance > distances[node])
                continue;
            foreach (var (next, length) in Around[node])
            {
                if (distance + length < distances[next])
                    pending.Enqueue(next, distances[next] = distance + length);
            }
        }

        return distances;
    }
}
