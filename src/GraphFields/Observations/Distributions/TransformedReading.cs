namespace GraphFields;

/// <summary>A reading whose transform has the given prediction.</summary>
internal sealed record TransformedReading(Prediction Latent, PowerTransform Transform) : ReadingDistribution
{
    public override bool IsNonNegative => true;

    public override double AtNormalScore(in Prediction prediction, double score) =>
        Transform.Inverse(Latent.Distribution.AtNormalScore(Latent, score));

    public override (double Below, double AtMost) Chances(in Prediction prediction, double value)
    {
        double z = Transform.Forward(Math.Max(value, 0));
        var (below, atMost) = double.IsNegativeInfinity(z) ? (0, 0) : Latent.Distribution.Chances(Latent, z);
        return (value <= 0 ? 0 : below, value < 0 ? 0 : atMost);
    }

    public override double LogDensity(in Prediction prediction, double value) => value + Transform.Shift <= 0
        ? double.NegativeInfinity
        : Latent.Distribution.LogDensity(Latent, Transform.Forward(value)) + Transform.LogSlope(value);
}
