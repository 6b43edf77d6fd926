using FsCheck.Xunit;
using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static GraphFields.Tests.BackendAttribute;
using static GraphFields.Tests.PlainAlgebra;
using static GraphFields.Tests.SamplePatterns;

namespace GraphFields.Tests;

public class SparseCholeskyTests
{
    /// <summary>Large enough to be dissected, and to have branches, a trunk, and updates that threads share.</summary>
    private static readonly Lazy<SparsePattern> Large = new(() => Lattice(21, 22, 23));

    [Property(Replay = "(1,3)", MaxTest = 200)]
    public void SmallGraphsMatchTheDenseComputation(byte size, byte density, int seed)
    {
        int vertices = size % 60 + 1;
        CheckAgainstDense(RandomGraph(new Random(seed), vertices, vertices * (density % 16) / 3), DenseKernels.Managed);
    }

    [Theory, Backend(Managed), Backend(OpenBlas), Backend(BackendAttribute.MathNet)]
    public void AwkwardShapesMatchTheDenseComputation(string backend)
    {
        var random = new Random(1);
        SparsePattern[] patterns =
        [
            FromEdges(1, []), FromEdges(37, []), Lattice(150), Star(170), RandomForest(random, 160), Squared(Lattice(13, 15)),
            Squared(Star(131)), RandomGraph(random, 260, 1500),
        ];
        foreach (SparsePattern pattern in patterns)
            CheckAgainstDense(pattern, Kernels(backend));
    }

    [Theory, Backend(Managed), Backend(OpenBlas)]
    public void ALargeLatticeHasItsKnownSpectrum(string backend)
    {
        // I − 0.16 A has the eigenvalues 1 − 0.16 (a + b + c), for a, b and c those of the three paths.
        static IEnumerable<double> Path(int size) =>
            Enumerable.Range(1, size).Select(wave => 2 * Math.Cos(Math.PI * wave / (size + 1)));
        double[] spectrum = [.. from a in Path(21) from b in Path(22) from c in Path(23) select 1 - 0.16 * (a + b + c)];
        double[] values = [.. Entries(Large.Value).Select(at => at.Row == at.Column ? 1 : -0.16)];
        using SparseCholesky factor = CholeskyAnalysis.Of(Large.Value, threads: 2).TryFactor(values, Kernels(backend))!;
        AssertClose([spectrum.Sum(Math.Log)], [factor.LogDeterminant]);
        AssertClose([spectrum.Sum(value => 1 / value)], [factor.InverseDiagonal().Sum()]);
    }

    [Theory, Backend(Managed), Backend(OpenBlas)]
    public void LargeResultsAreRightAndTheThreadCountChangesNoBit(string backend)
    {
        SparsePattern pattern = Large.Value;
        double[] values = PositiveDefiniteValues(pattern, new Random(1));
        double[] Results(int threads)
        {
            CholeskyAnalysis analysis = CholeskyAnalysis.Of(pattern, threads);
            Assert.Equal(threads > 1, analysis.Schedule.Branches.Length > 1);
            using SparseCholesky factor = analysis.TryFactor(values, Kernels(backend))!;
            return [factor.LogDeterminant, .. CheckIdentities(pattern, values, factor, columns: 19)];
        }

        AssertSameBits(Results(1), Results(3));
    }

    [Fact]
    public void LongPathsHugeStarsAndManyComponentsWork()
    {
        const int Size = 100_000;
        IEnumerable<(int, int)> pairs = Enumerable.Range(0, Size / 3).Select(pair => (3 * pair, 3 * pair + 1));
        foreach (SparsePattern pattern in new[] { Lattice(Size), Star(Size), FromEdges(Size, pairs) })
        {
            double Weight(int row, int column) => 1 / Math.Sqrt(Math.Max(pattern.Row(row).Length, pattern.Row(column).Length));
            double[] values = [.. Entries(pattern).Select(at => at.Row == at.Column ? 3 : -Weight(at.Row, at.Column))];
            CholeskyAnalysis analysis = CholeskyAnalysis.Of(pattern, threads: 2);
            Assert.Equal((pattern.EntryCount + Size) / 2, analysis.FactorEntries);
            using SparseCholesky factor = analysis.TryFactor(values, DenseKernels.Default)!;

            // The hub's row is a sum of a term for every vertex, so its rounding error grows with their number.
            CheckIdentities(pattern, values, factor, columns: 3, tolerance: Size * 1e-15);
        }
    }

