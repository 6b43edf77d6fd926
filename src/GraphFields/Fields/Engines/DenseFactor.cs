using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A dense covariance of readings as C = R Rᵀ.</summary>
internal interface IDenseFactor
{
    double LogDeterminant { get; }

    /// <summary>Replaces each column y by R⁻¹y, or by R⁻ᵀy.</summary>
    void Whiten(Span<double> y, int columns, bool transpose = false);

    /// <summary>Replaces each column y by C⁻¹y.</summary>
    void Solve(Span<double> y, int columns)
    {
        Whiten(y, columns);
        Whiten(y, columns, transpose: true);
    }
}

/// <summary>The Cholesky factor.</summary>
internal sealed class DenseFactor : IDenseFactor
{
    /// <summary>A pivot this far below its diagonal entry has only a few correct digits.</summary>
    private const double LeastPivotRatio = 1e-12;

    private readonly double[] lower;
    private readonly int size;

    /// <summary>Factors a covariance plus noise, in the covariance's own array.</summary>
    public DenseFactor(double[] covariance, double[] noise)
    {
        (lower, size) = (covariance, noise.Length);
        var diagonal = new double[size];
        for (int i = 0; i < size; i++)
            diagonal[i] = lower[i * (size + 1)] += noise[i];
        if (!DenseKernels.Default.TryCholesky(size, lower))
            throw Singular();
        for (int i = 0; i < size; i++)
        {
            double pivot = lower[i * (size + 1)];
            if (pivot * pivot < LeastPivotRatio * diagonal[i])
                throw Singular();
            LogDeterminant += 2 * Math.Log(pivot);
        }
    }

    public double LogDeterminant { get; }

    public static InvalidModelException Singular() => new(
        "The readings' covariance is singular to working precision: the field is so smooth that some readings fix the others. "
        + "Allow some noise, or use a rougher density.");

    public void Whiten(Span<double> y, int columns, bool transpose = false) =>
        DenseKernels.Default.SolveLower(transpose, size, columns, lower, y);

    /// <summary>C⁻¹, as a new matrix.</summary>
    public double[] Inverse()
    {
        double[] inverse = [.. lower];
        DenseKernels.Default.InvertFromCholesky(size, inverse);
        return inverse;
    }
}

/// <summary>R = V √Λ, from the eigenvectors and eigenvalues of C.</summary>
internal sealed class EigenFactor(double[] vectors, double[] values) : IDenseFactor
{
    private readonly double[] gains = Array.ConvertAll(values, value =>
        value > 1e-290 ? 1 / Math.Sqrt(value) : throw DenseFactor.Singular());

    public double LogDeterminant => values.Sum(value => Math.Log(value));

    public void Whiten(Span<double> y, int columns, bool transpose = false)
    {
        if (transpose)
            ApplyGains(y, columns);
        DenseKernels.Default.Multiply(!transpose, false, gains.Length, columns, gains.Length, 1, vectors, y.ToArray(), 0, y);
        if (!transpose)
            ApplyGains(y, columns);
    }

    private void ApplyGains(Span<double> y, int columns)
    {
        for (int j = 0; j < columns; j++)
            TensorPrimitives.Multiply(y.Slice(j * gains.Length, gains.Length), gains, y.Slice(j * gains.Length, gains.Length));
    }
}
