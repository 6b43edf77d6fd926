using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// The factor P A Pᵀ = L Lᵀ of one sparse matrix. No method changes it, and any may be called from many threads at once.
/// Disposing lets the next factorisation reuse its memory; otherwise the garbage collector frees it.
/// </summary>
internal sealed unsafe class SparseCholesky : IDisposable
{
    /// <summary>Fewer right-hand sides than this are solved faster one by one.</summary>
    private const int FewestInGroup = 3;

    /// <summary>Multiplications below which a solve stays on the caller's thread.</summary>
    private const double WorthSharing = 1e7;

    private readonly CholeskyAnalysis analysis;
    private readonly DenseKernels kernels;
    private readonly NativeBuffer storage;

    /// <summary>The owner and the calls under way. The last to leave hands the storage back.</summary>
    private int users = 1;

    private int disposed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal SparseCholesky(CholeskyAnalysis analysis, DenseKernels kernels, NativeBuffer storage, double smallestPivotRatio)
    {
        this.analysis = analysis;
        this.kernels = kernels;
        this.storage = storage;
        SmallestPivotRatio = smallestPivotRatio;

        // A logarithm for each pivot would show in a small factorisation, so they are multiplied for as long as is safe.
        double logarithm = 0, product = 1;
        foreach (double reciprocal in new ReadOnlySpan<double>(storage.Data, analysis.Pattern.Size))
        {
            product *= reciprocal;
            if (product is < 1e-100 or > 1e100)
            {
                logarithm -= Math.Log(product);
                product = 1;
            }
        }

        LogDeterminant = 2 * (logarithm - Math.Log(product));
    }

    public double LogDeterminant { get; }

    /// <summary>The least L_jj² / A_jj. Near the rounding error, it means that the pivot was lost to cancellation.</summary>
    public double SmallestPivotRatio { get; }

    /// <summary>B ← A⁻¹B, for a column-major B in the original ordering.</summary>
    public void Solve(Span<double> b, int columns = 1) => Substitute(b, columns, squareRoot: false);

    /// <summary>Z ← Pᵀ L⁻ᵀ Z, which turns each column of white noise into a draw with covariance A⁻¹.</summary>
    public void SolveSquareRoot(Span<double> z, int columns = 1) => Substitute(z, columns, squareRoot: true);

    /// <summary>The diagonal of A⁻¹.</summary>
    public double[] InverseDiagonal(CancellationToken ct = default) => Invert(diagonalOnly: true, ct);

    /// <summary>A⁻¹ at each entry of the pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] InverseOnPattern(CancellationToken ct = default)
    {
        double[] inverse = Invert(diagonalOnly: false, ct);

        // One of each pair of entries is known. Taking the rows in turn meets the mirror images in their storage order.
        int[] starts = analysis.Pattern.RowStarts, columns = analysis.Pattern.Columns, position = analysis.Structure.Position;
        int[] mirrors = [.. starts];
        for (int row = 0; row < position.Length; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                int mirror = mirrors[columns[entry]]++;
                inverse[entry] = inverse[position[columns[entry]] > position[row] ? mirror : entry];
            }
        }

        return inverse;
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref disposed, 1) == 0)
            Leave();
    }

    private double[] Invert(bool diagonalOnly, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        int length = diagonalOnly ? analysis.Pattern.Size : analysis.Pattern.EntryCount;
        double numbers = analysis.Structure.FactorLength + analysis.Schedule.WorkspaceLength + length;
        MemoryBudget.Require(numbers * sizeof(double), "Selected inversion", CholeskyAnalysis.WayOut);
        Enter();
        try
        {
            double[] result = GC.AllocateUninitializedArray<double>(length);
            new SelectedInversion(analysis, kernels, storage.Data, result, diagonalOnly).Run(cancellation);
            return result;
        }
        finally
        {
            Leave();
        }
    }

    private void Substitute(Span<double> b, int columns, bool squareRoot)
    {
        int size = analysis.Pattern.Size;
        DenseOperations.RequireSize(b, size, columns, nameof(b));
        Enter();
        try
        {
            fixed (double* entries = b)
            {
                var sides = new Block(entries, size, columns);
                if (columns >= FewestInGroup)
                    SolveInGroups(sides, squareRoot);
                else
                    SolveEach(sides, squareRoot);
            }
        }
        finally
        {
            Leave();
        }
    }

    private void SolveEach(Block sides, bool squareRoot)
    {
        NativeBuffer reordered = analysis.Vectors.Rent();
        for (int side = 0; side < sides.Columns; side++)
        {
            if (squareRoot)
                sides.ColumnSpan(side).CopyTo(new Span<double>(reordered.Data, sides.Rows));
            else
                new ForwardSolve(analysis, kernels, storage.Data, sides.Column(side), reordered.Data).Run(CancellationToken.None);
            new BackwardSolve(analysis, kernels, storage.Data, reordered.Data, sides.Column(side)).Run(CancellationToken.None);
        }

        analysis.Vectors.Return(reordered);
    }

    private void SolveInGroups(Block sides, bool squareRoot)
    {
        // Wider groups read the factor less often, but each thread holds a copy of its group.
        int group = sides.Rows > 500_000 || sides.Columns <= 16 ? 8 : sides.Columns <= 128 ? 16 : 32;
        int groups = (sides.Columns - 1) / group + 1;
        int threads = (double)analysis.FactorEntries * sides.Columns > WorthSharing ? Math.Min(analysis.Threads, groups) : 1;
        long length = GroupSolve.SpaceFor(analysis.Structure, group);
        CholeskyAnalysis.RequireMemory(analysis.Structure.FactorLength + threads * length);
        using var space = new NativeBuffer(threads * length);
        var solve = new GroupSolve(analysis.Structure, kernels, storage.Data);
        new Workers(threads, default).For(groups, (index, worker) => solve.Solve(
            sides.ColumnRange(
                index * group, Math.Min(group, sides.Columns - index * group)), squareRoot, space.Data + worker * length));
    }

    private void Enter()
    {
        int seen;
        do
        {
            seen = Volatile.Read(ref users);
            ObjectDisposedException.ThrowIf(seen == 0, this);
        }
        while (Interlocked.CompareExchange(ref users, seen + 1, seen) != seen);
    }

    private void Leave()
    {
        if (Interlocked.Decrement(ref users) == 0)
            analysis.Factors.Return(storage);
    }
}
