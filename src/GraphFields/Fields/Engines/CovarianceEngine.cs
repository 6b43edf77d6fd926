using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Computes with one covariance K, doing costly work on first use. Disposing of it lets the next engine on the same graph reuse
/// its storage, which a search does; one that is not disposed of is simply collected.
/// </summary>
internal abstract class CovarianceEngine(int size) : IGaussian, IDisposable
{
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

        int hops = irrational is null && parts.Length > 0 ? parts.Max(part => part.Hops) : GraphCost.UsualHops;
        var cost = new GraphCost(graph, hops, cancellation);

        // A Markov component is factored whatever the engine.
        bool CannotFactor() => precisions.Length == 0 && !cost.FactorsForAField;
        var kind = requested != FieldEngine.Automatic ? requested
            : irrational is null && !CannotFactor() ? FieldEngine.Sparse
            : isCirculant ? FieldEngine.Fourier
            : cost.AllowsEigenvectors ? FieldEngine.Dense : FieldEngine.Iterative;
        foreach (var part in parts)
            part.Density.RequirePositive(part.Operator, atEigenvalues: kind != FieldEngine.Iterative, cancellation);
        if (requested == FieldEngine.Automatic && kind == FieldEngine.Sparse && cost.HasQuickEigenvectors
            && precisions.Length == 0 && parts.Any(IsNearlySingular))
            kind = cost.EngineWithoutFactor();

        // A density that is not rational has no precision to solve with, and gains from a nearby model of even one hop.
        IterativeLimits Limits() => !CannotFactor() ? IterativeLimits.Default : IterativeLimits.WithoutFactors with
        {
            NearbyOrder = irrational is not null && new GraphCost(graph, hops: 1, cancellation).FactorsForAField ? 1 : 0,
        };
        return kind switch
        {
            FieldEngine.Sparse => new SparseEngine(graph, parts, precisions),
            FieldEngine.Fourier => new FourierEngine(graph, parts, Limits()),
            FieldEngine.Iterative => new IterativeEngine(graph, parts, precisions, Limits()),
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
