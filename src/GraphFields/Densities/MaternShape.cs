using GraphFields.Numerics;

namespace GraphFields;

/// <summary>(κ² + λ_max − x)^−ν.</summary>
internal sealed class MaternShape : DensityShape
{
    /// <summary>Above this, the precision is too wide and too ill-conditioned for the sparse engine.</summary>
    private const int MaxWholeNu = 6;

    public override string Name => "matern";

    public override IReadOnlyList<string> ParameterNames { get; } = ["kappa", "nu"];

    public static bool IsWhole(double nu) => double.IsInteger(nu) && nu <= MaxWholeNu;

    public override double Evaluate(double x, double top, double[] parameters) =>
        Math.Pow((parameters[0] * parameters[0]) + (top - x), -parameters[1]);

    public override RationalForm? Rational(double[] parameters, OperatorMatrix w) => IsWhole(parameters[1])
        ? new([], [.. Enumerable.Repeat(new Polynomial((parameters[0] * parameters[0]) + (w.Top - 1), 1), (int)parameters[1])])
        : null;

    public override string? Fault(double[] parameters) => PositiveFault(parameters);

    public override DensityTerm? After(Substitution change, double[] parameters)
    {
        double kappaSquared = ((parameters[0] * parameters[0]) + change.Headroom) / change.Slope, nu = parameters[1];
        return kappaSquared > 0 ? Multiple(Math.Pow(change.Slope, -nu), Math.Sqrt(kappaSquared), nu) : null;
    }

    // The first coordinate is log(κ²/ν) against the operator's typical diagonal. It then means much the same range whatever ν,
    // the operator and the weights are, so one fit can start another.
    public override ShapeChart Chart(double?[] fixedValues)
    {
        var chart = ShapeChart.Separable(
            fixedValues,
            (new(["kappa"], -20, 6, -3, -0.5, -5.5, -8), (t, w) => w.TypicalGap * Math.Exp(t)),
            (new(["nu"], Math.Log(0.05), Math.Log(12), Math.Log(1.5)), (t, _) => Math.Exp(t)));
        return new(chart.Coordinates, (point, w) =>
        {
            double[] values = chart.Parameters(point, w);
            return [fixedValues[0] ?? Math.Sqrt(values[0] * (values[1] > 0 ? values[1] : 1)), values[1]];
        });
    }
}
