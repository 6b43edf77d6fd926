using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Box and Cox's z = ((y + shift)^power − 1)/power, which at the power 0 is the logarithm. Any z below that of a reading of 0
/// comes back as 0.
/// </summary>
/// <param name="Power">At least 0.</param>
/// <param name="Shift">Above 0 where there are readings of 0, whose density would otherwise be infinite.</param>
internal sealed record PowerTransform(double Power, double Shift)
{
    /// <summary>The terms of the Hermite expansion that split a variance between the field and the noise.</summary>
    private const int Terms = 6;

    /// <summary>Half the least positive reading if some are 0, and otherwise nothing.</summary>
    public static double ShiftFor(ReadOnlySpan<double> readings)
    {
        double least = double.PositiveInfinity;
        foreach (double value in readings)
            least = value > 0 ? Math.Min(least, value) : least;
        return !readings.Contains(0) ? 0 : double.IsFinite(least) ? least / 2 : 1;
    }

    public double Forward(double reading) =>
        Power == 0 ? Math.Log(reading + Shift) : (Math.Pow(reading + Shift, Power) - 1) / Power;

    public double Inverse(double z) =>
        Math.Max((Power == 0 ? Math.Exp(z) : Math.Pow(Math.Max(1 + (Power * z), 0), 1 / Power)) - Shift, 0);

    /// <summary>log dz/dy, which turns a density of z into one of the reading.</summary>
    public double LogSlope(double reading) => Power == 1 ? 0 : (Power - 1) * Math.Log(reading + Shift);

    /// <summary>The prediction of a reading, from that of its z. Its mean is the reading's mean, and not the median.</summary>
    public Prediction Back(in Prediction latent)
    {
        double total = latent.FieldVariance + latent.NoiseVariance;
        if (total == 0)
            return new(Inverse(latent.Mean), 0, 0) { IsNonNegative = true };

        Span<double> values = stackalloc double[NormalQuadrature.Scores.Length], terms = stackalloc double[Terms];
        var body = latent.Distribution.ForMoments(latent, isLogarithm: Power == 0);
        for (int i = 0; i < values.Length; i++)
            values[i] = Inverse(body.Distribution.AtNormalScore(body, NormalQuadrature.Scores[i]));
        NormalQuadrature.Expand(values, terms);
        double variance = 0;
        for (int i = 0; i < values.Length; i++)
            variance += NormalQuadrature.Weights[i] * (values[i] - terms[0]) * (values[i] - terms[0]);

        // Two readings of one field share this much of their variance.
        double share = latent.FieldVariance / total, shared = 0, rest = variance;
        for (int k = 1; k < Terms; k++)
            (shared, rest) = (shared + (terms[k] * terms[k] * Math.Pow(share, k)), rest - (terms[k] * terms[k]));
        shared = Math.Min(shared + (Math.Max(rest, 0) * Math.Pow(share, Terms)), variance);
        return Prediction.Of(terms[0], shared, variance - shared, new TransformedReading(latent, this));
    }
}
