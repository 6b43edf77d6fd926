using MathNet.Numerics.Distributions;

namespace GraphFields;

/// <summary>The distribution of a new reading at one vertex, or of a sum of readings.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="FieldVariance">The variance of the field itself, on the readings' scale.</param>
/// <param name="NoiseVariance">The variance that a reading adds.</param>
public readonly record struct Prediction(double Mean, double FieldVariance, double NoiseVariance)
{
    internal const double Quantile975 = 1.959963984540054;

    /// <summary>The standard deviation of a new reading, noise included.</summary>
    public double StandardDeviation => Math.Sqrt(FieldVariance + NoiseVariance);

    /// <summary>The standard deviation of the field, without the noise.</summary>
    public double FieldStandardDeviation => Math.Sqrt(FieldVariance);

    /// <summary>
    /// Whether a reading cannot be negative. Under the Gaussian family the chance of values below 0 then lies at 0, while the
    /// mean and the variances stay as they are.
    /// </summary>
    public bool IsNonNegative
    {
        get => Distribution.IsNonNegative;
        init => Form = value == IsNonNegative ? Form : value ? FlooredGaussian.Instance : null;
    }

    /// <summary>The lower end of the central 95% interval for a new reading.</summary>
    public double Lower => Distribution.AtNormalScore(this, -Quantile975);

    /// <summary>The upper end of the central 95% interval for a new reading.</summary>
    public double Upper => Distribution.AtNormalScore(this, Quantile975);

    internal ReadingDistribution Distribution => Form ?? GaussianReading.Instance;

    // Null is the Gaussian, so that a default value is whole.
    private ReadingDistribution? Form { get; init; }

    /// <summary>The value that a new reading stays under with the given probability.</summary>
    /// <param name="probability">Strictly between 0 and 1.</param>
    public double Quantile(double probability) => probability is > 0 and < 1
        ? Distribution.AtNormalScore(this, Normal.InvCDF(0, 1, probability))
        : throw new ArgumentOutOfRangeException(
            nameof(probability), probability, "A quantile's probability must lie strictly between 0 and 1.");

    /// <summary>The chance that a new reading is under the value.</summary>
    public double ProbabilityBelow(double value) => Distribution.Chances(this, value).Below;

    /// <summary>
    /// The density of a new reading, or for a count its probability. It is infinite at a value that is known exactly.
    /// </summary>
    public double Density(double value) => IsNonNegative && value < 0 ? 0 : Math.Exp(Distribution.LogDensity(this, value));

    /// <summary>A Gaussian prediction, whose estimate and interval stop at 0 if readings do.</summary>
    internal static Prediction Of(double mean, double fieldVariance, double noiseVariance, bool isNonNegative) =>
        new(isNonNegative ? Math.Max(mean, 0) : mean, fieldVariance, noiseVariance) { IsNonNegative = isNonNegative };

    /// <summary>A prediction of any form, with its moments.</summary>
    internal static Prediction Of(double mean, double fieldVariance, double noiseVariance, ReadingDistribution form) =>
        new(mean, fieldVariance, noiseVariance) { Form = form };
}
