using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A prediction's mean, plus its standard deviation times an increasing function of a normal score. That function has the mean 0
/// and the variance 1. A floor at 0 is treated as <see cref="FlooredGaussian"/> treats it.
/// </summary>
internal abstract record ShapedReading(bool HasFloor) : ReadingDistribution
{
    public override bool IsNonNegative => HasFloor;

    public override double AtNormalScore(in Prediction prediction, double score)
    {
        double value = prediction.Mean + (prediction.StandardDeviation * Shape(score));
        return HasFloor ? Math.Max(value, 0) : value;
    }

    public override (double Below, double AtMost) Chances(in Prediction prediction, double value)
    {
        double chance = NormalQuadrature.Cumulative(Invert((value - prediction.Mean) / prediction.StandardDeviation).Score);
        return (HasFloor && value <= 0 ? 0 : chance, HasFloor && value < 0 ? 0 : chance);
    }

    public override double LogDensity(in Prediction prediction, double value)
    {
        var (score, slope) = Invert((value - prediction.Mean) / prediction.StandardDeviation);
        return (-score * score / 2) - Math.Log(slope * prediction.StandardDeviation) - MathNet.Numerics.Constants.LogSqrt2Pi;
    }

    protected abstract double Shape(double score);

    /// <summary>The score at which the shape has a value, and its slope there.</summary>
    protected abstract (double Score, double Slope) Invert(double shape);
}
