using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>(1 + Σ b_k xᵏ) / (1 − Σ a_k xᵏ), with both polynomials positive from λ_min to λ_max.</summary>
internal sealed class ArmaShape : DensityShape
{
    public const int MaxOrder = 12;

    private readonly int arOrder;
    private readonly int maOrder;

    public ArmaShape(int arOrder, int maOrder)
    {
        if (arOrder is < 0 or > MaxOrder || maOrder is < 0 or > MaxOrder || arOrder + maOrder == 0)
            throw new GraphFieldsException(
                Invariant($"An AR or MA order runs up to {MaxOrder}, and one of the two must be at least 1; ")
                + Invariant($"they are {arOrder} and {maOrder}."));
        (this.arOrder, this.maOrder) = (arOrder, maOrder);
        ParameterNames = [.. Enumerable.Range(1, arOrder).Select(k => Invariant($"a{k}")),
            .. Enumerable.Range(1, maOrder).Select(k => Invariant($"b{k}"))];
    }

    public override string Name => maOrder == 0 ? "ar" : arOrder == 0 ? "ma" : "arma";

    public string NameWithOrders =>
        Name == "arma" ? Invariant($"arma({arOrder},{maOrder})") : Invariant($"{Name}({arOrder + maOrder})");

    public override IReadOnlyList<string> ParameterNames { get; }

    public override double Evaluate(double x, double top, double[] parameters)
    {
        double ar = 0, ma = 0;
        for (int k = arOrder - 1; k >= 0; k--)
            ar = (ar + parameters[k]) * x;
        for (int k = maOrder - 1; k >= 0; k--)
            ma = (ma + parameters[arOrder + k]) * x;
        return (1 + ma) / (1 - ar);
    }

    public override RationalForm Rational(double[] parameters, OperatorMatrix w) =>
        new(maOrder == 0 ? [] : [Ma(parameters).Substitute(1, -1)], arOrder == 0 ? [] : [Ar(parameters).Substitute(1, -1)]);

    public override string? Fault(double[] parameters, OperatorMatrix w) =>
        Fault("AR", Ar(parameters), w) ?? Fault("MA", Ma(parameters), w);

    public override DensityTerm? After(Substitution change, double[] parameters)
    {
        var ar = Ar(parameters).Substitute(change.Offset, change.Slope);
        var ma = Ma(parameters).Substitute(change.Offset, change.Slope);
        var a = Enumerable.Range(1, arOrder).Select(k => -ar[k] / ar[0]);
        var b = Enumerable.Range(1, maOrder).Select(k => ma[k] / ma[0]);
        return ar[0] > 0 && ma[0] > 0 ? Multiple(ma[0] / ar[0], [.. a, .. b]) : null;
    }

    public override ShapeChart Chart(double?[] fixedValues)
    {
        var ar = PartChart(fixedValues[..arOrder], [.. ParameterNames.Take(arOrder)], sign: -1);
        var ma = PartChart(fixedValues[arOrder..], [.. ParameterNames.Skip(arOrder)], sign: 1);
        int split = ar.Coordinates.Length;
        return new([.. ar.Coordinates, .. ma.Coordinates], (point, w) =>
            [.. ar.Parameters(point[..split], w), .. ma.Parameters(point[split..], w)]);
    }

    private static ShapeChart PartChart(double?[] fixedValues, string[] names, int sign)
    {
        // With some coefficients fixed the valid set has no such chart. The others move freely, and an invalid point is refused.
        if (fixedValues.Any(value => value is not null))
        {
            return ShapeChart.Separable(
                fixedValues,
                [.. names.Select(name => (new Coordinate([name], -100, 100, 0, -0.5, 0.5, -1, 1, -2, 2, -5, 5),
                    (Func<double, OperatorMatrix, double>)((t, _) => t)))]);
        }

        return new(
            [.. names.Select((_, k) => k == 0 ? new Coordinate(names, -4.5, 4.5, -0.3 * sign, -sign, -2 * sign, 0.3 * sign) : new(
                names, -4.5, 4.5, 0, -0.5))], (point, w) =>
        {
            var p = PositivePolynomial.From(point, w.Interval.Lower, w.Top);
            return [.. Enumerable.Range(1, names.Length).Select(k => sign * p[k] / p[0])];
        });
    }

    private string? Fault(string part, Polynomial p, OperatorMatrix w)
    {
        // The spectrum lies in [−1, 1], so its ends often need not be found.
        if (p.At(p.ArgMin(-1, 1)) > 0 || p.At(p.ArgMin(w.Interval.Lower, w.Top)) > 0)
            return null;
        double x = p.ArgMin(w.Bottom, w.Top);
        return p.At(x) > 0
            ? null
            : Invariant($"The {Name} density is not positive on the spectrum [{w.Bottom:G6}, {w.Top:G6}]: ")
                + Invariant($"its {part} polynomial is {p.At(x):G4} at x = {x:G6}. Use smaller coefficients.");
    }

    private Polynomial Ar(double[] parameters) => new([1, .. parameters[..arOrder].Select(a => -a)]);

    private Polynomial Ma(double[] parameters) => new([1, .. parameters[arOrder..]]);
}
