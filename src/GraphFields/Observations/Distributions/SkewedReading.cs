using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A Gaussian with one tail stretched, as free flow with a chance of a jam is. With s a normal score, its shape is
/// body·s + stretch·((s − knee)₊ − E(s − knee)₊), or the mirror image of that.
/// </summary>
/// <param name="Body">The slope up to the knee.</param>
/// <param name="Stretch">What the slope gains beyond it.</param>
/// <param name="Side">1 if the upper tail is the long one, and −1 if the lower is.</param>
/// <param name="HasFloor">Whether it stops at 0.</param>
internal sealed record SkewedReading(double Body, double Stretch, int Side, bool HasFloor) : ShapedReading(HasFloor)
{
    /// <summary>
    /// The long tail holds a sixth of the chance. A kink here also costs <see cref="NormalQuadrature"/> next to nothing.
    /// </summary>
    private const double Knee = Prediction.Quantile975 / 2;

    /// <summary>
    /// The most that one side of the interval is longer than the other. At 10 the body would have no width left.
    /// </summary>
    private const double MostLopsided = 6;

    /// <summary>
    /// An interval reaches this little past a floor, so that it holds a reading of 0 and the floor barely moves the mean.
    /// </summary>
    private const double PastFloor = 1.02;

    private static readonly double TailChance = NormalQuadrature.Cumulative(-Knee);
    private static readonly double TailMean = NormalQuadrature.Density(Knee) - (Knee * TailChance);
    private static readonly double TailVariance = TailChance - (Knee * TailMean) - (TailMean * TailMean);

    /// <summary>The prediction with a mean, whose 95% interval reaches the given distances below and above it.</summary>
    public static Prediction Of(double mean, double below, double above, bool hasFloor)
    {
        if (hasFloor)
            (mean, below) = (Math.Max(mean, 0), Math.Min(below, PastFloor * Math.Max(mean, 0)));
        double longer = Math.Max(below, above), shorter = Math.Max(Math.Min(below, above), longer / MostLopsided);
        double stretch = (longer - shorter) / (Prediction.Quantile975 - Knee - (2 * TailMean));
        double body = (shorter - (stretch * TailMean)) / Prediction.Quantile975;
        double variance = (body * body) + (2 * body * stretch * TailChance) + (stretch * stretch * TailVariance);
        if (stretch == 0 || variance == 0)
            return Prediction.Of(mean, variance, 0, hasFloor);
        double deviation = Math.Sqrt(variance);
        return Prediction.Of(
            mean, variance, 0, new SkewedReading(body / deviation, stretch / deviation, above > below ? 1 : -1, hasFloor));
    }

    protected override double Shape(double score) =>
        (Body * score) + (Side * Stretch * (Math.Max((Side * score) - Knee, 0) - TailMean));

    protected override (double Score, double Slope) Invert(double shape)
    {
        double pastKnee = Side * (shape - Shape(Side * Knee)), slope = pastKnee > 0 ? Body + Stretch : Body;
        return (Side * (Knee + (pastKnee / slope)), slope);
    }
}
