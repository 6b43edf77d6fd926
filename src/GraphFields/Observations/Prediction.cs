namespace GraphFields;

/// <summary>The Gaussian distribution of a new reading at one vertex.</summary>
/// <param name="Mean">The field's mean there.</param>
/// <param name="FieldVariance">The variance of the field itself.</param>
/// <param name="NoiseVariance">The variance that a reading adds.</param>
public readonly record struct Prediction(double Mean, double FieldVariance, double NoiseVariance)
{
    internal const double Quantile975 = 1.959963984540054;

    /// <summary>The standard deviation of a new reading, noise included.</summary>
    public double StandardDeviation => Math.Sqrt(FieldVariance + NoiseVariance);

    /// <summary>The standard deviation of the field, without the noise.</summary>
    public double FieldStandardDeviation => Math.Sqrt(FieldVariance);

    /// <summary>Whether a reading cannot be negative, so that the interval stops at 0.</summary>
    public bool IsNonNegative { get; init; }

    /// <summary>The lower end of the central 95% interval for a new reading.</summary>
    public double Lower => Math.Max(Mean - (Quantile975 * StandardDeviation), IsNonNegative ? 0 : double.NegativeInfinity);

    /// <summary>The upper end of the central 95% interval for a new reading.</summary>
    public double Upper => Mean + (Quantile975 * StandardDeviation);
}
