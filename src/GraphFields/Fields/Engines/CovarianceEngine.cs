using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Computes with one covariance K, doing costly work on first use. Disposing of it lets the next engine on the same graph reuse
/// its storage, which a search does; one that is not disposed of is simply collected.
/// </summary>
internal abstract class CovarianceEngine(int size) : IGaussian, IDisposable
{
    /// <summary>
    /// The size up to which the dense engine is quick enough to be used unasked where the sparse one could serve.
    /// </summary>
    public const int QuickDenseSize = 2500;

    private readonly Once<double[]> variances = new();

    public int Size => size;

    public abstract FieldEngine Kind { get; }

    /// <summary>Checks the model, and makes the engine for it.</summary>
    public static CovarianceEngine Create(
        Topology graph, SpectralPart[] parts, MarkovComponent[] precisions, FieldEngine requested, CancellationToken cancellation)
    {
        if (!Enum.IsDefined(requested))
            throw new ArgumentOutOfRangeException(nameof(requested));
        var irrational = Array.Find(parts, part => part.Density.Terms.Any(term => term.Rational(part.Operator) is null));
        if (requested == FieldEngine.Sparse && irrational is not null)
        {
            throw new GraphFieldsException(
                "The sparse engine needs a rational density (car, sar, sma, ar, ma, arma, or matern with a whole nu up to 6), "
                + $"and this {irrational.Density.Name} density is not one. Use the dense or the iterative engine.");
        }

        bool isCirculant = graph.IsTorus && precisions.Length == 0;
        if (requested == FieldEngine.Fourier && !isCirculant)
        {
            throw new GraphFieldsException(
                "The Fourier engine needs a graph that was made as a torus, and no Markov component. Use another engine.");
        }

        bool isIterative = requested == FieldEngine.Iterative || (requested == FieldEngine.Automatic
            && irrational is not null && !isCirculant && graph.VertexCount >= DenseLimit.SlowOrder);
        foreach (var part in parts)
            part.Density.RequirePositive(part.Operator, atEigenvalues: !isIterative, cancellation);
        if (isIterative)
            return new IterativeEngine(graph, parts, precisions, IterativeLimits.Default);

        var kind = requested;
        if (kind == FieldEngine.Automatic)
        {
            bool suitsSparse = irrational is null
                && !(graph.VertexCount <= QuickDenseSize && precisions.Length == 0 && parts.Any(IsNearlySingular));
            kind = suitsSparse ? FieldEngine.Sparse : isCirculant ? FieldEngine.Fourier : FieldEngine.Dense;
        }

        return kind switch
        {
            FieldEngine.Sparse => new SparseEngine(graph, parts, precisions),
            FieldEngine.Fourier => new FourierEngine(graph, parts, IterativeLimits.Default),
            _ => new DenseEngine(graph.VertexCount, parts, precisions),
        };
    }

    public double[] Variances(CancellationToken cancellation) => variances.Get(() => FindVariances(cancellation));

    public virtual double[]? VarianceErrors(CancellationToken cancellation) => null;

    public abstract void Multiply(Span<double> x, CancellationToken cancellation);

    public abstract double[] Sample(NormalStream random, CancellationToken cancellation);

    /// <summary>Prepares to condition on readings at the given sites, of which there is at least one.</summary>
    public abstract Conditional Observe(Sites sites, CancellationToken cancellation);

    /// <summary>Roughly the arithmetic that <see cref="Observe"/> takes on that many sites.</summary>
    public abstract double ObservationCost(int sites, CancellationToken cancellation);

    public virtual void Dispose()
    {
    }

    protected abstract double[] FindVariances(CancellationToken cancellation);

    // A precision loses the field's smoothest, largest part to rounding, where an eigendecomposition loses its least.
    private static bool IsNearlySingular(SpectralPart part) =>
        part.Density.Terms.Any(term => term.Rational(part.Operator)!.SparseCondition(part.Operator) > 1e9);
}
