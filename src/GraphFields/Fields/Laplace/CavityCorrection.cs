namespace GraphFields;

/// <summary>
/// Corrects Laplace's likelihood where a reading's own is far from Gaussian in shape. Each reading's likelihood is integrated
/// exactly against what the others say of its site, and the result replaces the Gaussian approximation of the same integral.
/// </summary>
internal static class CavityCorrection
{
    /// <summary>What to add to a row's log likelihood.</summary>
    public static double Of(LaplaceRow row, LatentFamily family, CancellationToken cancellation)
    {
        var readings = row.Readings;
        double[] precisions = row.Conditional.InverseDiagonal(cancellation);
        double sum = 0;
        for (int i = 0; i < readings.Values.Length; i++)
        {
            int site = readings.SiteOf(i);
            var (latent, value, size) = (row.Latent[site], readings.Values[i], readings.Sizes[i]);
            var (slope, weight, _) = readings.Derivatives(family, i, latent);
            double ofOthers = (1 / precisions[site]) - (1 / row.Weights[site]);
            if (!(ofOthers > 0))
                continue;
            double variance = 1 / ((1 / ofOthers) + (row.Weights[site] - weight)), mean = latent - (variance * slope);
            sum += new LatentReading(family, mean, Math.Sqrt(variance), size).LogDensity(default, value)
                - family.LogDensity(value, latent, size) + (((variance * slope * slope) + Math.Log(1 + (variance * weight))) / 2);
        }

        return sum;
    }
}
