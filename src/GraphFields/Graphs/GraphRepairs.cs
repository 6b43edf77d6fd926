namespace GraphFields;

/// <summary>What was changed to make a simple undirected graph of the edges given.</summary>
public sealed record GraphRepairs
{
    internal GraphRepairs()
    {
    }

    /// <summary>Edges from a vertex to itself, which were dropped.</summary>
    public int SelfLoops { get; internal init; }

    /// <summary>Edges or arcs that repeat an earlier one. Their weights were added to it.</summary>
    public int ParallelEdges { get; internal init; }

    /// <summary>Pairs of vertices with arcs in both directions. Each became one edge, with the mean of the two weights.</summary>
    public int TwoWayPairs { get; internal init; }
}
