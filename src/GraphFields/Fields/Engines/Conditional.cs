using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A field read at fixed sites, whatever the values. C is the readings' covariance: K at the sites, plus their noise. As a
/// Gaussian, it is the field less its posterior mean.
/// </summary>
internal abstract class Conditional(int size, Sites sites) : IGaussian, IDisposable
{
    private readonly Once<double[]> variances = new();
    private readonly Once<double[]> inverseDiagonal = new();

    public int Size => size;

    /// <summary>What a user should be told if the variances or the diagonal of C⁻¹ are estimates; else null.</summary>
    public virtual string? Warning => null;

    protected Sites Sites => sites;

    /// <summary>log det C.</summary>
    public abstract double LogDeterminant(CancellationToken cancellation);

    /// <summary>The standard error of <see cref="LogDeterminant"/>; 0 if that is exact.</summary>
    public virtual double LogDeterminantError(CancellationToken cancellation) => 0;

    /// <summary>Replaces each column y, which has a value for each site, by C⁻¹y.</summary>
    public abstract void Solve(Span<double> y, int columns);

    /// <summary>As above. Only an iterative solve is long enough to heed the token.</summary>
    public virtual void CancellableSolve(Span<double> y, int columns, CancellationToken cancellation) => Solve(y, columns);

    /// <summary>The posterior mean at every vertex, given a value for each site.</summary>
    public abstract double[] Predict(ReadOnlySpan<double> y);

    /// <summary>As above. Only an iterative solve is long enough to heed the token.</summary>
    public virtual double[] CancellablePredict(ReadOnlySpan<double> y, CancellationToken cancellation) => Predict(y);

    /// <summary>The diagonal of C⁻¹, which leave-one-out needs. It is kept, so the caller must not change it.</summary>
    public double[] InverseDiagonal(CancellationToken cancellation) =>
        inverseDiagonal.Get(() => FindInverseDiagonal(cancellation));

    public double[] Variances(CancellationToken cancellation) => variances.Get(() => FindVariances(cancellation));

    public virtual double[]? VarianceErrors(CancellationToken cancellation) => null;

    public abstract void Multiply(Span<double> x, CancellationToken cancellation);

    public abstract double[] Sample(NormalStream random, CancellationToken cancellation);

    public virtual void Dispose()
    {
    }

    protected abstract double[] FindVariances(CancellationToken cancellation);

    protected abstract double[] FindInverseDiagonal(CancellationToken cancellation);
}
