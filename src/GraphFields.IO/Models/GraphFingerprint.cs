using System.Globalization;
using static System.FormattableString;
using static GraphFields.BitMixing;

namespace GraphFields.IO;

/// <summary>What identifies a graph, in whatever order a file lists its vertices and edges.</summary>
/// <param name="NodeCount">The number of vertices.</param>
/// <param name="EdgeCount">The number of edges.</param>
/// <param name="IdHash">The sum of the ids' hashes.</param>
/// <param name="EdgeHash">The sum of the edges' hashes.</param>
/// <param name="WeightSums">For each component of the model, a checksum of the weights that it uses; 0 if it uses none.</param>
internal sealed record GraphFingerprint(int NodeCount, int EdgeCount, string IdHash, string EdgeHash, double[] WeightSums)
{
    public static GraphFingerprint Of<TVertex>(FieldGraph<TVertex> graph, IEnumerable<EdgeWeighting> weightings)
        where TVertex : notnull
    {
        var ids = new ulong[graph.VertexCount];
        ulong idHash = 0, edgeHash = 0;
        for (int vertex = 0; vertex < ids.Length; vertex++)
            idHash += ids[vertex] = Hash(graph.Index.IdOf(vertex));
        foreach (var (source, target, _) in graph.Topology.Edges())
            edgeHash += Mix(ids[source] + ids[target]);
        return new(
            graph.VertexCount, graph.EdgeCount, Hex(idHash), Hex(edgeHash),
            [.. weightings.Select(weighting => WeightSum(graph.Topology, ids, weighting))]);
    }

    /// <summary>How another graph's vertices or edges differ from these, as the end of a sentence; or null.</summary>
    public string? StructureDifference(GraphFingerprint other)
    {
        if (NodeCount != other.NodeCount)
            return Invariant($"it was fitted on {NodeCount} nodes, and this graph has {other.NodeCount}");
        if (IdHash != other.IdHash)
            return Invariant($"both have {NodeCount} nodes, but their ids differ");
        if (EdgeCount != other.EdgeCount)
            return Invariant($"it was fitted on {EdgeCount} edges, and this graph has {other.EdgeCount}");
        return EdgeHash == other.EdgeHash ? null : "the nodes are the same, but the edges join different ones";
    }

    /// <summary>Parallel arcs add in the file's order, so each weight may differ in its last bits.</summary>
    public bool SharesWeights(GraphFingerprint other, int component) =>
        Math.Abs(WeightSums[component] - other.WeightSums[component]) <= 1e-9 + (1e-12 * Math.Sqrt(EdgeCount));

    // Logarithms make a relative change count alike on every edge, a factor of each edge's own notices weights that swap places,
    // and fixed point makes the sum independent of its order.
    private static double WeightSum(Topology graph, ulong[] ids, EdgeWeighting weighting)
    {
        const double Unit = 1L << 50;
        if (weighting.Column is null)
            return 0;
        double[] weights = graph.Weights(weighting);
        Int128 sum = 0;
        foreach (var (source, target, entry) in graph.Edges())
        {
            double factor = (long)Mix(ids[source] + ids[target]) / (double)long.MaxValue;
            sum += (long)(Unit * (factor + Math.CopySign(1, factor)) * Math.Max(Math.Log(weights[entry]), -1000));
        }

        return (double)sum / Unit;
    }

    private static string Hex(ulong hash) => hash.ToString("x16", CultureInfo.InvariantCulture);

    // FNV-1a over UTF-16 code units. Saved files depend on this and on Mix, so neither may change.
    private static ulong Hash(string id)
    {
        ulong hash = 0xcbf29ce484222325;
        foreach (char letter in id)
            hash = (hash ^ letter) * 0x100000001b3;
        return Mix(hash);
    }
}
