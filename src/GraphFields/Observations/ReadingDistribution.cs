namespace GraphFields;

/// <summary>
/// The form of a <see cref="Prediction"/>. Intervals, quantiles, probabilities, draws and scores all go through these members.
/// </summary>
internal abstract class ReadingDistribution
{
    public virtual bool IsNonNegative => false;

    /// <summary>The quantile at the probability Φ(score). It turns a standard normal draw into a reading.</summary>
    public abstract double AtNormalScore(in Prediction prediction, double score);

    /// <summary>The chances of a reading under the value, and of one that is not above it.</summary>
    public abstract (double Below, double AtMost) Chances(in Prediction prediction, double value);

    public abstract double LogDensity(in Prediction prediction, double value);

    /// <summary>The continuous ranked probability score, ∫(F(x) − [x ≥ value])² dx.</summary>
    public abstract double Crps(in Prediction prediction, double value);
}
