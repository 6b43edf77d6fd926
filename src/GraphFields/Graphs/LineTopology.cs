using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Makes line graphs: a vertex for each edge, joined to the edges that share an end with it.</summary>
internal static class LineTopology
{
    private const double BytesPerEdge = 48, BytesPerValue = 24;

    /// <summary>The line graph of a graph's merged edges, in the order of <see cref="Topology.Edges"/>.</summary>
    public static Topology Of(Topology graph, Func<int, string> idOf)
    {
        var edges = graph.Edges().ToArray();
        double[] Merged(string column)
        {
            double[] sums = graph.Weights(EdgeWeighting.From(column));
            double[]? counts = column == Topology.WeightColumn ? null : graph.Weights(EdgeWeighting.From(column, power: 0));
            return Array.ConvertAll(edges, edge => sums[edge.Entry] / (counts?[edge.Entry] ?? 1));
        }

        var names = graph.Columns.Names;
        return Of(graph.VertexCount, [.. edges.Select(edge => (edge.Source, edge.Target))], names, [.. names.Select(Merged)],
            idOf);
    }

    /// <summary>
    /// Going from one edge's middle to the next crosses half of each. So a column takes the mean of their two values, and the
    /// weight, which is a conductance, their harmonic mean.
    /// </summary>
    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="edges">Each edge's ends.</param>
    /// <param name="names">The columns' names.</param>
    /// <param name="columns">For each column, a value for each edge.</param>
    /// <param name="idOf">Names a node in a message.</param>
    public static Topology Of(
        int nodeCount, (int Source, int Target)[] edges, IReadOnlyList<string> names, double[][] columns, Func<int, string> idOf)
    {
        if (edges.Length == 0)
            throw new GraphFieldsException("A field on the edges needs an edge, and this graph has none. Put it on the nodes.");
        var meeting = new List<int>?[nodeCount];
        foreach (var (edge, (source, target)) in edges.Index())
        {
            (meeting[source] ??= []).Add(edge);
            if (target != source)
                (meeting[target] ??= []).Add(edge);
        }

        RequireRoom(Array.ConvertAll(meeting, list => list?.Count ?? 0), names.Count, idOf);
        var builder = new TopologyBuilder(names);
        bool[] isWeight = [.. names.Select(name => name == Topology.WeightColumn)];
        var values = new double[names.Count];
        foreach (var list in meeting.OfType<List<int>>())
        {
            for (int i = 0; i < list.Count; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    for (int column = 0; column < values.Length; column++)
                    {
                        var (first, second) = (columns[column][list[i]], columns[column][list[j]]);
                        values[column] = isWeight[column] ? 2 / ((1 / first) + (1 / second)) : (first / 2) + (second / 2);
                    }

                    builder.Add(list[j], list[i], values);
                }
            }
        }

        return builder.Build(edges.Length, directed: false);
    }

    private static void RequireRoom(int[] degrees, int columns, Func<int, string> idOf)
    {
        double pairs = degrees.Sum(degree => degree * (degree - 1.0) / 2);
        int most = degrees.Max();
        string wayOut = Invariant($"Every two edges at a node are joined, and \"{idOf(Array.IndexOf(degrees, most))}\" has ")
            + Invariant($"{most:N0}. Remove such hubs, or put the field on the nodes.");
        if (pairs > Topology.MaxEdges)
        {
            throw new GraphFieldsException(
                Invariant($"A graph may have at most {Topology.MaxEdges:N0} edges; the line graph has {pairs:N0}. {wayOut}"));
        }

        MemoryBudget.Require(
            pairs * (BytesPerEdge + (BytesPerValue * columns)), Invariant($"A line graph of {pairs:N0} edges"), wayOut);
    }
}
