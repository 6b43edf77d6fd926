using FsCheck.Xunit;
using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static GraphFields.Tests.BackendAttribute;
using static GraphFields.Tests.PlainAlgebra;

namespace GraphFields.Tests;

public class SymmetricEigenTests
{
    [Property(Replay = "(1,3)", MaxTest = 200)]
    public void SmallGraphsAreDiagonalised(byte size, byte density, int seed)
    {
        var random = new Random(seed);
        Matrix<double> half =
            Matrix<double>.Build.Dense(size % 24 + 1, size % 24 + 1, (_, _) => random.Next(100) < density % 100 ? 1 : 0);
        foreach (DenseKernels kernels in Installed)
            CheckedValues(kernels, half + half.Transpose());
    }

    [Theory, Backend(Managed), Backend(OpenBlas), Backend(BackendAttribute.MathNet)]
    public void RandomMatricesMatchMathNet(string backend)
    {
        foreach (int size in new[] { 1, 2, 3, 17, 149 })
        {
            Matrix<double> matrix = Symmetric(new Random(size), size);
            double[] expected = [.. matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];
            AssertClose(expected, CheckedValues(Kernels(backend), matrix));
        }
    }

    [Theory, Backend(Managed), Backend(OpenBlas)]
    public void TheRepeatedEigenvaluesOfATorusAreFound(string backend)
    {
        const int Side = 14;
        static bool Adjacent(int first, int second) => Math.Abs(first - second) is 1 or Side - 1;
        Matrix<double> torus = Matrix<double>.Build.Dense(Side * Side, Side * Side, (from, to) =>
            (from / Side == to / Side && Adjacent(from % Side, to % Side))
            || (from % Side == to % Side && Adjacent(from / Side, to / Side)) ? 1 : 0);
        double[] cycle = [.. Enumerable.Range(0, Side).Select(wave => 2 * Math.Cos(2 * Math.PI * wave / Side))];
        double[] expected = [.. cycle.SelectMany(first => cycle.Select(second => first + second)).Order()];
        AssertClose(expected, CheckedValues(Kernels(backend), torus));
    }

    [Theory, Backend(Managed), Backend(OpenBlas)]
    public void DegenerateAndBadlyScaledMatricesAreDiagonalised(string backend)
    {
        Func<int, int, double>[] entries =
        [
            (_, _) => 0,
            (_, _) => 1,
            (row, column) => row == column ? 3 : 0,
            (row, column) => row == 0 != (column == 0) ? 1 : 0,
            (row, column) => Math.Pow(1e-3, row + column) * (row == column ? 2 : 1),
            (row, column) => Math.Exp(-0.01 * (row - column) * (row - column)),
            (row, column) => row == column ? Math.Abs(row - 30) : Math.Abs(row - column) == 1 ? 1 : 0,
            (row, column) => 1e200 * Math.Cos(row * column),
            (row, column) => 1e-200 * Math.Cos(row * column),
        ];
        foreach (Func<int, int, double> entry in entries)
            CheckedValues(Kernels(backend), Matrix<double>.Build.Dense(61, 61, entry));
    }

    [Theory, Backend(Managed), Backend(OpenBlas)]
    public void ALargeResultIsRightAndNeitherThreadsNorATokenChangeABit(string backend)
    {
        // Large enough for the managed reduction to be shared, and for OpenBLAS to move to a thread of its own.
        const int Size = 661;
        Matrix<double> matrix = Symmetric(new Random(1), Size);
        double[] Results(int threads, CancellationToken cancellation)
        {
            double[] vectors = matrix.ToColumnMajorArray(), values = new double[Size];
            Kernels(backend).WithThreads(threads).Eigen(Size, vectors, values, cancellation);
            Matrix<double> basis = Wrap(Size, Size, vectors), probe = Uniform(new Random(2), Size, 1);
            Matrix<double> scaled = basis.TransposeThisAndMultiply(probe).PointwiseMultiply(Wrap(Size, 1, values));
            AssertClose(matrix * probe, (basis * scaled).ToColumnMajorArray());
            return [.. values, .. vectors];
        }

        using var source = new CancellationTokenSource();
        AssertSameBits(Results(1, CancellationToken.None), Results(5, source.Token));
    }

    [Theory, Backend(Managed), Backend(OpenBlas)]
    public void BadInputAndCancellationAreReported(string backend)
    {
        Assert.Throws<GraphFieldsException>(() => Kernels(backend).Eigen(2, [1, double.NaN, double.NaN, 1], new double[2]));
        Assert.Throws<OperationCanceledException>(() =>
            Kernels(backend).Eigen(1, [1], new double[1], new CancellationToken(true)));
    }

    /// <summary>Asserts that the values ascend, VᵀV = I and VΛVᵀ = A.</summary>
    private static double[] CheckedValues(DenseKernels kernels, Matrix<double> matrix)
    {
        int size = matrix.RowCount;
        double[] entries = matrix.ToColumnMajorArray(), values = new double[size];
        kernels.Eigen(size, entries, values);
        Matrix<double> vectors = Wrap(size, size, entries);
        Assert.Equal(values.Order(), values);
        AssertClose(Matrix<double>.Build.DenseIdentity(size), vectors.TransposeThisAndMultiply(vectors).ToColumnMajorArray());
        Matrix<double> scaled = vectors * Matrix<double>.Build.DenseOfDiagonalArray(values);
        AssertClose(matrix, scaled.TransposeAndMultiply(vectors).ToColumnMajorArray());
        return values;
    }
}
