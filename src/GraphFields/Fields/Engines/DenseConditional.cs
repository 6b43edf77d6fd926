using System.Numerics.Tensors;

namespace GraphFields;

/// <summary>The covariance between two lists of vertices, as a new column-major matrix.</summary>
internal delegate double[] CovarianceEntries(int[] rows, int[] columns, CancellationToken cancellation);

/// <summary>Conditioning on a dense factor of the readings' covariance.</summary>
internal sealed class DenseConditional(CovarianceEngine prior, Sites sites, IDenseFactor factor, CovarianceEntries entries)
    : KrigingConditional(prior, sites)
{
    /// <summary>How many vertices' variances are found at once, which bounds the memory.</summary>
    private const int Batch = 1024;

    public override double LogDeterminant(CancellationToken cancellation) => factor.LogDeterminant;

    public override void Solve(Span<double> y, int columns) => factor.Solve(y, columns);

    protected override double[] FindVariances(CancellationToken cancellation) => Unexplained(
        [.. Enumerable.Range(0, Size).Chunk(Batch).SelectMany(vertices =>
        {
            cancellation.ThrowIfCancellationRequested();
            return WhitenedSquares(entries(Sites.Vertices, vertices, cancellation), vertices.Length);
        })], cancellation);

    protected override double[] FindInverseDiagonal(CancellationToken cancellation)
    {
        int count = Sites.Count;
        var identity = new double[count * count];
        for (int i = 0; i < count; i++)
            identity[i * (count + 1)] = 1;
        return WhitenedSquares(identity, count);
    }

    /// <summary>yᵀC⁻¹y for each column y, which is overwritten.</summary>
    private double[] WhitenedSquares(double[] y, int columns)
    {
        factor.Whiten(y, columns);
        return [.. Enumerable.Range(0, columns)
            .Select(j => TensorPrimitives.SumOfSquares<double>(y.AsSpan(j * Sites.Count, Sites.Count)))];
    }
}
