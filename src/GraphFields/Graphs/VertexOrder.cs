namespace GraphFields;

/// <summary>The vertices that the positions in some table stand for, so that the table can be used on another graph.</summary>
internal abstract class VertexOrder
{
    /// <summary>
    /// For each of these vertices, its position in the graph or −1; null if positions carry over as they are. They also do where
    /// the graph is this one with its vertices renamed.
    /// </summary>
    public abstract int[]? PositionsIn<TOther>(FieldGraph<TOther> graph)
        where TOther : notnull;

    public abstract string IdOf(int position);
}

/// <summary>The order of one graph's vertices.</summary>
internal sealed class VertexOrder<TVertex>(FieldGraph<TVertex> own) : VertexOrder
    where TVertex : notnull
{
    public override int[]? PositionsIn<TOther>(FieldGraph<TOther> graph)
    {
        bool areBothNumbered = own.Index is NumberedIds or NumberedVertices && graph.Index is NumberedIds or NumberedVertices;
        if (ReferenceEquals(own.Topology, graph.Topology) || (areBothNumbered && own.VertexCount == graph.VertexCount))
            return null;
        int[] positions = graph.Index is VertexIndex<TVertex> alike ? [.. own.Index.Select(alike.Find)] : ByText(graph);
        bool isRenamed = positions.Contains(-1) && HasSameEdges(graph.Topology.Pattern);
        bool isInOrder = own.VertexCount == graph.VertexCount && positions.SequenceEqual(Enumerable.Range(0, positions.Length));
        return isRenamed || isInOrder ? null : positions;
    }

    public override string IdOf(int position) => own.Index.IdOf(position);

    /// <summary>
    /// Vertices of different types, such as a file's ids and a lattice's numbers, are matched as they are written.
    /// </summary>
    private int[] ByText<TOther>(FieldGraph<TOther> graph)
        where TOther : notnull
    {
        Dictionary<string, int> positions = [];
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            if (!positions.TryAdd(graph.Index.IdOf(vertex), vertex))
                positions[graph.Index.IdOf(vertex)] = -1;
        }

        return [.. Enumerable.Range(0, own.VertexCount).Select(vertex => positions.GetValueOrDefault(IdOf(vertex), -1))];
    }

    private bool HasSameEdges(Numerics.SparsePattern other) =>
        own.Topology.Pattern.RowStarts.AsSpan().SequenceEqual(other.RowStarts)
        && own.Topology.Pattern.Columns.AsSpan(0, other.EntryCount).SequenceEqual(other.Columns.AsSpan(0, other.EntryCount));
}
