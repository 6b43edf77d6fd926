using System.Numerics.Tensors;

namespace GraphFields;

/// <summary>Conditioning on a dense factor of the readings' covariance.</summary>
internal sealed class DenseConditional : KrigingConditional
{
    private readonly DenseEngine prior;
    private readonly IDenseFactor factor;

    public DenseConditional(DenseEngine prior, Sites sites, IDenseFactor factor)
        : base(prior, sites) => (this.prior, this.factor) = (prior, factor);

    public override double LogDeterminant(CancellationToken cancellation) => factor.LogDeterminant;

    public override void Solve(Span<double> y, int columns) => factor.Solve(y, columns);

    protected override double[] ExplainedVariances(CancellationToken cancellation)
    {
        int count = Sites.Count;
        double[] whole = prior.Whole(cancellation), cross = new double[count * Size];
        for (int vertex = 0; vertex < Size; vertex++)
        {
            for (int i = 0; i < count; i++)
                cross[i + (vertex * count)] = whole[Sites.Vertices[i] + (vertex * Size)];
        }

        cancellation.ThrowIfCancellationRequested();
        return WhitenedSquares(cross, Size);
    }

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
