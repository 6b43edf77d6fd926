using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Conditioning where K itself is sparse, as in a moving average: C is a submatrix of it, plus the noise.</summary>
internal sealed class MovingAverageConditional : KrigingConditional
{
    private readonly GraphMatrix covariance;
    private readonly SparseCholesky factor;

    public MovingAverageConditional(CovarianceEngine prior, GraphMatrix covariance, Sites sites, CancellationToken cancellation)
        : base(prior, sites)
    {
        this.covariance = covariance;
        factor = Factor(covariance.Structure.Only(sites.Vertices), cancellation);
    }

    public override double LogDeterminant(CancellationToken cancellation) => factor.LogDeterminant;

    public override void Solve(Span<double> y, int columns) => factor.Solve(y, columns);

    public override void Dispose()
    {
        factor.Dispose();
        base.Dispose();
    }

    // An unread vertex needs C⁻¹ between all the sites that it is correlated with, and so a wider pattern. At a site,
    // K_iO = C_i· − noise·e_i, which leaves only C⁻¹'s diagonal.
    protected override double[] FindVariances(CancellationToken cancellation)
    {
        var wide = Submatrix.Of(covariance.Pattern, Sites.Vertices, keep: true, linkAcrossRemoved: true);
        using var wideFactor = Factor(wide, cancellation);
        double[] inverse = wideFactor.InverseOnPattern(cancellation), explained = new double[Size];
        for (int vertex = 0; vertex < Size; vertex++)
        {
            int site = wide.PositionOf(vertex);
            if (site < 0)
            {
                explained[vertex] = wide.QuadraticForm(covariance.Pattern, covariance.Values, vertex, inverse);
                continue;
            }

            double noise = Sites.Noise[site], left = noise * (1 - (noise * inverse[wide.Structure.Diagonal[site]]));
            explained[vertex] = covariance.Values[covariance.Structure.Diagonal[vertex]] - left;
        }

        return Unexplained(explained, cancellation);
    }

    protected override double[] FindInverseDiagonal(CancellationToken cancellation) => factor.InverseDiagonal(cancellation);

    private SparseCholesky Factor(Submatrix submatrix, CancellationToken cancellation)
    {
        double[] values = submatrix.Values(covariance.Pattern, covariance.Values);
        for (int i = 0; i < Sites.Count; i++)
            values[submatrix.Structure.Diagonal[i]] += Sites.Noise[i];
        return SparseFactors.TryFactor(submatrix.Structure, values, cancellation) ?? throw DenseFactor.Singular();
    }
}
