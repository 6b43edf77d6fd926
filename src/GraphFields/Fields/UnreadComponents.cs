using static System.FormattableString;

namespace GraphFields;

/// <summary>Finds the parts of a graph that no reading tells anything about.</summary>
internal static class UnreadComponents
{
    /// <summary>A warning that counts and locates them, or null if there are none.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="sites">The vertices that are read.</param>
    /// <param name="idOf">Names a vertex.</param>
    /// <param name="estimate">What such a part gets.</param>
    public static string? Warning(
        Topology graph, ReadOnlySpan<int> sites, Func<int, string> idOf, string estimate = "the prior mean and variance")
    {
        if (sites.Length == 0)
            return $"There are no readings, so every vertex gets {estimate}.";
        if (graph.Grid is not null || graph.ComponentCount == 1)
            return null;

        var labels = graph.ComponentLabels;
        var isRead = new bool[graph.ComponentCount];
        foreach (int site in sites)
            isRead[labels[site]] = true;
        int vertices = 0, first = -1;
        for (int vertex = labels.Length - 1; vertex >= 0; vertex--)
        {
            if (!isRead[labels[vertex]])
                (vertices, first) = (vertices + 1, vertex);
        }

        return vertices == 0 ? null :
            Invariant($"There are no readings in {isRead.AsSpan().Count(false)} of the graph's {isRead.Length} components, ")
            + Invariant($"which hold {vertices} of its vertices, such as \"{idOf(first)}\". ")
            + $"They get {estimate}.";
    }
}
