using FsCheck.Xunit;
using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static GraphFields.Tests.BackendAttribute;
using static GraphFields.Tests.PlainAlgebra;

namespace GraphFields.Tests;

public class DenseOperationsTests
{
    [Property(Replay = "(1,3)", MaxTest = 300)]
    public void SmallProductsMatchTheirDefinition(bool transposeA, bool transposeB, byte m, byte n, byte k, bool accumulate)
    {
        foreach (DenseKernels kernels in Installed)
            CheckProduct(kernels, transposeA, transposeB, m % 27, n % 20, k % 11, accumulate ? -0.5 : 0);
    }

    [Theory, Backend(Managed), Backend(OpenBlas), Backend(BackendAttribute.MathNet)]
    public void LargeProductsMatchTheirDefinition(string backend)
    {
        foreach ((int m, int n, int k) in new[] { (397, 199, 29), (101, 23, 523), (7, 401, 263), (1601, 1, 200), (99, 391, 8) })
        {
            for (int variant = 0; variant < 4; variant++)
                CheckProduct(Kernels(backend), variant / 2 == 1, variant % 2 == 1, m, n, k, variant % 3 == 0 ? 0 : 2);
        }
    }

    [Theory, Backend(Managed), Backend(OpenBlas), Backend(BackendAttribute.MathNet)]
    public void GramFillsBothTriangles(string backend)
    {
        foreach ((int n, int k) in new[] { (0, 3), (3, 0), (1, 1), (13, 5), (70, 301), (403, 17), (395, 3) })
        {
            Matrix<double> a = Uniform(new Random(n), n, k);
            foreach (bool transpose in new[] { false, true })
            {
                double[] gram = [.. Enumerable.Repeat(double.NaN, n * n)];
                Kernels(backend).Gram(transpose, n, k, (transpose ? a.Transpose() : a).ToColumnMajorArray(), gram);
                AssertClose(a.TransposeAndMultiply(a), gram);
                Assert.True(Wrap(n, n, gram).IsSymmetric());
            }
        }
    }

    [Theory, Backend(Managed), Backend(OpenBlas), Backend(BackendAttribute.MathNet)]
    public void CholeskySolvesAndInverseMatchMathNet(string backend)
    {
        DenseKernels kernels = Kernels(backend);
        foreach (int n in new[] { 1, 2, 7, 16, 17, 65, 331 })
        {
            var random = new Random(n);
            Matrix<double> matrix = PositiveDefinite(random, n), expected = matrix.Cholesky().Factor;
            double[] lower = matrix.MapIndexed((row, column, entry) => row < column ? double.NaN : entry).ToColumnMajorArray();
            Assert.True(kernels.TryCholesky(n, lower));
            AssertClose(expected, lower);

            foreach (int columns in new[] { 0, 1, 3, 101 })
            {
                Matrix<double> solution = Uniform(random, n, columns);
                double[] plain = (expected * solution).ToColumnMajorArray();
                double[] transposed = expected.TransposeThisAndMultiply(solution).ToColumnMajorArray();
                kernels.SolveLower(false, n, columns, lower, plain);
                kernels.SolveLower(true, n, columns, lower, transposed);
                AssertClose(solution, plain);
                AssertClose(solution, transposed);
            }

            kernels.InvertFromCholesky(n, lower);
            AssertClose(matrix.Inverse(), lower);
        }
    }

    [Theory, Backend(Managed), Backend(OpenBlas)]
    public void CholeskyRefusesWhatIsNotPositiveDefinite(string backend)
    {
        const int Size = 210;
        Assert.False(Kernels(backend).TryCholesky(2, [1, 1, 1, 1]));
        foreach (double spoiler in new[] { -1e3, double.NaN, double.PositiveInfinity })
        {
            foreach ((int row, int column) in new[] { (0, 0), (Size - 1, Size - 1), (Size - 1, 3) })
            {
                Matrix<double> matrix = PositiveDefinite(new Random(1), Size);
                matrix[row, column] = spoiler;
                Assert.False(Kernels(backend).TryCholesky(Size, matrix.ToColumnMajorArray()));
            }
        }
    }

