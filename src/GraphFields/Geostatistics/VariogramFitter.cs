using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Cressie's weighted least squares. The variance has a closed form, so the search is over the logarithms of the range, of the
/// smoothness if it is free, and of the nugget's ratio to the rest of the variogram at the first lag if there is one.
/// </summary>
internal sealed class VariogramFitter(
    VariogramLag[] lags, Anisotropy anisotropy, CorrelationFamily family, double? smoothness, bool hasNugget)
{
    /// <summary>A nugget this far down the logarithmic scale is none.</summary>
    private const double NuggetBound = 12;

    private readonly bool seeksSmoothness = family == CorrelationFamily.Matern && smoothness is null;

    public VariogramModel Fit()
    {
        Check();
        double shortest = Math.Log(lags[0].Distance / 20), longest = Math.Log(100 * lags[^1].Distance);

        // A correlation that ends at its range gives the criterion a kink at every lag, and so needs many starts.
        int ranges = family is CorrelationFamily.Circular or CorrelationFamily.Spherical ? 200 : 10;
        List<(double Lower, double Upper, double[] Starts)> axes =
            [(shortest, longest,
                [.. Enumerable.Range(0, ranges).Select(i => double.Lerp(shortest, longest, (i + 0.5) / ranges))])];
        if (seeksSmoothness)
            axes.Add((Math.Log(0.01), Math.Log(20), [-2, -0.5, 1]));
        if (hasNugget)
            axes.Add((-NuggetBound, NuggetBound, [-2, 0, 2]));

        double[][] starts = [[]];
        foreach (var axis in axes)
            starts = [.. starts.SelectMany(start => axis.Starts.Select(value => (double[])[.. start, value]))];
        var search = new BoxNewton(
            point => Evaluate(point).Criterion, [.. axes.Select(axis => axis.Lower)], [.. axes.Select(axis => axis.Upper)],
            new Workers(1, CancellationToken.None));
        var (first, value) = starts.Zip(search.Values(starts)).MinBy(start => start.Second);
        var (_, correlation, variance, nugget) = Evaluate(
            search.Minimise(first, value, tolerance: 1e-7, maxIterations: 100).Point);
        return new(correlation, variance, nugget);
    }

    private (double Criterion, Correlation Correlation, double Variance, double Nugget) Evaluate(double[] point)
    {
        var correlation = new Correlation(
            family, Math.Exp(point[0]), seeksSmoothness ? Math.Exp(point[1]) : smoothness, anisotropy);
        double share = hasNugget ? Math.Max(0, Math.Exp(point[^1]) - Math.Exp(-NuggetBound)) : 0;
        double nugget = share == 0 ? 0 : share * (1 - correlation.AtDistance(lags[0].Distance));
        var ratios = new double[lags.Length];
        double sum = 0, squares = 0, criterion = 0;
        for (int k = 0; k < lags.Length; k++)
        {
            ratios[k] = lags[k].Semivariance / (nugget + 1 - correlation.AtDistance(lags[k].Distance));
            (sum, squares) = (sum + (lags[k].Pairs * ratios[k]), squares + (lags[k].Pairs * ratios[k] * ratios[k]));
        }

        double variance = squares / sum;
        for (int k = 0; k < lags.Length; k++)
            criterion += lags[k].Pairs * ((ratios[k] / variance) - 1) * ((ratios[k] / variance) - 1);
        return (double.IsNaN(criterion) ? double.PositiveInfinity : criterion, correlation, variance, variance * nugget);
    }

    private void Check()
    {
        if (!Enum.IsDefined(family))
            throw new GraphFieldsException(Invariant($"{family} is not a family of correlations."));
        if (smoothness is not null && family != CorrelationFamily.Matern)
            throw new GraphFieldsException($"Only the Matern family has a smoothness, and {family} was given one. Leave it out.");
        int parameters = 2 + (seeksSmoothness ? 1 : 0) + (hasNugget ? 1 : 0);
        if (lags.Length < parameters)
        {
            throw new GraphFieldsException(
                Invariant($"A fit of {parameters} parameters needs as many lags, and the variogram has {lags.Length}. ")
                + "Raise the largest lag, or the number of classes.");
        }

        if (lags.All(lag => lag.Semivariance == 0))
            throw new GraphFieldsException(
                "A variogram can be fitted only to values that vary, and every pair of these is equal.");
    }
}
