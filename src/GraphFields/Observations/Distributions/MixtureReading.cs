using GraphFields.Numerics;

namespace GraphFields;

/// <summary>One of the values that a model's parameters may have, and what it predicts.</summary>
/// <param name="Weight">Its probability.</param>
/// <param name="Mean">The mean.</param>
/// <param name="FieldVariance">The field's variance, before the uncertainty of the scale.</param>
/// <param name="NoiseVariance">The noise's, likewise.</param>
internal readonly record struct MixturePart(double Weight, double Mean, double FieldVariance, double NoiseVariance)
{
    public double Scale => Math.Sqrt(FieldVariance + NoiseVariance);
}

/// <summary>
/// A Gaussian reading whose parameters are uncertain: a mixture of Student's distributions, perhaps with a floor at 0.
/// </summary>
internal sealed record MixtureReading(MixturePart[] Parts, StudentT Tails, bool HasFloor) : ReadingDistribution
{
    /// <summary>
    /// With a variance above this in its logarithm, half of a mean comes from beyond the 95% interval, where a few readings say
    /// nothing and the prior says it all.
    /// </summary>
    private const double WidestLogarithm = Prediction.Quantile975 * Prediction.Quantile975;

    public override bool IsNonNegative => HasFloor;

    /// <summary>The prediction, which is a plain Gaussian's where the parts and the tails make no difference.</summary>
    public static Prediction Of(MixturePart[] parts, StudentT tails, bool hasFloor)
    {
        double mean = 0, ofField = 0, ofNoise = 0;
        foreach (var part in parts)
            mean += part.Weight * (part.Mean - parts[0].Mean);
        mean += parts[0].Mean;
        foreach (var part in parts)
        {
            ofField += part.Weight * ((tails.Variance * part.FieldVariance) + ((part.Mean - mean) * (part.Mean - mean)));
            ofNoise += part.Weight * tails.Variance * part.NoiseVariance;
        }

        if ((parts.Length == 1 && tails.IsGaussian) || Array.Exists(parts, part => part.Scale == 0))
            return Prediction.Of(mean, ofField, ofNoise, hasFloor);

        // As for a Gaussian, an estimate below the floor takes its whole distribution up with it.
        double rise = hasFloor ? Math.Max(-mean, 0) : 0;
        parts = rise > 0 ? Array.ConvertAll(parts, part => part with { Mean = part.Mean + rise }) : parts;
        return Prediction.Of(mean + rise, ofField, ofNoise, new MixtureReading(parts, tails, hasFloor));
    }

    public override double AtNormalScore(in Prediction prediction, double score)
    {
        double chance = NormalQuadrature.Cumulative(score), spread = prediction.StandardDeviation;
        double value = Roots.OfIncreasing(
            x => Cumulative(x) - chance, prediction.Mean + (score * spread), spread / 16, tolerance: 1e-10);
        return HasFloor ? Math.Max(value, 0) : value;
    }

    /// <summary>
    /// The mean of an exponential would be ruled by the least likely parts, and under Student's tails is infinite. So the parts'
    /// variances are averaged in logarithms, and the tails are left out.
    /// </summary>
    public override Prediction ForMoments(in Prediction prediction, bool isLogarithm)
    {
        double logs = 0, between = 0;
        foreach (var part in Parts)
        {
            logs += part.Weight * Math.Log(part.FieldVariance + part.NoiseVariance);
            between += part.Weight * (part.Mean - prediction.Mean) * (part.Mean - prediction.Mean);
        }

        double variance = Math.Exp(logs) + between;
        return new(prediction.Mean, isLogarithm ? Math.Min(variance, WidestLogarithm) : variance, 0);
    }

    public override (double Below, double AtMost) Chances(in Prediction prediction, double value)
    {
        double chance = Cumulative(value);
        return (HasFloor && value <= 0 ? 0 : chance, HasFloor && value < 0 ? 0 : chance);
    }

    public override double LogDensity(in Prediction prediction, double value)
    {
        double[] terms = Array.ConvertAll(
            Parts, part => Math.Log(part.Weight / part.Scale) + Tails.LogDensity((value - part.Mean) / part.Scale));
        double largest = terms.Max();
        return largest + Math.Log(terms.Sum(term => Math.Exp(term - largest)));
    }

    public bool Equals(MixtureReading? other) =>
        other is not null && (Tails.Freedom, HasFloor) == (other.Tails.Freedom, other.HasFloor)
        && Parts.AsSpan().SequenceEqual(other.Parts);

    public override int GetHashCode() => Parts[0].GetHashCode();

    private double Cumulative(double value)
    {
        double sum = 0;
        foreach (var part in Parts)
            sum += part.Weight * Tails.Cumulative((value - part.Mean) / part.Scale);
        return sum;
    }
}
