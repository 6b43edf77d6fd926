using GraphFields.Numerics;
using ChiSquared = MathNet.Numerics.Distributions.ChiSquared;

namespace GraphFields;

/// <summary>What the readings say of a parameter or a coefficient.</summary>
/// <param name="Mean">Its posterior mean.</param>
/// <param name="StandardDeviation">Its posterior standard deviation.</param>
/// <param name="Lower">The lower end of its central 95% interval.</param>
/// <param name="Upper">The upper end of that interval.</param>
public sealed record PosteriorSummary(double Mean, double StandardDeviation, double Lower, double Upper)
{
    private const double Tail = 0.025;

    /// <summary>The quantiles at which a common scale is integrated out.</summary>
    private const int ScaleNodes = 60;

    /// <summary>Those of the parameters of one form, from its grid.</summary>
    internal static IEnumerable<KeyValuePair<string, PosteriorSummary>> OfParameters(GridPoint[] grid)
    {
        var surface = grid[0].Surface;
        double[] weights = ParameterSample.Weights(grid);
        var values = Array.ConvertAll(grid, point => surface.Values(point.Point));
        double[] scales = double.IsInfinity(surface.Freedom) ? [1] : [.. Enumerable.Range(0, ScaleNodes)
            .Select(node => surface.Freedom / ChiSquared.InvCDF(surface.Freedom, (node + 0.5) / ScaleNodes))];
        foreach (string name in values[0].Keys)
        {
            double[] factors = surface.IsScaled(name) ? scales : [1];
            yield return new(name, Of([..
                from at in Enumerable.Range(0, grid.Length)
                from factor in factors
                select (factor * values[at][name], weights[at] / factors.Length)]));
        }
    }

    /// <summary>That of a coefficient, which has Student's distribution at each value of the parameters.</summary>
    internal static PosteriorSummary OfCoefficient(WeightedPoint[] points, int term, double freedom)
    {
        var mixture = MixtureReading.Of(
            Array.ConvertAll(points, at => new MixturePart(
                at.Weight, at.Point.Coefficients[term] + (at.Point.Shift?[term] ?? 0),
                at.Point.Covariance[term * (at.Point.Coefficients.Length + 1)], NoiseVariance: 0)),
            StudentT.Of(freedom), hasFloor: false);
        return new(mixture.Mean, mixture.StandardDeviation, mixture.Lower, mixture.Upper);
    }

    /// <summary>
    /// Where readings are many, the posterior is the Gaussian of the estimate: for a positive one, of its logarithm.
    /// </summary>
    internal static PosteriorSummary OfEstimate(double value, double error, bool isPositive)
    {
        double reach = Prediction.Quantile975 * error;
        double largestFactor = double.MaxValue / value / 2;
        return isPositive
            ? new(value, error, value * Math.Exp(-reach / value), value * Math.Min(Math.Exp(reach / value), largestFactor))
            : new(value, error, value - reach, value + reach);
    }

    private static PosteriorSummary Of((double Value, double Weight)[] points)
    {
        double first = points[0].Value, mean = first + points.Sum(point => point.Weight * (point.Value - first));
        double variance = points.Sum(point => point.Weight * (point.Value - mean) * (point.Value - mean));
        var sorted = points
            .GroupBy(point => point.Value, (value, same) => (Value: value, Weight: same.Sum(point => point.Weight)))
            .OrderBy(point => point.Value).ToArray();
        return new(mean, Math.Sqrt(variance), Quantile(sorted, Tail), Quantile(sorted, 1 - Tail));
    }

    /// <summary>Half of each point's weight is taken to lie on either side of it.</summary>
    private static double Quantile((double Value, double Weight)[] sorted, double probability)
    {
        double below = sorted[0].Weight / 2;
        for (int i = 1; i < sorted.Length; i++)
        {
            double between = (sorted[i - 1].Weight + sorted[i].Weight) / 2;
            if (below + between > probability)
                return double.Lerp(sorted[i - 1].Value, sorted[i].Value, Math.Max(probability - below, 0) / between);
            below += between;
        }

        return sorted[^1].Value;
    }
}
