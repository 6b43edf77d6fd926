using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>A stationary field of unknown constant mean, read with independent noise (the nugget).</summary>
public sealed record VariogramModel
{
    /// <summary>Creates the model whose variogram is nugget + variance·(1 − correlation).</summary>
    public VariogramModel(Correlation correlation, double variance = 1, double nugget = 0)
    {
        ArgumentNullException.ThrowIfNull(correlation);
        if (!(variance > 0 && double.IsFinite(variance)))
            throw new GraphFieldsException(Invariant($"A field's variance must be finite and above zero, not {variance}."));
        if (!(nugget >= 0 && double.IsFinite(nugget)))
            throw new GraphFieldsException(Invariant($"A nugget must be finite and at least zero, not {nugget}."));
        (Correlation, Variance, Nugget) = (correlation, variance, nugget);
    }

    /// <summary>The field's correlation.</summary>
    public Correlation Correlation { get; }

    /// <summary>The field's variance, without the nugget: the partial sill.</summary>
    public double Variance { get; }

    /// <summary>The variance of each reading's noise.</summary>
    public double Nugget { get; }

    /// <summary>Half the variance of the difference of two readings that lie (dx, dy) apart.</summary>
    public double Semivariance(double dx, double dy) => Nugget + (Variance * (1 - Correlation.At(dx, dy)));

    /// <summary>
    /// Ordinary kriging: the best linear prediction at the target from readings at the sites, among those whose weights add to 1.
    /// A nugget the size of rounding error is added, so that coincident sites and very smooth fields can be solved.
    /// </summary>
    public Kriging Krige(IReadOnlyList<MapPoint> sites, MapPoint target, CancellationToken cancellation = default)
    {
        MapPoint[] places = PlaneSites.Checked(sites);
        PlaneSites.Checked([target]);
        int n = places.Length;
        if (n > DenseLimit.MaxOrder)
            throw new GraphFieldsException(
                Invariant($"Kriging takes at most {DenseLimit.MaxOrder:N0} sites, not {n:N0}. Pass the nearest."));
        MemoryBudget.Require(8.0 * n * n, Invariant($"Kriging from {n:N0} sites"), "Pass only the nearest.");

        var (at, kernels) = (Correlation.Remembering(), DenseKernels.Default);
        double[] factor = PlaneSites.Factor(places, at, Nugget / Variance, cancellation);
        double[] weights = Array.ConvertAll(places, place => at(place.X - target.X, place.Y - target.Y));
        double[] ones = Array.ConvertAll(places, _ => 1.0);
        kernels.SolveLower(transpose: false, n, 1, factor, weights);
        kernels.SolveLower(transpose: false, n, 1, factor, ones);
        double shortfall = 1 - Loops.Dot(ones, weights), multiplier = shortfall / Loops.Dot(ones, ones);
        double unexplained = Math.Max(0, 1 - Loops.Dot(weights, weights) + (multiplier * shortfall));
        Loops.AddScaled(multiplier, ones, weights);
        kernels.SolveLower(transpose: true, n, 1, factor, weights);
        return new(weights, Nugget + (Variance * unexplained));
    }
}
