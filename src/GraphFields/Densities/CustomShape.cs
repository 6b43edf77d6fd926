namespace GraphFields;

/// <summary>A caller's own function, with any parameters.</summary>
internal sealed class CustomShape(
    string name, Func<double, IReadOnlyList<double>, double> function, ParameterRange[] ranges) : DensityShape
{
    public override string Name => name;

    public override IReadOnlyList<string> ParameterNames { get; } = [.. ranges.Select(range => range.Name)];

    public override bool IsCustom => true;

    public override double Evaluate(double x, double top, double[] parameters) => function(x, Array.AsReadOnly(parameters));

    public override string? Fault(double[] parameters) =>
        ranges.Select((range, i) => range.Fault(parameters[i])).FirstOrDefault(fault => fault is not null);

    public override DensityTerm? After(Substitution change, double[] parameters) =>
        new CustomShape(name, (x, values) => function(change.Offset + (change.Slope * x), values), ranges)
            .Multiple(1, parameters);

    public override ShapeChart Chart(double?[] fixedValues) => ShapeChart.Separable(
        fixedValues,
        [.. ranges.Select(range => (range.Coordinate, (Func<double, OperatorMatrix, double>)((t, _) => range.Value(t))))]);
}