    [Fact]
    public void TheEmptyMatrixHasDeterminantOne()
    {
        using SparseCholesky factor = CholeskyAnalysis.Of(FromEdges(0, [])).TryFactor([], DenseKernels.Default)!;
        factor.Solve([]);
        factor.SolveSquareRoot([], 3);
        Assert.Equal(0, factor.LogDeterminant);
        Assert.Empty(factor.InverseDiagonal());
        Assert.Empty(factor.InverseOnPattern());
    }

    [Theory, InlineData(1e-300), InlineData(1e300)]
    public void TheLogDeterminantSurvivesExtremeScales(double scale)
    {
        using SparseCholesky factor =
            CholeskyAnalysis.Of(FromEdges(50, [])).TryFactor([.. Enumerable.Repeat(scale, 50)], DenseKernels.Default)!;
        AssertClose([50 * Math.Log(scale)], [factor.LogDeterminant]);
    }

    [Fact]
    public void ThePivotRatioShowsCancellation()
    {
        using SparseCholesky factor = CholeskyAnalysis.Of(Lattice(2)).TryFactor([4, 5.994, 5.994, 9], DenseKernels.Default)!;
        Assert.Equal(1 - 0.999 * 0.999, factor.SmallestPivotRatio, 1e-14);
    }

    [Theory, InlineData(-1e3), InlineData(double.NaN), InlineData(double.PositiveInfinity)]
    public void ABadEntryAnywhereGivesNullAndSpoilsNoLaterFactor(double spoiler)
    {
        SparsePattern pattern = Squared(Lattice(16, 16));
        CholeskyAnalysis analysis = CholeskyAnalysis.Of(pattern);
        double[] values = PositiveDefiniteValues(pattern, new Random(1));
        foreach ((int row, int column) in Entries(pattern).Where((_, index) => index % 97 == 0))
        {
            double[] spoilt = [.. values];
            spoilt[pattern.Find(row, column)] = spoilt[pattern.Find(column, row)] = spoiler;
            Assert.Null(analysis.TryFactor(spoilt, DenseKernels.Default));
        }

        using SparseCholesky factor = analysis.TryFactor(values, DenseKernels.Default)!;
        CheckIdentities(pattern, values, factor, columns: 3);
    }

    [Fact]
    public void AFailureInABranchStopsTheWholeFactorisation()
    {
        CholeskyAnalysis analysis = CholeskyAnalysis.Of(Large.Value, threads: 3);
        double[] values = PositiveDefiniteValues(Large.Value, new Random(1));
        int first = analysis.Structure.Order[0];
        values[Large.Value.Find(first, first)] = 0;
        Assert.Null(analysis.TryFactor(values, DenseKernels.Default));
    }

    [Fact]
    public void AnAnalysisAndAFactorServeManyThreadsAtOnce()
    {
        SparsePattern pattern = Squared(Lattice(12, 12));
        CholeskyAnalysis analysis = CholeskyAnalysis.Of(pattern);
        double[] sharedValues = PositiveDefiniteValues(pattern, new Random(-1));
        using SparseCholesky shared = analysis.TryFactor(sharedValues, DenseKernels.Default)!;
        double[] expected = CheckIdentities(pattern, sharedValues, shared, columns: 3);
        Parallel.For(0, 60, seed =>
        {
            double[] values = PositiveDefiniteValues(pattern, new Random(seed));
            using SparseCholesky own = analysis.TryFactor(values, DenseKernels.Default)!;
            CheckIdentities(pattern, values, own, columns: 3);
            AssertSameBits(expected, CheckIdentities(pattern, sharedValues, shared, columns: 3));
        });
    }

    [Fact]
    public void DisposingTwiceHandsTheStorageBackOnce()
    {
        CholeskyAnalysis analysis = CholeskyAnalysis.Of(FromEdges(1, []));
        SparseCholesky disposed = analysis.TryFactor([1], DenseKernels.Default)!;
        disposed.Dispose();
        disposed.Dispose();
        using SparseCholesky first = analysis.TryFactor([4], DenseKernels.Default)!;
        using SparseCholesky second = analysis.TryFactor([16], DenseKernels.Default)!;
        Assert.Equal([0.25, 0.0625], [first.InverseDiagonal()[0], second.InverseDiagonal()[0]]);
        Assert.Throws<ObjectDisposedException>(() => disposed.Solve([1]));
    }

