using GraphFields.Numerics;
using MathNet.Numerics.Statistics;

namespace GraphFields;

/// <summary>How a distribution differs from the Gaussian of the symmetric calibration.</summary>
/// <param name="Below">How far its 95% interval reaches below the estimate, over how far the Gaussian's does.</param>
/// <param name="Above">The same above.</param>
/// <param name="Lift">
/// How far its mean is above the estimate, in that unit too. It is 0 unless the readings are transformed.
/// </param>
internal readonly record struct Tails(float Below, float Above, float Lift = 0)
{
    public static Tails Even => new(1, 1);

    /// <summary>Those of the sum of two errors, of which the other has the given share of the variance.</summary>
    public Tails With(Tails other, double share)
    {
        float Blend(double own, double others) => (float)Math.Sqrt(((1 - share) * own * own) + (share * others * others));
        return new(Blend(Below, other.Below), Blend(Above, other.Above), (float)(Lift + (share * (other.Lift - Lift))));
    }
}

/// <summary>An estimate of a reading that was hidden.</summary>
/// <param name="Situation">What was known of it.</param>
/// <param name="Deviation">Its standard deviation by the symmetric calibration.</param>
/// <param name="Error">The reading less the estimate.</param>
internal readonly record struct Miss(Situation Situation, double Deviation, double Error)
{
    public double Value => Situation.Mean + Error;
}

/// <summary>
/// Stretches each side of a <see cref="Calibration"/>'s interval, so that 2.5% of the errors fall beyond it in each situation.
/// The logarithm of each factor is linear in the situation's features, and is fitted by quantile regression.
/// </summary>
/// <param name="Below">The lower side's coefficients.</param>
/// <param name="Above">The upper side's.</param>
/// <param name="Bottom">A value that readings seldom go under, as counts do not go under 0.</param>
/// <param name="Top">One that they seldom exceed, as speeds keep near their limit.</param>
internal sealed record TailCalibration(double[] Below, double[] Above, double Bottom, double Top)
{
    public const int FeatureCount = Situation.FeatureCount + 6;

    /// <summary>A mean is moved by at most this share of its interval's shorter side.</summary>
    public const double MostLift = 0.5;

    private const double MaxLog = 2.5;

    /// <summary>The share of the readings beyond the bottom, and beyond the top.</summary>
    private const double Seldom = 0.005;

    /// <summary>An error on the other side counts as this small one, since only its rank matters.</summary>
    private const double LeastSize = 1e-3;

    /// <summary>
    /// A reading at the bottom counts as this many deviations lower. Where many counts are 0, an interval must reach past 0 to
    /// hold them, and a bound that is a hair above it misses them all.
    /// </summary>
    private const double PastBottom = 0.5;

    /// <summary>
    /// The ridges for each independent error, which draw a side toward the symmetric interval where errors are few.
    /// </summary>
    private const double ConstantRidge = 1, FeatureRidge = 3;

    /// <summary>This many readings give the bias of a total to within about 2% of one reading's deviation.</summary>
    private const int LiftCases = 4000;

    /// <summary>
    /// The share of its interval's shorter side by which each mean is raised, so that a back-transform keeps totals.
    /// </summary>
    public double Lift { get; init; }

    /// <param name="misses">The estimates.</param>
    /// <param name="copies">How many of them say about as much as one independent one.</param>
    /// <param name="scale">The scale that they are on.</param>
    /// <param name="workers">The threads.</param>
    public static TailCalibration Fit(Miss[] misses, double copies, ReadingScale scale, Workers workers)
    {
        double[] values = misses.Length == 0 ? [0] : Array.ConvertAll(misses, miss => miss.Value);
        var even = new TailCalibration(
            [], [], ArrayStatistics.QuantileInplace(values, Seldom), ArrayStatistics.QuantileInplace(values, 1 - Seldom));
        var table = new double[FeatureCount * misses.Length];
        foreach (var (i, miss) in misses.Index())
            even.WriteFeatures(miss.Situation, miss.Deviation, table.AsSpan(i * FeatureCount, FeatureCount));
        double[] means = Calibration.Centre(table, FeatureCount);
        double[] ridge = [ConstantRidge * copies, .. Enumerable.Repeat(FeatureRidge * copies, FeatureCount - 1)];
        Func<Miss, double>[] reaches =
        [
            miss => (-miss.Error / miss.Deviation) + (miss.Value - even.Bottom < LeastSize * miss.Deviation ? PastBottom : 0),
            miss => miss.Error / miss.Deviation,
        ];
        var sides = new double[reaches.Length][];
        workers.For(sides.Length, side =>
        {
            double[] sizes = Array.ConvertAll(
                misses, miss => Math.Log(Math.Max(reaches[side](miss), LeastSize) / Prediction.Quantile975));
            sides[side] = QuantileRegression.Fit(table, sizes, 0.975, ridge);
            sides[side][0] -= Loops.Dot(sides[side], means);
        });
        var fitted = even with { Below = sides[0], Above = sides[1] };
        return scale.Transform is null ? fitted : fitted with { Lift = fitted.UnbiasedLift(misses, scale) };
    }

    /// <param name="situation">The situation.</param>
    /// <param name="deviation">The standard deviation by the symmetric calibration.</param>
    public Tails In(in Situation situation, double deviation)
    {
        Span<double> features = stackalloc double[FeatureCount];
        WriteFeatures(situation, deviation, features);
        static float Factor(double log) => (float)Math.Exp(Math.Clamp(log, -MaxLog, MaxLog));
        float below = Factor(Loops.Dot(Below, features)), above = Factor(Loops.Dot(Above, features));
        return new(below, above, (float)(Lift * Math.Min(below, above)));
    }

    /// <summary>The situation's features, and those that tell one side from the other.</summary>
    private void WriteFeatures(in Situation situation, double deviation, Span<double> to)
    {
        static double Damped(double value) => Math.Asinh(2 * value);

        // It is 0 with much room on a side, and follows the room's logarithm where that is less than the interval needs.
        double Cramped(double room) => -Math.Log(1 + (1 / Math.Max(room / (Prediction.Quantile975 * deviation), 0.1)));
        situation.WriteFeatures(to);
        ReadOnlySpan<double> signed =
        [
            Damped(situation.Usual), Damped(situation.Estimate - situation.Usual), Damped(situation.Level),
            Damped(situation.Level + situation.Estimate), Cramped(situation.Mean - Bottom), Cramped(Top - situation.Mean),
        ];
        signed.CopyTo(to[Situation.FeatureCount..]);
    }

    /// <summary>
    /// The mean after a back-transform depends on the whole distribution, of which only two quantiles are calibrated. So the lift
    /// is the one at which the means add up to the readings. Their total is nearly linear in it.
    /// </summary>
    private double UnbiasedLift(Miss[] misses, ReadingScale scale)
    {
        const double Probe = 0.1;
        Miss[] some = Array.ConvertAll(Series.Spread(misses.Length, LiftCases), pick => misses[pick]);
        double Total(TailCalibration sides) => some.Sum(miss => scale.Back(
            miss.Situation.Mean, miss.Deviation * miss.Deviation, sides.In(miss.Situation, miss.Deviation), exposure: 1,
            hasFloor: true).Mean);
        double plain = Total(this), slope = (Total(this with { Lift = Probe }) - plain) / Probe;
        double shortfall = some.Sum(miss => scale.Inverse(miss.Value)) - plain;
        return slope > 0 ? Math.Clamp(shortfall / slope, -MostLift, MostLift) : 0;
    }
}
