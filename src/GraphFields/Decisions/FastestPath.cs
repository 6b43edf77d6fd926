using QuikGraph;
using QuikGraph.Algorithms;
using Arc = QuikGraph.TaggedEdge<int, int>;

namespace GraphFields;

/// <summary>Runs QuikGraph's Dijkstra on the directions in which a network's roads may be driven.</summary>
internal static class FastestPath
{
    /// <summary>Each road that is taken and the node that it leads to, as positions in the network.</summary>
    public static (int Road, int Node)[] Find(
        RoadNetwork network, string from, string to, Func<int, double> seconds, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        var (start, end) = (Node(network, from), Node(network, to));
        if (start == end)
            return [];

        var arcs = new AdjacencyGraph<int, Arc>(allowParallelEdges: true, network.Nodes.Count);
        arcs.AddVertexRange(Enumerable.Range(0, network.Nodes.Count));
        foreach (var (i, road) in network.Roads.Index().Where(road => road.Item.Source != road.Item.Target))
        {
            if (double.IsNaN(road.Length))
            {
                throw new GraphFieldsException(
                    $"A route needs every road's length, and that from \"{road.Source}\" to \"{road.Target}\" has none. "
                    + "Give it one.");
            }

            var (source, target) = network.Ends[i];
            arcs.AddEdge(new(source, target, i));
            if (!road.IsOneWay)
                arcs.AddEdge(new(target, source, i));
        }

        double Cost(Arc arc)
        {
            cancellation.ThrowIfCancellationRequested();
            return seconds(arc.Tag);
        }

        // QuikGraph swallows a cancellation, and returns the paths that it has so far.
        var paths = arcs.ShortestPathsDijkstra(Cost, start);
        cancellation.ThrowIfCancellationRequested();
        if (paths(end, out var path))
            return [.. path.Select(arc => (arc.Tag, arc.Target))];
        var parts = network.Graph.Topology.ComponentLabels;
        throw new GraphFieldsException($"There is no route from \"{from}\" to \"{to}\": " + (parts[start] == parts[end]
            ? "every way between them goes against a one-way road. Try the other carriageway, or check the roads' directions."
            : "they are in parts of the network that no road joins. Choose other nodes, or add the missing roads."));
    }

    private static int Node(RoadNetwork network, string id) => network.Find(id) is >= 0 and int node
        ? node
        : throw new GraphFieldsException($"The node \"{id}\" is not in the network. Name one of its nodes.");
}
