using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// One formula for a density, without its scale. Parameter values come in the order of <see cref="ParameterNames"/>.
/// </summary>
internal abstract class DensityShape
{
    public abstract string Name { get; }

    public abstract IReadOnlyList<string> ParameterNames { get; }

    /// <summary>Whether it is a caller's own function, which only its values at the eigenvalues can vouch for.</summary>
    public virtual bool IsCustom => false;

    /// <summary>The value at x, where <paramref name="top"/> is λ_max.</summary>
    public abstract double Evaluate(double x, double top, double[] parameters);

    /// <summary>The shape as a ratio of polynomials, or null if it is not one.</summary>
    public virtual RationalForm? Rational(double[] parameters, OperatorMatrix w) => null;

    /// <summary>Why the parameters are invalid on any graph, or null.</summary>
    public virtual string? Fault(double[] parameters) => null;

    /// <summary>Why the shape is not positive on this operator's spectrum, or null.</summary>
    public virtual string? Fault(double[] parameters, OperatorMatrix w) => null;

    /// <summary>
    /// The shape after a change of variable, as a multiple of one of its own kind; null if there is no such multiple.
    /// </summary>
    public virtual DensityTerm? After(Substitution change, double[] parameters) => null;

    /// <summary>Coordinates for the parameters that are not fixed, whose box holds only valid densities.</summary>
    public abstract ShapeChart Chart(double?[] fixedValues);

    protected DensityTerm Multiple(double scale, params double[] parameters) => new(scale, [new(this, parameters)]);

    protected string? PositiveFault(double[] parameters) => Array.FindIndex(parameters, value => value <= 0) is >= 0 and int index
        ? Invariant($"The {Name} density needs {ParameterNames[index]} above 0, and it is {parameters[index]}.")
        : null;
}

/// <summary>A product of polynomials over another, in u = 1 − x. Each is positive on the spectrum.</summary>
internal sealed record RationalForm(Polynomial[] Numerators, Polynomial[] Denominators)
{
    /// <summary>The numerator's greatest value on the spectrum over its least.</summary>
    public double NumeratorRange(OperatorMatrix w)
    {
        if (Numerators.Length == 0)
            return 1;
        var p = Polynomial.Product(Numerators);
        double from = 1 - w.Top, to = 1 - w.Interval.Lower;
        return Math.Abs(p.At((-1 * p).ArgMin(from, to)) / p.At(p.ArgMin(from, to)));
    }

    /// <summary>Roughly the factor by which the sparse engine magnifies rounding errors.</summary>
    public double SparseCondition(OperatorMatrix w) => Denominators.Length == 0
        ? 1
        : Math.Max(Math.Pow(NumeratorRange(w), 2), Denominators.Aggregate(1.0, (range, p) => range * p.At(1) / p.At(1 - w.Top)));
}

/// <summary>A map from an optimiser's coordinates to a shape's parameters on a given operator.</summary>
internal sealed record ShapeChart(Coordinate[] Coordinates, Func<double[], OperatorMatrix, double[]> Parameters)
{
    /// <summary>A chart in which each parameter follows its own coordinate.</summary>
    public static ShapeChart Separable(
        double?[] fixedValues, params (Coordinate Coordinate, Func<double, OperatorMatrix, double> Value)[] axes) =>
        new([.. axes.Where((_, i) => fixedValues[i] is null).Select(axis => axis.Coordinate)], (point, w) =>
        {
            var values = new double[axes.Length];
            for (int i = 0, next = 0; i < axes.Length; i++)
                values[i] = fixedValues[i] ?? axes[i].Value(point[next++], w);
            return values;
        });
}

/// <summary>A coordinate of a search, on a scale where a step of 1 is a sizeable change.</summary>
/// <param name="Parameters">The parameters that are on a bound when it is.</param>
/// <param name="Lower">Its least value.</param>
/// <param name="Upper">Its greatest value.</param>
/// <param name="Starts">Values worth trying before the search; the first is the default.</param>
internal sealed record Coordinate(string[] Parameters, double Lower, double Upper, params double[] Starts);
