using static System.FormattableString;

namespace GraphFields;

/// <summary>Finds the parts of a graph that no reading tells anything about.</summary>
internal static class UnreadComponents
{
    /// <summary>A warning that counts and locates them, or null if there are none.</summary>
    public static string? Warning(Topology graph, int[] sites, Func<int, string> idOf)
    {
        if (sites.Length == 0)
            return "There are no readings, so every vertex gets the prior mean and variance.";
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
            + "They get the prior mean and variance.";
    }
}
