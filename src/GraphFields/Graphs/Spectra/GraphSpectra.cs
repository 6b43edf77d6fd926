using static System.FormattableString;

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

    /// <summary>The taper that removes the boundary's bias from the periodogram of a part of the graph.</summary>
    /// <param name="graph">The whole graph.</param>
    /// <param name="observed">The observed vertices, in any order.</param>
    /// <param name="hops">P, at least 1: the degree of the density, or of its reciprocal, as a polynomial.</param>
    /// <param name="options">The operator and the weighting. The degree and the probes play no part.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="GraphFieldsException">
    /// A class has no pair of observed vertices, an entry would exceed 2, or the graph is too irregular or dense to class.
    /// </exception>
    public static BoundaryTaper<TVertex> BoundaryTaper<TVertex>(this FieldGraph<TVertex> graph, IEnumerable<TVertex> observed,
        int hops, SpectralOptions? options = null, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(observed);
        int[] vertices = [.. observed.Select(graph.IndexOf).Distinct().Order()];
        if (vertices.Length == 0)
            throw new ArgumentException("A taper needs at least one observed vertex.", nameof(observed));
        var w = (options ??= new()).OperatorOn(graph.Topology);
        return Taper.Find(w, vertices, hops, new(options.Threads, cancellation), out string failure) is { } taper
            ? new(graph, taper)
            : throw new GraphFieldsException(
                Invariant($"There is no taper for P = {hops}: {failure}. ")
                + "It needs a graph that repeats itself, observed on a part that is wide beside P and clear of its edge.");
    }

    private static SpectralMeasure MeanOfLocal(
        Topology graph, double[]? weights, int count, SpectralOptions options, CancellationToken cancellation) =>
        new(options.OperatorOn(graph), options, totalMass: 1, (basis, workers) =>
            basis.Diagonal(weights, options.Probes, workers).Map(value => value / count), cancellation);
}
