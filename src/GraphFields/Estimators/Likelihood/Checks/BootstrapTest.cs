using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace GraphFields;

/// <summary>Compares observed powers, which are quadratic forms of a Gaussian vector, with simulated ones.</summary>
internal static class BootstrapTest
{
    private const double Tail = 0.025;

    /// <summary>Fewer draws than this leave too few in each tail for their quantiles.</summary>
    private const int QuantileDraws = 399;

    /// <summary>The draws' mean, and the interval that holds a new draw 95% of the time.</summary>
    public static (double Mean, double Lower, double Upper) Envelope(double[] draws)
    {
        double mean = draws.Mean(), spread = draws.Select(draw => draw / mean).StandardDeviation();
        double Quantile(double share) => draws.QuantileCustom(share, QuantileDefinition.R6);
        if (draws.Length >= QuantileDraws || !(spread > 0))
            return (mean, Quantile(Tail), Quantile(1 - Tail));

        // A gamma with these moments, in Wilson and Hilferty's form. Student's t allows for their having been estimated.
        double reach = StudentT.InvCDF(0, 1, draws.Length - 1, 1 - Tail) * Math.Sqrt(1 + (1.0 / draws.Length));
        double End(double z) => mean * Math.Pow(Math.Max(1 - (spread * spread / 9) + (z * spread / 3), 0), 3);
        return (mean, End(-reach), End(reach));
    }

    /// <summary>
    /// The share of all the rows, the observed one included, that are as far from their mean as it is. Every row is treated
    /// alike, so the level is exact for any number of draws. The distance is Mahalanobis's, since gaps correlate the bands, and
    /// it is between cube roots, which are nearly normal.
    /// </summary>
    /// <param name="powers">The observed powers, then those of each draw.</param>
    public static double PValue(double[][] powers)
    {
        var scores = Matrix<double>.Build.DenseOfColumnVectors(
            Matrix<double>.Build.DenseOfRowArrays(powers).Map(Math.Cbrt).EnumerateColumns()
                .Select(band => (band - band.Mean()).Normalize(2)));
        var eigen = scores.TransposeThisAndMultiply(scores).Evd(Symmetricity.Symmetric);
        var precisions = eigen.EigenValues.Real().Map(variance => variance > 1e-10 ? 1 / variance : 0);
        var distances = (scores * eigen.EigenVectors).PointwisePower(2) * precisions;
        return (double)distances.Count(distance => distance >= distances[0]) / powers.Length;
    }
}
