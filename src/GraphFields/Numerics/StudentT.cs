using MathNet.Numerics;

namespace GraphFields.Numerics;

/// <summary>
/// Student's distribution with unit scale. Its cumulative function is needed millions of times, so the middle of it is kept as
/// a table of cubics in asinh(t), which is within 1e-9.
/// </summary>
internal sealed class StudentT
{
    /// <summary>From this many degrees of freedom, a 95% interval is within a thousandth of the Gaussian's.</summary>
    public const double GaussianFreedom = 1500;

    private const double Step = 0.01;

    /// <summary>
    /// The table ends where the tail falls to this, or at this many steps. Further out, the tail is worked out.
    /// </summary>
    private const double LeastTail = 1e-5;
    private const int MostSteps = 1200;

    private static readonly RecentValues<double, StudentT> Recent = new(capacity: 8);

    [ThreadStatic]
    private static StudentT? last;

    private readonly double logConstant;
    private readonly Lazy<(double Tail, double Slope)[]> table;

    private StudentT(double freedom)
    {
        (Freedom, table) = (freedom, new(Tabulate));
        logConstant = IsGaussian ? -Constants.LogSqrt2Pi
            : SpecialFunctions.GammaLn((freedom + 1) / 2) - SpecialFunctions.GammaLn(freedom / 2)
                - (Math.Log(Math.PI * freedom) / 2);
    }

    public double Freedom { get; }

    public bool IsGaussian => double.IsPositiveInfinity(Freedom);

    /// <summary>
    /// The variance. Below 4 degrees of freedom that is ruled by the far tails or is infinite, so it is then the variance of the
    /// Gaussian with the same 95% interval, which is the same at 4.
    /// </summary>
    public double Variance => field > 0 ? field : field = IsGaussian ? 1
        : Freedom >= 4 ? Freedom / (Freedom - 2)
        : Math.Pow(Quantile(0.975) / MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 0.975), 2);

    public static StudentT Of(double freedom)
    {
        freedom = freedom >= GaussianFreedom ? double.PositiveInfinity : freedom;
        return last?.Freedom == freedom ? last : last = Recent.Get(freedom, _ => new(freedom));
    }

    public double LogDensity(double t) =>
        logConstant - (IsGaussian ? t * t / 2 : (Freedom + 1) / 2 * Math.Log(1 + (t * t / Freedom)));

    public double Cumulative(double t) => IsGaussian ? NormalQuadrature.Cumulative(t) : t < 0 ? Tail(-t) : 1 - Tail(t);

    public double Quantile(double probability) =>
        Roots.OfIncreasing(t => Cumulative(t) - probability, guess: 0, step: 1, tolerance: 1e-12);

    /// <summary>The factor that makes a standard normal draw one of these.</summary>
    public double DrawScale(Random random) =>
        IsGaussian ? 1 : Math.Sqrt(Freedom / MathNet.Numerics.Distributions.Gamma.Sample(random, Freedom / 2, 0.5));

    private double Tail(double t)
    {
        var knots = table.Value;
        double place = Math.Asinh(t) / Step;
        if (!(place < knots.Length - 1))
            return ExactTail(t);
        var (left, right, u) = (knots[(int)place], knots[(int)place + 1], place - (int)place);
        double rise = right.Tail - left.Tail;
        double bend = (3 * rise) - (2 * left.Slope) - right.Slope, twist = left.Slope + right.Slope - (2 * rise);
        return left.Tail + (u * (left.Slope + (u * (bend + (u * twist)))));
    }

    private double ExactTail(double t) =>
        double.IsNaN(t) ? t : SpecialFunctions.BetaRegularized(Freedom / 2, 0.5, Freedom / (Freedom + (t * t))) / 2;

    private (double Tail, double Slope)[] Tabulate()
    {
        List<(double Tail, double Slope)> knots = [];
        for (int i = 0; i <= MostSteps && (i == 0 || knots[^1].Tail > LeastTail); i++)
        {
            double t = Math.Sinh(i * Step);
            knots.Add((ExactTail(t), -Step * Math.Cosh(i * Step) * Math.Exp(LogDensity(t))));
        }

        return [.. knots];
    }
}
