namespace GraphFields;

/// <summary>The measures that a graph's operator W puts on its own spectrum.</summary>
public static class GraphSpectra
{
    /// <summary>
    /// The local measure μ_ij, for which ∫g dμ_ij = g(W)_ij. It is a probability measure if the vertices are the same, and else a
    /// signed one of total mass 0. It uses no random probes.
    /// </summary>
    public static SpectralMeasure LocalMeasure<TVertex>(this FieldGraph<TVertex> graph, TVertex first, TVertex second,
        SpectralOptions? options = null, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        options ??= new();
        int i = graph.IndexOf(first), j = graph.IndexOf(second);
        return new(options.OperatorOn(graph.Topology), options, i == j ? 1 : 0,
            (basis, workers) => ProbeEstimate.Exact(basis.Local(i, j, workers.Cancellation)), cancellation);
    }

    /// <summary>The spectral measure μ of the whole graph: the distribution of W's eigenvalues.</summary>
    public static SpectralMeasure SpectralMeasure<TVertex>(
        this FieldGraph<TVertex> graph, SpectralOptions? options = null, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        return MeanOfLocal(graph.Topology, null, graph.VertexCount, options ?? new(), cancellation);
    }

    /// <summary>
    /// The spectral measure μ of some vertices: the mean of their μ_ii, in the whole graph's W. A vertex that is listed twice
    /// counts once.
    /// </summary>
    public static SpectralMeasure SpectralMeasure<TVertex>(this FieldGraph<TVertex> graph, IEnumerable<TVertex> vertices,
        SpectralOptions? options = null, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(vertices);
        var weights = new double[graph.VertexCount];
        foreach (var vertex in vertices)
            weights[graph.IndexOf(vertex)] = 1;
        int count = weights.AsSpan().Count(1.0);
        return count > 0
            ? MeanOfLocal(graph.Topology, count < weights.Length ? weights : null, count, options ?? new(), cancellation)
            : throw new ArgumentException("A spectral measure needs at least one vertex.", nameof(vertices));
    }

    private static SpectralMeasure MeanOfLocal(
        Topology graph, double[]? weights, int count, SpectralOptions options, CancellationToken cancellation) =>
        new(options.OperatorOn(graph), options, totalMass: 1, (basis, workers) =>
            basis.Diagonal(weights, options.Probes, workers).Map(value => value / count), cancellation);
}
