namespace GraphFields.Numerics;

/// <summary>The patterns of a matrix's powers and their Cholesky analyses, each made once.</summary>
internal sealed class PatternPowers(SparsePattern first)
{
    private readonly RecentValues<int, SparsePattern> patterns = new(int.MaxValue);
    private readonly RecentValues<int, int[]> diagonals = new(int.MaxValue);
    private readonly RecentValues<int, CholeskyAnalysis> analyses = new(int.MaxValue);

    public SparsePattern Pattern(int power) => power == 1
        ? first
        : patterns.Get(power, _ => power == 0 ? SparsePatterns.Diagonal(first.Size) : SparsePatterns.Product(Pattern(power - 1), first));

    /// <summary>The position of each diagonal entry in <see cref="Pattern"/>.</summary>
    public int[] Diagonal(int power) => diagonals.Get(power, _ => SparsePatterns.DiagonalEntries(Pattern(power)));

    public CholeskyAnalysis Analysis(int power, CancellationToken cancellation) =>
        analyses.Get(power, _ => CholeskyAnalysis.Of(Pattern(power), cancellation));
}
