using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>A power of one linear factor: CAR (1 − θx)⁻¹, SAR (1 − θx)⁻² and SMA (1 + θx)².</summary>
internal sealed class ThetaShape : DensityShape
{
    private readonly int power;

    private ThetaShape(string name, int power) => (Name, this.power) = (name, power);

    public static ThetaShape Car { get; } = new("car", -1);

    public static ThetaShape Sar { get; } = new("sar", -2);

    public static ThetaShape Sma { get; } = new("sma", 2);

    public override string Name { get; }

    public override IReadOnlyList<string> ParameterNames { get; } = ["theta"];

    private int Sign => Math.Sign(power);

    public override double Evaluate(double x, double top, double[] parameters) => Math.Pow(1 + (Sign * parameters[0] * x), power);

    public override RationalForm Rational(double[] parameters, OperatorMatrix w)
    {
        double slope = Sign * parameters[0];
        Polynomial[] factors = [.. Enumerable.Repeat(new Polynomial(1 + slope, -slope), Math.Abs(power))];
        return power > 0 ? new(factors, []) : new([], factors);
    }

    public override string? Fault(double[] parameters, OperatorMatrix w)
    {
        // The spectrum lies in [−1, 1], so its ends need not be found for most θ.
        double theta = parameters[0];
        if (Math.Abs(theta) < 1 || Math.Min(Sign * theta * w.Interval.Lower, Sign * theta * w.Top) > 1e-12 - 1)
            return null;
        double lower = power > 0 ? -1 / w.Top : 1 / w.Bottom, upper = power > 0 ? -1 / w.Bottom : 1 / w.Top;
        return theta > lower * (1 - 1e-13) && theta < upper * (1 - 1e-13)
            ? null
            : Invariant($"The {Name} density with theta = {theta} is not positive and finite on the spectrum [{w.Bottom:G6}, ")
                + Invariant($"{w.Top:G6}]: ")
                + Invariant($"its factor vanishes at x = {-Sign / theta:G6}. ")
                + Invariant($"On this graph theta must lie strictly between {lower:G8} and {upper:G8}.");
    }

    public override DensityTerm? After(Substitution change, double[] parameters)
    {
        double atZero = 1 + (Sign * parameters[0] * change.Offset);
        return atZero > 0 ? Multiple(Math.Pow(atZero, power), parameters[0] * change.Slope / atZero) : null;
    }

    // The coordinate is the log of the factor's ratio between the two ends of the spectrum.
    public override ShapeChart Chart(double?[] fixedValues)
    {
        double limit = power switch { -1 => 18, -2 => 12, _ => 8 };
        return ShapeChart.Separable(fixedValues, (new(["theta"], -limit, limit, -Sign, -3 * Sign, -6 * Sign, Sign), Theta));
    }

    private double Theta(double t, OperatorMatrix w) => -Sign * (Math.Exp(t) - 1) / ((Math.Exp(t) * w.Top) - w.Interval.Lower);
}
