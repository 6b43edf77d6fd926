using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Conditioning on K's columns at the sites. Means, likelihoods and leave-one-out are exact, from a dense factor. Variances
/// would need K's whole diagonal, so they are the mean squared errors in predicting draws from the prior.
/// </summary>
internal sealed class ColumnConditional : KrigingConditional
{
    /// <summary>How many vertices are predicted at once, which bounds the memory.</summary>
    private const int Batch = 1024;

    private const int DrawCount = PairedDraws.Most;
    private const int NoiseSeed = 0xC01;

    private readonly IterativeEngine engine;
    private readonly KeptColumns kept;
    private readonly double[][] columns;
    private readonly DenseFactor factor;

    public ColumnConditional(IterativeEngine engine, KeptColumns kept, Sites sites, CancellationToken cancellation)
        : base(engine, sites)
    {
        (this.engine, this.kept) = (engine, kept);
        columns = kept.At(sites.Vertices, cancellation);
        var covariance = new double[sites.Count * sites.Count];
        for (int j = 0; j < sites.Count; j++)
        {
            for (int i = 0; i < sites.Count; i++)
                covariance[i + (j * sites.Count)] = columns[j][sites.Vertices[i]];
        }

        factor = new(covariance, sites.Noise);
    }

    public override string Warning => engine.SamplingWarning;

    public override double LogDeterminant(CancellationToken cancellation) => factor.LogDeterminant;

    public override void Solve(Span<double> y, int columns) => ((IDenseFactor)factor).Solve(y, columns);

    public override double[] CancellablePredict(ReadOnlySpan<double> y, CancellationToken cancellation)
    {
        double[] weights = y.ToArray(), means = new double[Size];
        Solve(weights, 1);
        for (int site = 0; site < weights.Length; site++)
            Loops.AddScaled(weights[site], columns[site], means);
        return means;
    }

    public override double[] VarianceErrors(CancellationToken cancellation)
    {
        double[]? ofScale = engine.ScaleErrors(cancellation);
        return [.. Variances(cancellation).Select((variance, vertex) =>
            variance * double.Hypot(Math.Sqrt(2.0 / DrawCount), ofScale?[vertex] ?? 0))];
    }

    protected override double[] FindInverseDiagonal(CancellationToken cancellation)
    {
        double[] inverse = factor.Inverse();
        return [.. Enumerable.Range(0, Sites.Count).Select(site => inverse[site * (Sites.Count + 1)])];
    }

    protected override double[] FindVariances(CancellationToken cancellation)
    {
        int count = Sites.Count;
        double[] draws = kept.Draws(cancellation), weights = new NormalStream(NoiseSeed, 0).Next(count * DrawCount);
        for (int site = 0; site < count; site++)
        {
            double deviation = Math.Sqrt(Sites.Noise[site]);
            for (int draw = 0; draw < DrawCount; draw++)
            {
                ref double reading = ref weights[site + (draw * count)];
                reading = draws[(Sites.Vertices[site] * DrawCount) + draw] + (deviation * reading);
            }
        }

        Solve(weights, DrawCount);
        double[] variances = new double[Size], rows = new double[Batch * count], errors = new double[Batch * DrawCount];
        for (int first = 0; first < Size; first += Batch)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = Math.Min(Batch, Size - first);
            for (int site = 0; site < count; site++)
                columns[site].AsSpan(first, length).CopyTo(rows.AsSpan(site * length));
            draws.AsSpan(first * DrawCount, length * DrawCount).CopyTo(errors);
            DenseKernels.Default.Multiply(
                transposeA: true, transposeB: true, DrawCount, length, count, -1, weights, rows.AsSpan(0, length * count), 1,
                errors.AsSpan(0, length * DrawCount));
            for (int i = 0; i < length; i++)
            {
                var own = errors.AsSpan(i * DrawCount, DrawCount);
                variances[first + i] = Loops.Dot(own, own) / DrawCount;
            }
        }

        foreach (int site in Sites.Exact())
            variances[Sites.Vertices[site]] = 0;
        return variances;
    }
}
