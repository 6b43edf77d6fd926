using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Conditions u + v, an intrinsic field plus white noise. To u the white noise is more noise, so its precision is P = Q + D,
/// where D holds 1/(white + noise) at the sites. On a part that is read, P is positive definite, and the sum of 0 is one more
/// condition: the covariance is P⁻¹ − ggᵀ/1ᵀg, with g = P⁻¹1. A part that is not read keeps its prior.
/// </summary>
internal sealed class Bym2Conditional : Conditional
{
    private readonly IntrinsicField intrinsic;
    private readonly double smooth, white;
    private readonly SparseCholesky factor;
    private readonly bool[] isRead;

    // D at every vertex; g; and for each part, 1/1ᵀg, or 0 where there is no constraint.
    private readonly double[] gains, spreads, constraints;

    /// <param name="intrinsic">The graph's intrinsic field.</param>
    /// <param name="smooth">The factor on its covariance.</param>
    /// <param name="white">The variance of the white part.</param>
    /// <param name="sites">The sites.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Bym2Conditional(IntrinsicField intrinsic, double smooth, double white, Sites sites, CancellationToken cancellation)
        : base(intrinsic.Size, sites)
    {
        (this.intrinsic, this.smooth, this.white) = (intrinsic, smooth, white);
        (gains, isRead) = (new double[Size], new bool[intrinsic.PartSizes.Length]);
        double[] values = [.. intrinsic.Precision];
        int[] diagonal = intrinsic.Structure.Diagonal;
        Loops.Scale(1 / smooth, values);
        foreach (var (site, vertex) in sites.Vertices.Index())
        {
            values[diagonal[vertex]] += gains[vertex] = 1 / (white + sites.Noise[site]);
            isRead[intrinsic.Parts[vertex]] = true;
        }

        for (int part = 0; part < isRead.Length; part++)
            values[diagonal[intrinsic.Grounds[part]]] += IsConstrained(part) ? 0 : intrinsic.GroundWeight(part) / smooth;
        factor = SparseFactors.Factor(intrinsic.Structure, values, cancellation);
        spreads = new double[Size];
        Array.Fill(spreads, 1);
        factor.Solve(spreads);
        constraints = [.. intrinsic.Totals(spreads).Select((total, part) => IsConstrained(part) ? 1 / total : 0)];
    }

    private bool HasUnreadPart => isRead.AsSpan().Contains(false);

    // On the vectors that sum to 0, det P becomes det P·1ᵀg/n, and det Q is n times that of the grounded matrix.
    public override double LogDeterminant(CancellationToken cancellation)
    {
        double sum = factor.LogDeterminant - intrinsic.GroundedLogDeterminant + (Size * Math.Log(smooth));
        foreach (int vertex in Sites.Vertices)
            sum -= Math.Log(gains[vertex]);
        for (int part = 0; part < isRead.Length; part++)
        {
            double size = intrinsic.PartSizes[part];
            sum -= IsConstrained(part) ? Math.Log(constraints[part] * size * size * smooth / intrinsic.GroundWeight(part)) : 0;
        }

        return sum;
    }

    public override void Solve(Span<double> y, int columns)
    {
        for (int j = 0; j < columns; j++)
        {
            var column = y.Slice(j * Sites.Count, Sites.Count);
            double[] means = SmoothMeans(column);
            for (int site = 0; site < column.Length; site++)
                column[site] = gains[Sites.Vertices[site]] * (column[site] - means[Sites.Vertices[site]]);
        }
    }

    public override double[] Predict(ReadOnlySpan<double> y)
    {
        double[] means = SmoothMeans(y);
        foreach (var (site, vertex) in Sites.Vertices.Index())
            means[vertex] += white * gains[vertex] * (y[site] - means[vertex]);
        return means;
    }

    public override void Multiply(Span<double> x, CancellationToken cancellation)
    {
        var product = new double[Size];
        for (int vertex = 0; vertex < Size; vertex++)
            product[vertex] = Kept(vertex) * x[vertex];
        double[]? prior = HasUnreadPart ? [.. product] : null;
        factor.Solve(product);
        Constrain(product);
        if (prior is not null)
        {
            intrinsic.Multiply(prior);
            FillUnread(product, smooth, prior);
        }

        for (int vertex = 0; vertex < Size; vertex++)
            x[vertex] = Kept(vertex) * (product[vertex] + (white * x[vertex]));
    }

    public override double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        double[] draw = random.Next(Size), own = random.Next(Size);
        factor.SolveSquareRoot(draw);
        Constrain(draw);
        if (HasUnreadPart)
        {
            double[] prior = random.Next(Size);
            intrinsic.Colour(prior);
            FillUnread(draw, Math.Sqrt(smooth), prior);
        }

        for (int vertex = 0; vertex < Size; vertex++)
            draw[vertex] = (Kept(vertex) * draw[vertex]) + (Math.Sqrt(white * Kept(vertex)) * own[vertex]);
        return draw;
    }

    public override void Dispose()
    {
        factor.Dispose();
        base.Dispose();
    }

    protected override double[] FindVariances(CancellationToken cancellation) =>
        [.. SmoothVariances(cancellation).Select((variance, vertex) => Kept(vertex) * ((Kept(vertex) * variance) + white))];

    protected override double[] FindInverseDiagonal(CancellationToken cancellation)
    {
        double[] variances = SmoothVariances(cancellation);
        return Array.ConvertAll(Sites.Vertices, vertex => gains[vertex] * (1 - (gains[vertex] * variances[vertex])));
    }

    private bool IsConstrained(int part) => isRead[part] && intrinsic.PartSizes[part] > 1;

    /// <summary>The share of an error in u, and of the white part's variance, that a vertex's own reading leaves.</summary>
    private double Kept(int vertex) => Math.Max(1 - (white * gains[vertex]), 0);

    private double[] SmoothMeans(ReadOnlySpan<double> y)
    {
        var means = new double[Size];
        foreach (var (site, vertex) in Sites.Vertices.Index())
            means[vertex] = gains[vertex] * y[site];
        factor.Solve(means);
        Constrain(means);
        return means;
    }

    private double[] SmoothVariances(CancellationToken cancellation)
    {
        double[] variances = factor.InverseDiagonal(cancellation);
        for (int vertex = 0; vertex < Size; vertex++)
        {
            variances[vertex] =
                Math.Max(variances[vertex] - (spreads[vertex] * spreads[vertex] * constraints[intrinsic.Parts[vertex]]), 0);
        }
        FillUnread(variances, smooth, intrinsic.Variances);
        return variances;
    }

    private void Constrain(double[] x)
    {
        double[] totals = intrinsic.Totals(x);
        for (int vertex = 0; vertex < Size; vertex++)
            x[vertex] -= spreads[vertex] * totals[intrinsic.Parts[vertex]] * constraints[intrinsic.Parts[vertex]];
    }

    private void FillUnread(double[] x, double scale, double[] prior)
    {
        for (int vertex = 0; vertex < Size; vertex++)
            x[vertex] = isRead[intrinsic.Parts[vertex]] ? x[vertex] : scale * prior[vertex];
    }
}
