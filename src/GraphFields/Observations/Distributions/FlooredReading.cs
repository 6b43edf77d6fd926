namespace GraphFields;

/// <summary>A continuous distribution whose chance of a negative reading lies at 0. Its moments stay as they are.</summary>
internal sealed record FlooredReading(ReadingDistribution Inner) : ReadingDistribution
{
    public override bool IsNonNegative => true;

    public override double AtNormalScore(in Prediction prediction, double score) =>
        Math.Max(Inner.AtNormalScore(prediction, score), 0);

    public override (double Below, double AtMost) Chances(in Prediction prediction, double value)
    {
        var (below, atMost) = Inner.Chances(prediction, value);
        return (value <= 0 ? 0 : below, value < 0 ? 0 : atMost);
    }

    public override double LogDensity(in Prediction prediction, double value) => Inner.LogDensity(prediction, value);
}
