using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Serves many rows with different gaps from one dense covariance C of all the sensors. With P = C⁻¹ and M a row's gaps, its own
/// covariance has the determinant det C · det P_MM and the inverse P − P_·M P_MM⁻¹ P_M·, so only the gaps need factoring.
/// </summary>
internal sealed class SharedCovariance(int[] sensors, double[] covariance, double noise)
{
    /// <summary>The inverse costs as much as three factors, so fewer patterns of gaps cannot repay it.</summary>
    public const int LeastGroups = 3;

    private const int MaxSensors = 3000;

    private (double[] Matrix, double LogDeterminant)? inverse;

    /// <summary>
    /// Whether this beats asking the engine about each group of rows. It depends on sizes alone, never on parameter values.
    /// </summary>
    public static bool IsCheaper(FitData data, CovarianceEngine engine, CancellationToken cancellation)
    {
        if (data.Groups.Length < LeastGroups || data.Repeats > 0 || data.Sensors.Length > MaxSensors)
            return false;
        double count = data.Sensors.Length, alone = 0;
        double shared = (count * count * count)
            + (engine.ObservationCost((int)count, cancellation) * (engine.Kind == FieldEngine.Sparse ? count / 4 : 1));
        foreach (var group in data.Groups)
        {
            int sites = group.Mask.Vertices.Length;
            alone += engine.ObservationCost(sites, cancellation);
            shared += Math.Pow(Math.Min(sites, count - sites), 3) + (8 * count * sites);
        }

        return shared < alone;
    }

    /// <summary>Multiplies each column by the inverse covariance of the given sensors, and returns its log determinant.</summary>
    public double Solve(int[] vertices, Span<double> columns)
    {
        int[] read = Array.ConvertAll(vertices, vertex => Array.BinarySearch(sensors, vertex));
        int size = sensors.Length, width = columns.Length / read.Length;
        if (2 * read.Length < size)
        {
            IDenseFactor own = Factor(covariance, read, noise);
            own.Solve(columns, width);
            return own.LogDeterminant;
        }

        var (precision, logDeterminant) = inverse ??= Invert();
        var isRead = new bool[size];
        double[] padded = new double[size * width], product = new double[size * width];
        for (int i = 0; i < read.Length; i++)
        {
            isRead[read[i]] = true;
            for (int j = 0; j < width; j++)
                padded[read[i] + (j * size)] = columns[i + (j * read.Length)];
        }

        DenseKernels.Default.Multiply(false, false, size, width, size, 1, precision, padded, 0, product);
        int[] gaps = [.. Enumerable.Range(0, size).Where(i => !isRead[i])];
        IDenseFactor? ofGaps = gaps.Length == 0 ? null : Factor(precision, gaps, 0);
        for (int j = 0; j < width; j++)
        {
            double[] weights = Array.ConvertAll(gaps, gap => product[gap + (j * size)]);
            ofGaps?.Solve(weights, 1);
            var column = product.AsSpan(j * size, size);
            for (int k = 0; k < gaps.Length; k++)
                TensorPrimitives.MultiplyAdd(precision.AsSpan(gaps[k] * size, size), -weights[k], column, column);
            for (int i = 0; i < read.Length; i++)
                columns[i + (j * read.Length)] = column[read[i]];
        }

        return logDeterminant + (ofGaps?.LogDeterminant ?? 0);
    }

    private (double[], double) Invert()
    {
        var factor = Factor(covariance, [.. Enumerable.Range(0, sensors.Length)], noise);
        return (factor.Inverse(), factor.LogDeterminant);
    }

    private DenseFactor Factor(double[] matrix, int[] rows, double diagonal) =>
        new(DenseEngine.Submatrix(matrix, sensors.Length, rows, rows), [.. Enumerable.Repeat(diagonal, rows.Length)]);
}
