using GraphFields.Numerics;

namespace GraphFields;

/// <summary>How far an interval reaches below and above its estimate, each over the reach of the symmetric one.</summary>
internal readonly record struct Tails(float Below, float Above)
{
    public static Tails Even => new(1, 1);

    /// <summary>Those of the sum of two errors, of which the other has the given share of the variance.</summary>
    public Tails With(Tails other, double share)
    {
        float Blend(double own, double others) => (float)Math.Sqrt(((1 - share) * own * own) + (share * others * others));
        return new(Blend(Below, other.Below), Blend(Above, other.Above));
    }
}

/// <summary>
/// Stretches each side of a <see cref="Calibration"/>'s interval, so that 2.5% of the errors fall beyond it in each situation. The
/// logarithm of each factor is linear in the situation's features, and is fitted by quantile regression.
/// </summary>
internal sealed record TailCalibration(double[] Below, double[] Above)
{
    private const double MaxLog = 2.5;

    /// <summary>An error on the other side counts as this small one, since only its rank matters.</summary>
    private const double LeastSize = 1e-3;

    /// <summary>The ridges for each independent error, which draw a side toward the symmetric interval where errors are few.</summary>
    private const double ConstantRidge = 1, FeatureRidge = 3;

    /// <param name="situations">The situations.</param>
    /// <param name="errors">The error in each, over its calibrated standard deviation.</param>
    /// <param name="copies">How many of the errors say about as much as one independent one.</param>
    /// <param name="workers">The threads.</param>
    public static TailCalibration Fit(IReadOnlyList<Situation> situations, double[] errors, double copies, Workers workers)
    {
        const int Size = Situation.TailFeatureCount;
        var table = new double[Size * errors.Length];
        for (int i = 0; i < errors.Length; i++)
            situations[i].WriteTailFeatures(table.AsSpan(i * Size, Size));
        double[] means = Calibration.Centre(table, Size);
        double[] ridge = [ConstantRidge * copies, .. Enumerable.Repeat(FeatureRidge * copies, Size - 1)];
        var sides = new double[2][];
        workers.For(sides.Length, side =>
        {
            double[] sizes = Array.ConvertAll(
                errors, error => Math.Log(Math.Max(side == 0 ? -error : error, LeastSize) / Prediction.Quantile975));
            sides[side] = QuantileRegression.Fit(table, sizes, 0.975, ridge);
            sides[side][0] -= Loops.Dot(sides[side], means);
        });
        return new(sides[0], sides[1]);
    }

    public Tails In(in Situation situation)
    {
        Span<double> features = stackalloc double[Situation.TailFeatureCount];
        situation.WriteTailFeatures(features);
        static float Factor(double log) => (float)Math.Exp(Math.Clamp(log, -MaxLog, MaxLog));
        return new(Factor(Loops.Dot(Below, features)), Factor(Loops.Dot(Above, features)));
    }
}
