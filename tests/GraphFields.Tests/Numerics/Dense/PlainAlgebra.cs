using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

/// <summary>Inputs and comparisons for the linear algebra tests, whose expected values come from MathNet.</summary>
internal static class PlainAlgebra
{
    public static double[] Uniform(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];

    public static Matrix<double> Uniform(Random random, int rows, int columns) =>
        Wrap(rows, columns, Uniform(random, rows * columns));

    public static Matrix<double> Wrap(int rows, int columns, double[] entries) =>
        Matrix<double>.Build.Dense(rows, columns, entries);

    public static Matrix<double> Symmetric(Random random, int size)
    {
        Matrix<double> half = Uniform(random, size, size);
        return (half + half.Transpose()) / 2;
    }

    /// <summary>The random part's spectrum lies within about ±0.82√n, so this is well conditioned.</summary>
    public static Matrix<double> PositiveDefinite(Random random, int size) =>
        Symmetric(random, size) + Matrix<double>.Build.DenseIdentity(size) * (2 * Math.Sqrt(size));

    /// <summary>The error allowed is relative to the largest expected entry. NaN always fails.</summary>
    public static void AssertClose(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance = 1e-12)
    {
        Assert.Equal(expected.Count, actual.Count);
        double allowed = tolerance * expected.Select(Math.Abs).DefaultIfEmpty().Max();
        for (int index = 0; index < expected.Count; index++)
        {
            if (!(Math.Abs(expected[index] - actual[index]) <= allowed))
                Assert.Fail($"Entry {index} of {expected.Count} is {actual[index]}, not {expected[index]}.");
        }
    }

    public static void AssertClose(Matrix<double> expected, double[] actual) =>
        AssertClose(expected.ToColumnMajorArray(), actual);

    public static void AssertSameBits(double[] expected, double[] actual) =>
        Assert.True(expected.Select(BitConverter.DoubleToInt64Bits).SequenceEqual(actual.Select(BitConverter.DoubleToInt64Bits)));
}
