using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A shape that is given at the <see cref="Scores"/>, and is straight between and beyond them.</summary>
internal sealed record TabulatedReading(double[] Values, bool HasFloor) : ShapedReading(HasFloor)
{
    /// <summary>The ends of the 95% interval are among the scores.</summary>
    private const double Step = Prediction.Quantile975 / 4;

    private const int HalfCount = 8;

    /// <summary>Each value exceeds the last by at least this share of their range, so that the density is finite.</summary>
    private const double LeastRise = 1e-4;

    public static double[] Scores { get; } = [.. Enumerable.Range(-HalfCount, (2 * HalfCount) + 1).Select(i => i * Step)];

    /// <summary>The prediction with a mean and a variance, whose quantiles are a linear function of some that are not all equal.</summary>
    public static Prediction Of(double mean, double variance, double[] quantiles, bool hasFloor)
    {
        double[] values = [.. quantiles.Order()];
        double middle = values[HalfCount], range = values[^1] - values[0];
        for (int i = 0; i < values.Length; i++)
            values[i] = ((values[i] - middle) / range) + (LeastRise * (i - HalfCount));
        var (centre, deviation) = Moments(values);
        return Prediction.Of(
            mean, variance, 0, new TabulatedReading(Array.ConvertAll(values, value => (value - centre) / deviation), hasFloor));
    }

    /// <summary>The prediction with a mean that is known otherwise, and these rising quantiles, which are not all equal.</summary>
    public static Prediction At(double mean, double[] quantiles, bool hasFloor)
    {
        double rise = LeastRise * (quantiles[^1] - quantiles[0]) / quantiles.Length;
        double[] values = [.. quantiles.Select((quantile, i) => quantile - mean + (rise * (i - HalfCount)))];
        double deviation = Moments(values).Deviation;
        return Prediction.Of(
            mean, deviation * deviation, 0, new TabulatedReading(Array.ConvertAll(values, value => value / deviation), hasFloor));
    }

    public bool Equals(TabulatedReading? other) =>
        other is not null && HasFloor == other.HasFloor && Values.AsSpan().SequenceEqual(other.Values);

    public override int GetHashCode() => Values[0].GetHashCode();

    protected override double Shape(double score)
    {
        int piece = (int)Math.Clamp((score / Step) + HalfCount, 0, Values.Length - 2);
        return Values[piece] + (Slope(Values, piece) * (score - Scores[piece]));
    }

    protected override (double Score, double Slope) Invert(double shape)
    {
        int piece = Math.Clamp(Array.FindLastIndex(Values, value => value <= shape), 0, Values.Length - 2);
        return (Scores[piece] + ((shape - Values[piece]) / Slope(Values, piece)), Slope(Values, piece));
    }

    private static double Slope(double[] values, int piece) => (values[piece + 1] - values[piece]) / Step;

    /// <summary>Each piece is a + b·s, whose moments follow from those of the normal score s between its ends.</summary>
    private static (double Mean, double Deviation) Moments(double[] values)
    {
        const double Far = 40;
        double mean = 0, square = 0;
        for (int piece = 0; piece < values.Length - 1; piece++)
        {
            double from = piece == 0 ? -Far : Scores[piece], to = piece == values.Length - 2 ? Far : Scores[piece + 1];
            double chance = NormalQuadrature.Cumulative(to) - NormalQuadrature.Cumulative(from);
            double first = NormalQuadrature.Density(from) - NormalQuadrature.Density(to);
            double second = chance + (from * NormalQuadrature.Density(from)) - (to * NormalQuadrature.Density(to));
            double b = Slope(values, piece), a = values[piece] - (b * Scores[piece]);
            mean += (a * chance) + (b * first);
            square += (a * a * chance) + (2 * a * b * first) + (b * b * second);
        }

        return (mean, Math.Sqrt(square - (mean * mean)));
    }
}
