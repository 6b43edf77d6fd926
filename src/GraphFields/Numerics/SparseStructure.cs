using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>A pattern, with what is worth finding only once for all the matrices that share it.</summary>
internal sealed class SparseStructure(SparsePattern pattern)
{
    private readonly Once<int[]> diagonal = new();
    private readonly Once<CholeskyAnalysis> analysis = new();
    private readonly ConditionalWeakTable<int[], Submatrix> without = [];
    private readonly ConditionalWeakTable<int[], Submatrix> only = [];
    private volatile int[]? greedy;

    public SparsePattern Pattern => pattern;

    /// <summary>The position of each diagonal entry among the values.</summary>
    public int[] Diagonal => diagonal.Get(() => SparsePatterns.DiagonalEntries(pattern));

    public CholeskyAnalysis Analysis(CancellationToken cancellation) =>
        analysis.Get(() => CholeskyAnalysis.WithGreedyOrder(pattern, greedy, cancellation));

    /// <summary>
    /// The operations in a factor ordered by minimum degree; infinite beyond the ceiling. The order is kept for the analysis.
    /// </summary>
    public double GreedyFlops(double ceiling, CancellationToken cancellation)
    {
        if (MinimumDegree.OrderWithin(pattern, ceiling, cancellation) is not { } order)
            return double.PositiveInfinity;
        greedy = [.. order];
        double flops = new EliminationTree(pattern, order, cancellation).Flops;
        return flops <= ceiling ? flops : double.PositiveInfinity;
    }

    /// <summary>What is left without some rows and columns. It is remembered for as long as that very array lives.</summary>
    public Submatrix Without(int[] removed) => removed.Length == 0
        ? new Submatrix(this, null)
        : without.GetValue(removed, _ => Submatrix.Of(pattern, removed, keep: false));

    /// <summary>Some distinct rows, ascending, and the same columns. It is remembered in the same way.</summary>
    public Submatrix Only(int[] kept) => kept.Length == pattern.Size
        ? new Submatrix(this, null)
        : only.GetValue(kept, _ => Submatrix.Of(pattern, kept, keep: true));
}
