using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;
using QuikGraph;

namespace GraphFields;

/// <summary>
/// An immutable, simple, undirected graph in compressed rows. Every vector and matrix of the library follows the order of
/// <see cref="Vertices"/>. QuikGraph's algorithms run on it; an edge's tag is its weight.
/// </summary>
public sealed class FieldGraph<TVertex> : IUndirectedGraph<TVertex, SEquatableTaggedEdge<TVertex, double>>
    where TVertex : notnull
{
    private readonly Lazy<double[]> weights;

    internal FieldGraph(Topology topology, VertexIndex<TVertex> index)
    {
        (Topology, Index) = (topology, index);
        weights = new(() => topology.Weights(topology.DefaultWeighting));
    }

    /// <summary>The vertices, in the order that vectors use.</summary>
    public IReadOnlyList<TVertex> Vertices => Index;

    /// <inheritdoc/>
    public int VertexCount => Topology.VertexCount;

    /// <inheritdoc/>
    public IEnumerable<SEquatableTaggedEdge<TVertex, double>> Edges =>
        Topology.Edges().Select(edge => EdgeAt(edge.Source, edge.Entry));

    /// <inheritdoc/>
    public int EdgeCount => Topology.EdgeCount;

    /// <summary>The number of connected components, isolated vertices included.</summary>
    public int ComponentCount => Topology.ComponentCount;

    /// <summary>The number of vertices without an edge.</summary>
    public int IsolatedCount => Enumerable.Range(0, VertexCount).Count(vertex => Topology.Degree(vertex) == 0);

    /// <summary>The names of the numbers that the edges carry, for an <see cref="EdgeWeighting"/>.</summary>
    public IReadOnlyList<string> EdgeColumns => Topology.Columns.Names;

    /// <summary>What was dropped and merged when the graph was made.</summary>
    public GraphRepairs Repairs => Topology.Repairs;

    bool IGraph<TVertex, SEquatableTaggedEdge<TVertex, double>>.IsDirected => false;

    bool IGraph<TVertex, SEquatableTaggedEdge<TVertex, double>>.AllowParallelEdges => false;

    bool IVertexSet<TVertex>.IsVerticesEmpty => false;

    IEnumerable<TVertex> IVertexSet<TVertex>.Vertices => Index;

    bool IEdgeSet<TVertex, SEquatableTaggedEdge<TVertex, double>>.IsEdgesEmpty => EdgeCount == 0;

    EdgeEqualityComparer<TVertex> IImplicitUndirectedGraph<TVertex, SEquatableTaggedEdge<TVertex, double>>.EdgeEqualityComparer =>
        EdgeExtensions.UndirectedVertexEquality;

    internal Topology Topology { get; }

    internal VertexIndex<TVertex> Index { get; }

    internal VertexOrder Order => field ??= new VertexOrder<TVertex>(this);

    /// <summary>The vertex's position in <see cref="Vertices"/>.</summary>
    /// <exception cref="VertexNotFoundException">The graph lacks it.</exception>
    public int IndexOf(TVertex vertex) =>
        Find(vertex) is >= 0 and int index
            ? index
            : throw new VertexNotFoundException($"The vertex \"{vertex}\" is not in the graph.");

    /// <summary>The operator W as a sparse matrix.</summary>
    /// <param name="kind">Which operator.</param>
    /// <param name="weighting">By default the column <c>weight</c>, if there is one.</param>
    public Matrix<double> Operator(GraphOperator kind, EdgeWeighting? weighting = null) =>
        SparseMatrices.ToMathNet(Topology.Pattern, Topology.Operator(kind, weighting ?? Topology.DefaultWeighting).Values());

    /// <inheritdoc/>
    public bool ContainsVertex(TVertex vertex) => Find(vertex) >= 0;

    /// <inheritdoc/>
    public int AdjacentDegree(TVertex vertex) => Topology.Degree(IndexOf(vertex));

    /// <inheritdoc/>
    public IEnumerable<SEquatableTaggedEdge<TVertex, double>> AdjacentEdges(TVertex vertex)
    {
        int row = IndexOf(vertex);
        return Enumerable.Range(0, Topology.Degree(row)).Select(index => NthEdge(row, index));
    }

    /// <inheritdoc/>
    public bool ContainsEdge(TVertex source, TVertex target) => TryGetEdge(source, target, out _);

    /// <inheritdoc/>
    public bool TryGetEdge(TVertex source, TVertex target, out SEquatableTaggedEdge<TVertex, double> edge)
    {
        int row = Find(source), column = Find(target);
        int entry = row < 0 || column < 0 || row == column ? -1 : Topology.Pattern.Find(row, column);
        edge = entry < 0 ? default : EdgeAt(row, entry);
        return entry >= 0;
    }

    bool IEdgeSet<TVertex, SEquatableTaggedEdge<TVertex, double>>.ContainsEdge(SEquatableTaggedEdge<TVertex, double> edge) =>
        ContainsEdge(edge.Source, edge.Target);

    bool IImplicitUndirectedGraph<TVertex, SEquatableTaggedEdge<TVertex, double>>.IsAdjacentEdgesEmpty(TVertex vertex) =>
        AdjacentDegree(vertex) == 0;

    SEquatableTaggedEdge<TVertex, double> IImplicitUndirectedGraph<TVertex, SEquatableTaggedEdge<TVertex, double>>.AdjacentEdge(
        TVertex vertex, int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, AdjacentDegree(vertex));
        return NthEdge(IndexOf(vertex), index);
    }

    private int Find(TVertex vertex) => Index.Find(vertex ?? throw new ArgumentNullException(nameof(vertex)));

    private SEquatableTaggedEdge<TVertex, double> NthEdge(int row, int index)
    {
        int entry = Topology.Pattern.RowStarts[row] + index;
        return EdgeAt(row, Topology.Pattern.Columns[entry] < row ? entry : entry + 1);
    }

    // Both ends must see the same edge, so its source is always the earlier vertex.
    private SEquatableTaggedEdge<TVertex, double> EdgeAt(int row, int entry)
    {
        int column = Topology.Pattern.Columns[entry];
        return new(Index[Math.Min(row, column)], Index[Math.Max(row, column)], weights.Value[entry]);
    }
}
