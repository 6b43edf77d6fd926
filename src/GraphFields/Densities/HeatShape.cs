namespace GraphFields;

/// <summary>exp(−time·(λ_max − x)).</summary>
internal sealed class HeatShape : DensityShape
{
    public override string Name => "heat";

    public override IReadOnlyList<string> ParameterNames { get; } = ["time"];

    public override double Evaluate(double x, double top, double[] parameters) => Math.Exp(-parameters[0] * (top - x));

    public override string? Fault(double[] parameters) => PositiveFault(parameters);

    public override DensityTerm? After(Substitution change, double[] parameters) =>
        Multiple(Math.Exp(-parameters[0] * change.Headroom), parameters[0] * change.Slope);

    // Matérn tends to this shape as ν grows with κ²/ν = 1/time, so the coordinate is Matérn's first.
    public override ShapeChart Chart(double?[] fixedValues) =>
        ShapeChart.Separable(fixedValues, (new(["time"], -14, 6, -2, 0, -4, -6), (t, w) => Math.Exp(-t) / w.TypicalGap));
}
