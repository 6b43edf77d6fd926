using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A sparse matrix on a graph's vertices.</summary>
/// <param name="Structure">Its structure.</param>
/// <param name="Values">Its values.</param>
/// <param name="Hops">Set if the structure is the graph's own for that many hops, and so is shared.</param>
internal sealed record GraphMatrix(SparseStructure Structure, double[] Values, int? Hops)
{
    public SparsePattern Pattern => Structure.Pattern;

    public static GraphMatrix Of(OperatorMatrix w, Polynomial p) =>
        new(w.Graph.Hops[p.Degree], w.Polynomial(p, p.Degree), p.Degree);

    public GraphMatrix Times(GraphMatrix other, Topology graph)
    {
        var structure = Hops + other.Hops is { } hops
            ? graph.Hops[hops]
            : new SparseStructure(SparsePatterns.Product(Pattern, other.Pattern));
        return new(structure, SparseMatrices.Product(Pattern, Values, other.Pattern, other.Values, structure.Pattern),
            Hops + other.Hops);
    }

    /// <summary>A copy with its rows and its columns multiplied by the given factors; null leaves them.</summary>
    public GraphMatrix Scaled(double[]? rows, double[]? columns)
    {
        if (rows is null && columns is null)
            return this;
        double[] values = [.. Values];
        SparseMatrices.Scale(Pattern, values, rows, columns);
        return this with { Values = values };
    }
}

/// <summary>
/// One independent term of a field, as G u with a sparse, symmetric G and a latent u whose precision Q is sparse.
/// </summary>
internal abstract class SparseBlock : IDisposable
{
    /// <summary>Whether G is the identity, so that Q is the term's own precision.</summary>
    public abstract bool IsMarkov { get; }

    /// <summary>Q.</summary>
    public abstract GraphMatrix Precision();

    /// <summary>G.</summary>
    public abstract GraphMatrix Loading();

    /// <summary>log det Q.</summary>
    public abstract double LogDeterminant(CancellationToken cancellation);

    /// <summary>The diagonal of G Q⁻¹ G, as a new array.</summary>
    public abstract double[] Variances(CancellationToken cancellation);

    /// <summary>Replaces x by G Q⁻¹ G x.</summary>
    public abstract void Multiply(Span<double> x, CancellationToken cancellation);

    /// <summary>Turns white noise into a draw of the term.</summary>
    public abstract void Colour(Span<double> z, CancellationToken cancellation);

    public abstract void Dispose();
}
