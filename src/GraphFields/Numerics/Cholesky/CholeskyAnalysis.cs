using static System.FormattableString;

namespace GraphFields.Numerics;

/// <summary>
/// What the Cholesky factors P A Pᵀ = L Lᵀ of all matrices with one pattern have in common: the ordering P, the shape of L and
/// the plan of work. It is immutable and safe to share between threads.
/// </summary>
internal sealed class CholeskyAnalysis
{
    internal const string WayOut = "Use a model of lower order, or a smaller graph.";

    private CholeskyAnalysis(SparsePattern pattern, Workers workers, int[]? greedy = null)
    {
        Pattern = pattern;
        Threads = workers.Count;
        EliminationTree tree = FillOrdering.Choose(pattern, workers, greedy);
        FactorEntries = tree.Entries;
        Flops = tree.Flops;
        RequireMemory(FactorEntries);
        Structure = new SupernodalStructure(pattern, tree, workers.Cancellation);
        Schedule = new FrontSchedule(Structure.Supernodes, workers.Count);
        Factors = new BufferPool(Structure.FactorLength);
        Workspaces = new BufferPool(Schedule.WorkspaceLength);
        Vectors = new BufferPool(pattern.Size);
    }

    public SparsePattern Pattern { get; }

    /// <summary>The entries of L, with its diagonal, and without the zeros that are stored for speed.</summary>
    public long FactorEntries { get; }

    /// <summary>The arithmetic in one factorisation: the sum of the squared lengths of L's columns.</summary>
    public double Flops { get; }

    internal int Threads { get; }

    internal SupernodalStructure Structure { get; }

    internal FrontSchedule Schedule { get; }

    internal BufferPool Factors { get; }

    internal BufferPool Workspaces { get; }

    internal BufferPool Vectors { get; }

    /// <exception cref="GraphFieldsException">The factor would not fit in memory.</exception>
    public static CholeskyAnalysis Of(SparsePattern pattern, CancellationToken ct = default) =>
        Of(pattern, Environment.ProcessorCount, ct);

    /// <summary>The same analysis, sooner if the order by minimum degree is given.</summary>
    public static CholeskyAnalysis WithGreedyOrder(SparsePattern pattern, int[]? greedy, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        return new(pattern, new Workers(Environment.ProcessorCount, ct), greedy);
    }

    /// <summary>An analysis whose factors use at most the given number of threads. The number changes no result.</summary>
    public static CholeskyAnalysis Of(SparsePattern pattern, int threads, CancellationToken ct = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        ct.ThrowIfCancellationRequested();
        return new CholeskyAnalysis(pattern, new Workers(threads, ct));
    }

    /// <summary>Factors a symmetric matrix, given as one value for each entry of the pattern.</summary>
    /// <returns>Null if it is not positive definite, or not finite.</returns>
    public unsafe SparseCholesky? TryFactor(ReadOnlySpan<double> values, DenseKernels kernels, CancellationToken ct = default)
    {
        if (values.Length != Pattern.EntryCount)
            throw new ArgumentException(
                Invariant($"The pattern has {Pattern.EntryCount} entries, not {values.Length}."), nameof(values));
        ct.ThrowIfCancellationRequested();
        RequireMemory(Structure.FactorLength + Schedule.WorkspaceLength);

        NativeBuffer storage = Factors.Rent();
        SparseCholesky? factor = null;
        try
        {
            fixed (double* entries = values)
            {
                var factorisation = new Factorisation(this, kernels, entries, storage.Data);
                if (factorisation.Run(ct))
                    factor = new SparseCholesky(this, kernels, storage, factorisation.SmallestPivotRatio);
            }

            return factor;
        }
        finally
        {
            if (factor is null)
                Factors.Return(storage);
        }
    }

    internal static void RequireMemory(double numbers) =>
        MemoryBudget.Require(numbers * sizeof(double), "The sparse Cholesky factor", WayOut);
}
