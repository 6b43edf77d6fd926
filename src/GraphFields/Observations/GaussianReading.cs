using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GraphFields;

/// <summary>The Gaussian with a prediction's mean and variance. Without variance it is that one value.</summary>
internal class GaussianReading : ReadingDistribution
{
    public static GaussianReading Instance { get; } = new();

    public override double AtNormalScore(in Prediction prediction, double score) =>
        prediction.Mean + (score * prediction.StandardDeviation);

    public override (double Below, double AtMost) Chances(in Prediction prediction, double value)
    {
        if (prediction.StandardDeviation == 0)
            return (prediction.Mean < value ? 1 : 0, prediction.Mean <= value ? 1 : 0);
        double chance = Normal.CDF(0, 1, Score(prediction, value));
        return (chance, chance);
    }

    public override double LogDensity(in Prediction prediction, double value) => prediction.StandardDeviation == 0
        ? value == prediction.Mean ? double.PositiveInfinity : double.NegativeInfinity
        : Normal.PDFLn(0, 1, Score(prediction, value)) - Math.Log(prediction.StandardDeviation);

    /// <summary>σ·(z(2Φ(z) − 1) + 2φ(z) − 1/√π).</summary>
    public override double Crps(in Prediction prediction, double value)
    {
        double z = Math.Abs(Score(prediction, value));
        return prediction.StandardDeviation
            * ((z * ((2 * Normal.CDF(0, 1, z)) - 1)) + (2 * Normal.PDF(0, 1, z)) - Constants.InvSqrtPi);
    }

    protected static double Score(in Prediction prediction, double value) =>
        (value - prediction.Mean) / prediction.StandardDeviation;
}
