using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Coordinates for measures on W's spectrum, and for functions of it, such that an integral is the dot product of the two.
/// </summary>
internal abstract class SpectralBasis
{
    /// <summary>From λ_min to λ_max.</summary>
    public abstract Interval Interval { get; }

    /// <summary>The points inside the spectrum at which a band may end, ascending, and as close as can be told apart.</summary>
    public abstract double[] Cuts();

    /// <summary>The coordinates of a function.</summary>
    public abstract double[] Function(Func<double, double> function);

    /// <summary>The coordinates of the indicator of (lower, upper]. Bands that meet add up, and none is negative.</summary>
    public double[] Band(double lower, double upper) => [.. Step(upper).Zip(Step(lower), (to, from) => to - from)];

    /// <summary>The coordinates of μ_ij.</summary>
    public abstract double[] Local(int first, int second, CancellationToken cancellation);

    /// <summary>The coordinates of Σ weight_i μ_ii. Null weights are all 1.</summary>
    public abstract ProbeEstimate Diagonal(double[]? weights, int probes, Workers workers);

    /// <summary>For each vector x in turn, the coordinates of the measure whose integral of g is xᵀg(W)x.</summary>
    public IEnumerable<double[]> Squares(IEnumerable<(int[] Vertices, double[] Values)> vectors, Workers workers) =>
        vectors.Chunk(64).SelectMany(batch => SquaresOfBatch(batch, workers));

    protected abstract double[][] SquaresOfBatch((int[] Vertices, double[] Values)[] vectors, Workers workers);

    /// <summary>The indicator of the points up to x, except that it is zero if x is λ_min.</summary>
    protected abstract double[] Step(double x);
}
