using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GraphFields;

/// <summary>
/// A Gaussian whose negative values are raised to 0. Its log density stays the Gaussian's, so that one negative reading does not
/// make a whole evaluation's log score infinite.
/// </summary>
internal sealed record FlooredGaussian : GaussianReading
{
    public static new FlooredGaussian Instance { get; } = new();

    public override bool IsNonNegative => true;

    public override double AtNormalScore(in Prediction prediction, double score) =>
        Math.Max(base.AtNormalScore(prediction, score), 0);

    public override (double Below, double AtMost) Chances(in Prediction prediction, double value)
    {
        var (below, atMost) = base.Chances(prediction, value);
        return (value <= 0 ? 0 : below, value < 0 ? 0 : atMost);
    }

    /// <summary>
    /// The Gaussian's, less what its negative side adds: σ∫Φ² = σ·(lΦ(l)² + 2Φ(l)φ(l) − Φ(√2 l)/√π), up to l = −μ/σ.
    /// </summary>
    public override double Crps(in Prediction prediction, double value)
    {
        double l = Score(prediction, 0), chance = Normal.CDF(0, 1, l);
        double negativeSide = (l * chance * chance) + (2 * chance * Normal.PDF(0, 1, l))
            - (Normal.CDF(0, 1, Constants.Sqrt2 * l) * Constants.InvSqrtPi);
        return base.Crps(prediction, Math.Max(value, 0)) - (prediction.StandardDeviation * negativeSide) + Math.Max(-value, 0);
    }
}