    [Theory, Backend(Managed), Backend(OpenBlas)]
    public void TheThreadCountChangesNoBit(string backend)
    {
        const int Size = 401;
        double[] Results(int threads)
        {
            DenseKernels kernels = Kernels(backend).WithThreads(threads);
            double[] matrix = PositiveDefinite(new Random(1), Size).ToColumnMajorArray();
            double[] product = new double[Size * 200], gram = new double[Size * Size];
            kernels.Multiply(true, false, Size, 200, 50, 1, matrix, matrix, 0, product);
            kernels.Gram(false, Size, 50, matrix, gram);
            Assert.True(kernels.TryCholesky(Size, matrix));
            kernels.SolveLower(true, Size, 200, matrix, product);
            kernels.InvertFromCholesky(Size, matrix);
            return [.. product, .. gram, .. matrix];
        }

        AssertSameBits(Results(1), Results(5));
    }

    [Fact]
    public void EmptyMatricesAreAccepted()
    {
        DenseKernels.Default.SolveLower(false, 0, 3, [], []);
        DenseKernels.Default.InvertFromCholesky(0, []);
        DenseKernels.Default.Eigen(0, [], []);
        Assert.True(DenseKernels.Default.TryCholesky(0, []));
    }

    [Fact]
    public void SpansThatAreTooShortAreRefused()
    {
        DenseKernels kernels = DenseKernels.Managed;
        Assert.Throws<ArgumentException>("b", () =>
            kernels.Multiply(false, false, 2, 2, 2, 1, new double[4], new double[3], 0, new double[4]));
        Assert.Throws<ArgumentException>("c", () => kernels.Gram(false, 2, 1, new double[2], new double[3]));
        Assert.Throws<ArgumentException>("a", () => kernels.TryCholesky(65536, new double[1]));
        Assert.Throws<ArgumentException>("b", () => kernels.SolveLower(false, 1, -1, new double[1], new double[1]));
    }

    [Theory, Backend(OpenBlas)]
    public void OpenBlasIsPreferredUnlessTheSettingForbidsIt(string backend)
    {
        Assert.StartsWith("OpenBLAS", Kernels(backend).Name, StringComparison.Ordinal);
        Assert.Same(Kernels(backend), DenseKernels.Choose(null));
        Assert.Same(DenseKernels.Managed, DenseKernels.Choose("managed"));
    }

    [Fact]
    public void ProbingForMathNetsWrapperLeavesItsProviderAlone()
    {
        object before = global::MathNet.Numerics.Providers.LinearAlgebra.LinearAlgebraControl.Provider;
        Assert.True(MathNetKernels.Probe() is null || OperatingSystem.IsWindows());
        Assert.Same(before, global::MathNet.Numerics.Providers.LinearAlgebra.LinearAlgebraControl.Provider);
    }

    private static void CheckProduct(DenseKernels kernels, bool transposeA, bool transposeB, int m, int n, int k, double beta)
    {
        var random = new Random(m + n + k);
        double[] a = Uniform(random, m * k), b = Uniform(random, k * n), expected = Uniform(random, m * n);
        double[] actual = [.. expected.Select(entry => beta == 0 ? double.NaN : entry), 7];
        double Left(int row, int step) => a[transposeA ? row * k + step : step * m + row];
        double Right(int step, int column) => b[transposeB ? step * n + column : column * k + step];
        for (int column = 0; column < n; column++)
        {
            for (int row = 0; row < m; row++)
            {
                double sum = 0;
                for (int step = 0; step < k; step++)
                    sum += Left(row, step) * Right(step, column);
                expected[column * m + row] = 1.5 * sum + beta * expected[column * m + row];
            }
        }

        kernels.Multiply(transposeA, transposeB, m, n, k, 1.5, a, b, beta, actual);
        AssertClose(expected, actual[..^1]);
        Assert.Equal(7, actual[^1]);
    }
}
