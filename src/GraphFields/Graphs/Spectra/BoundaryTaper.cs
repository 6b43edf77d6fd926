namespace GraphFields;

/// <summary>
/// The matrix B of the tapered periodogram Xᵀ(B ⊙ K_n(1/f))X, on the observed vertices G_n of a graph G. Pairs within P hops are
/// classed by their local measure, whose moments are (Wᵏ)_ij. B on a class is its number of pairs in G_n×G over that in G_n×G_n.
/// </summary>
/// <remarks>
/// tr[K_n(f)(B ⊙ K_n(g))] = tr K_n(fg) if f and g are polynomials of degree at most P. One of them may be any function where the
/// pairs of a class agree in all their moments. On all but small graphs only the first moments are compared, at least up to 2P.
/// </remarks>
public sealed class BoundaryTaper<TVertex>
    where TVertex : notnull
{
    private readonly FieldGraph<TVertex> graph;
    private readonly Taper taper;

    internal BoundaryTaper(FieldGraph<TVertex> graph, Taper taper) => (this.graph, this.taper) = (graph, taper);

    /// <summary>The classes with a pair that leaves the observed vertices, and one for all other pairs, where B is 1.</summary>
    public int ClassCount => taper.ClassCount;

    /// <summary>The largest entry of B.</summary>
    public double Largest => taper.Largest;

    /// <summary>B for two observed vertices. It is symmetric, and 1 on the diagonal and beyond P hops.</summary>
    /// <exception cref="ArgumentException">One of the two is not observed.</exception>
    public double Entry(TVertex first, TVertex second) => taper.Entry(graph.IndexOf(first), graph.IndexOf(second));
}
