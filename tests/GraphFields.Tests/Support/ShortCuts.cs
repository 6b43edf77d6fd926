using QuikGraph;

namespace GraphFields.Tests;

/// <summary>Simulated graphs whose sparse factors fill in.</summary>
internal static class ShortCuts
{
    /// <summary>A ring on which each vertex links to the next two, with a share of the links led anywhere instead.</summary>
    public static FieldGraph<int> SmallWorld(int size, double rewired)
    {
        var random = new Random(1);
        return From(from vertex in Enumerable.Range(0, size)
                    from step in Enumerable.Range(1, 2)
                    let offset = random.NextDouble() < rewired ? random.Next(1, size) : step
                    select new Edge<int>(vertex, (vertex + offset) % size));
    }

    public static FieldGraph<int> Star(int leaves) => From(Enumerable.Range(1, leaves).Select(leaf => new Edge<int>(0, leaf)));

    private static FieldGraph<int> From(IEnumerable<Edge<int>> edges) =>
        FieldGraph.From(edges.ToAdjacencyGraph<int, Edge<int>>());
}