    [Fact]
    public void WrongSizesAndCancellationAreReported()
    {
        var cancelled = new CancellationToken(true);
        CholeskyAnalysis analysis = CholeskyAnalysis.Of(Lattice(2));
        using SparseCholesky factor = analysis.TryFactor([2, 1, 1, 2], DenseKernels.Default)!;
        Assert.Throws<ArgumentException>(() => analysis.TryFactor([2, 1, 2], DenseKernels.Default));
        Assert.Throws<ArgumentException>(() => factor.Solve([1, 2, 3], 2));
        Assert.Throws<OperationCanceledException>(() => CholeskyAnalysis.Of(Lattice(2), cancelled));
        Assert.Throws<OperationCanceledException>(() => analysis.TryFactor([2, 1, 1, 2], DenseKernels.Default, cancelled));
        Assert.Throws<OperationCanceledException>(() => factor.InverseDiagonal(cancelled));
    }

    [Theory, InlineData(1), InlineData(3)]
    public void CancellationIsNoticedInTheMiddleOfAFactorisation(int threads)
    {
        using var source = new CancellationTokenSource();
        double[] values = PositiveDefiniteValues(Large.Value, new Random(1));
        Assert.Throws<OperationCanceledException>(() =>
            CholeskyAnalysis.Of(Large.Value, threads).TryFactor(values, new CancellingKernels(source), source.Token));
    }

    private static void CheckAgainstDense(SparsePattern pattern, DenseKernels kernels)
    {
        int size = pattern.Size;
        double[] values = PositiveDefiniteValues(pattern, new Random(size));
        Matrix<double> matrix = ToDense(pattern, values), inverse = matrix.Inverse();
        using SparseCholesky factor = CholeskyAnalysis.Of(pattern).TryFactor(values, kernels)!;
        Assert.Equal(matrix.Cholesky().DeterminantLn, factor.LogDeterminant, 1e-12 * size);
        AssertClose(inverse.Diagonal().ToArray(), factor.InverseDiagonal());
        AssertClose([.. Entries(pattern).Select(at => inverse[at.Row, at.Column])], factor.InverseOnPattern());

        double[] solved = Matrix<double>.Build.DenseIdentity(size).ToColumnMajorArray(), root = [.. solved];
        double[] single = solved[..size], singleRoot = solved[^size..];
        factor.Solve(solved, size);
        factor.Solve(single);
        factor.SolveSquareRoot(root, size);
        factor.SolveSquareRoot(singleRoot);
        AssertClose(inverse, solved);
        AssertClose(inverse.Column(0).ToArray(), single);
        AssertClose(inverse, Wrap(size, size, root).TransposeAndMultiply(Wrap(size, size, root)).ToColumnMajorArray());
        AssertClose(root[^size..], singleRoot);
    }

    /// <summary>
    /// Checks what needs no dense matrix: A⁻¹(A X) = X, diag(A A⁻¹) = 1, and xᵀA x = zᵀz for a draw x from noise z.
    /// </summary>
    private static double[] CheckIdentities(
        SparsePattern pattern, double[] values, SparseCholesky factor, int columns, double tolerance = 1e-12)
    {
        var results = new List<double>();
        foreach (int count in new[] { 1, columns })
        {
            double[] x = Uniform(new Random(count), pattern.Size * count), solved = Times(pattern, values, x), draw = [.. x];
            factor.Solve(solved, count);
            factor.SolveSquareRoot(draw, count);
            AssertClose(x, solved, tolerance);
            double energy = draw.Zip(Times(pattern, values, draw), (left, right) => left * right).Sum();
            AssertClose([x.Sum(entry => entry * entry)], [energy], tolerance);
            results.AddRange(solved);
            results.AddRange(draw);
        }

        double[] inverse = factor.InverseOnPattern(), ones = [.. Enumerable.Repeat(1.0, pattern.Size)];
        AssertClose(ones, Times(pattern, [.. values.Zip(inverse, (left, right) => left * right)], ones), tolerance);
        return [.. results, .. inverse];
    }

    /// <summary>Cancels as soon as it is asked for a product.</summary>
    private sealed class CancellingKernels(CancellationTokenSource source) : DenseKernels
    {
        public override string Name => "cancelling";

        public override void Product(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c)
        {
            source.Cancel();
            Managed.Product(transposeA, transposeB, alpha, a, b, beta, c);
        }

        public override void Diagonalise(Span<double> matrix, Span<double> values, CancellationToken cancellation) =>
            throw new NotSupportedException();
    }
}
