using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

/// <summary>Assertions to a tolerance that is relative to the expected value's size, or absolute where that is below 1.</summary>
internal static class Close
{
    public static void To(double expected, double actual, double tolerance = 1e-8) =>
        Assert.Equal(expected, actual, tolerance * Math.Max(1, Math.Abs(expected)));

    public static void To(Vector<double> expected, Vector<double> actual, double tolerance = 1e-8) =>
        To(expected.ToColumnMatrix(), actual.ToColumnMatrix(), tolerance);

    public static void To(Matrix<double> expected, Matrix<double> actual, double tolerance = 1e-8)
    {
        double limit = tolerance * Math.Max(1, expected.Enumerate().Max(Math.Abs));
        Assert.All((expected - actual).Enumerate(), error => Assert.Equal(0, error, limit));
    }

    public static Matrix<double> WholeCovariance(this GraphField<int> field) =>
        field.Covariance(Enumerable.Range(0, field.Graph.VertexCount));
}

/// <summary>An FsCheck property that tries the same cases on every run.</summary>
internal sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute() => (Replay, MaxTest, QuietOnSuccess) = ("(1,3)", 150, true);
}
