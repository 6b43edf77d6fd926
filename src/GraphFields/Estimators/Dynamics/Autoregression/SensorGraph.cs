namespace GraphFields;

/// <summary>
/// The graph among the sensors. Each unread vertex joins its nearest sensor, and two sensors are neighbours if their parts touch,
/// with the conductance of the best path between them. If every vertex is a sensor, it is the graph itself.
/// </summary>
internal static class SensorGraph
{
    /// <summary>A hub keeps only its strongest edges, since the dynamics couple all the neighbours of a sensor.</summary>
    private const int MaxDegree = 48;

    public static Topology Of(Topology graph, int[] sensors, EdgeWeighting weighting)
    {
        double[] weights = graph.Weights(weighting);
        var (owners, distances) = NearestSources.Of(graph, sensors, weights);
        Dictionary<(int, int), double> links = [];
        foreach (var (source, target, entry) in graph.Edges())
        {
            double conductance = 1 / (distances[source] + (1 / weights[entry]) + distances[target]);
            var pair = (Math.Min(owners[source], owners[target]), Math.Max(owners[source], owners[target]));
            if (conductance > 0 && owners[source] != owners[target])
                links[pair] = Math.Max(links.GetValueOrDefault(pair), conductance);
        }

        var builder = new TopologyBuilder([Topology.WeightColumn]);
        var degrees = new int[sensors.Length];
        foreach (var ((source, target), conductance) in links.OrderByDescending(link => link.Value))
        {
            if (degrees[source] == MaxDegree || degrees[target] == MaxDegree)
                continue;
            (degrees[source], degrees[target]) = (degrees[source] + 1, degrees[target] + 1);
            builder.Add(source, target, conductance);
        }

        return builder.Build(sensors.Length, directed: false);
    }

    /// <summary>
    /// Up to that many vertices in the order of their hops from the seeds, the seeds included, among those allowed.
    /// </summary>
    public static List<int> Around(Topology graph, IEnumerable<int> seeds, int count, Predicate<int>? isAllowed = null)
    {
        List<int> reached = [.. seeds];
        HashSet<int> seen = [.. reached];
        for (int next = 0; next < reached.Count; next++)
        {
            foreach (int neighbour in graph.Pattern.Row(reached[next]))
            {
                if (reached.Count < count && isAllowed?.Invoke(neighbour) != false && seen.Add(neighbour))
                    reached.Add(neighbour);
            }
        }

        return reached;
    }
}
