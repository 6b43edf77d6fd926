using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// A function f that is positive on the spectrum of a graph's operator W, and so gives a covariance f(W). Densities add and
/// multiply. For one whose parameters are to be fitted, see <see cref="DensityFamily"/>.
/// </summary>
public sealed class SpectralDensity
{
    internal SpectralDensity(params DensityTerm[] terms)
    {
        Terms = terms;
        foreach (var term in terms)
        {
            if (!(term.Scale > 0) || !double.IsFinite(term.Scale))
                throw new GraphFieldsException(
                    Invariant($"A density's scale must be finite and above 0, and it is {term.Scale}."));
            foreach (var (shape, parameters) in term.Factors)
            {
                if (!parameters.All(double.IsFinite))
                    throw new GraphFieldsException($"The parameters of the {shape.Name} density must be finite.");
                if (shape.Fault(parameters) is { } fault)
                    throw new GraphFieldsException(fault);
            }
        }
    }

    /// <summary>The formula's name, such as <c>matern</c> or <c>matern+car</c>.</summary>
    public string Name =>
        string.Join('+', Terms.Select(term => string.Join('*', term.Factors.Select(factor => factor.Shape.Name))));

    internal DensityTerm[] Terms { get; }

    /// <summary>The sum, whose covariance is the sum of the two.</summary>
    public static SpectralDensity operator +(SpectralDensity left, SpectralDensity right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new([.. left.Terms, .. right.Terms]);
    }

    /// <summary>The product, whose covariance is the matrix product of the two.</summary>
    public static SpectralDensity operator *(SpectralDensity left, SpectralDensity right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new(
            [.. left.Terms.SelectMany(a =>
                right.Terms.Select(b => new DensityTerm(a.Scale * b.Scale, [.. a.Factors, .. b.Factors])))]);
    }

    /// <summary>The density times a positive number.</summary>
    public static SpectralDensity operator *(double factor, SpectralDensity density)
    {
        ArgumentNullException.ThrowIfNull(density);
        return new([.. density.Terms.Select(term => term with { Scale = factor * term.Scale })]);
    }

    /// <summary>
    /// Any function that is positive and finite at W's eigenvalues. The iterative engine needs it to be so, and smooth, all the
    /// way from λ_min to λ_max. It may be called from several threads.
    /// </summary>
    public static SpectralDensity From(Func<double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Of(new CustomShape("custom", (x, _) => function(x), []), 1);
    }

    /// <summary>scale·(κ² + λ_max − x)^−ν. The range grows as κ falls, and the smoothness with ν.</summary>
    public static SpectralDensity Matern(double kappa, double nu, double scale = 1) => Of(new MaternShape(), scale, kappa, nu);

    /// <summary>scale·exp(−time·(λ_max − x)).</summary>
    public static SpectralDensity Heat(double time, double scale = 1) => Of(new HeatShape(), scale, time);

    /// <summary>The conditional autoregression, scale/(1 − θx), for θ between 1/λ_min and 1/λ_max.</summary>
    public static SpectralDensity Car(double theta, double scale = 1) => Of(ThetaShape.Car, scale, theta);

    /// <summary>The simultaneous autoregression, scale/(1 − θx)², for θ between 1/λ_min and 1/λ_max.</summary>
    public static SpectralDensity Sar(double theta, double scale = 1) => Of(ThetaShape.Sar, scale, theta);

    /// <summary>The spatial moving average, scale·(1 + θx)², for θ between −1/λ_max and −1/λ_min.</summary>
    public static SpectralDensity Sma(double theta, double scale = 1) => Of(ThetaShape.Sma, scale, theta);

    /// <summary>
    /// scale/(1 − Σ a_k xᵏ), with k from 1. Its precision vanishes beyond as many hops as there are coefficients.
    /// </summary>
    public static SpectralDensity Ar(ReadOnlySpan<double> a, double scale = 1) => Arma(a, [], scale);

    /// <summary>
    /// scale·(1 + Σ b_k xᵏ), with k from 1. Its covariance vanishes beyond as many hops as there are coefficients.
    /// </summary>
    public static SpectralDensity Ma(ReadOnlySpan<double> b, double scale = 1) => Arma([], b, scale);

    /// <summary>scale·(1 + Σ b_k xᵏ)/(1 − Σ a_k xᵏ). Both polynomials must be positive from λ_min to λ_max.</summary>
    public static SpectralDensity Arma(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double scale = 1) =>
        Of(new ArmaShape(a.Length, b.Length), scale, [.. a, .. b]);

    /// <summary>The value f(x).</summary>
    /// <param name="x">A point of the spectrum.</param>
    /// <param name="top">λ_max, which Matérn and heat depend on. It is 1 except under the adjacency operator.</param>
    public double Evaluate(double x, double top = 1)
    {
        double sum = 0;
        foreach (var term in Terms)
            sum += term.Evaluate(x, top);
        return sum;
    }

    /// <summary>The formula's name with its parameters.</summary>
    public override string ToString() =>
        string.Join(
            " + ", Terms.Select(term => Invariant($"{term.Scale:G6} * {string.Join<DensityFactor>(" * ", term.Factors)}")));

    /// <summary>The density after a change of variable, in the same formulas; null if they cannot hold it.</summary>
    internal SpectralDensity? After(Substitution change)
    {
        List<DensityTerm> terms = [];
        foreach (var term in Terms)
        {
            var product = new DensityTerm(term.Scale, []);
            foreach (var (shape, parameters) in term.Factors)
            {
                if (shape.After(change, parameters) is not { } factor)
                    return null;
                product = new(product.Scale * factor.Scale, [.. product.Factors, .. factor.Factors]);
            }

            terms.Add(product);
        }

        return terms.TrueForAll(term => double.IsNormal(term.Scale)) ? new([.. terms]) : null;
    }

    /// <summary>Refuses a density that is not positive on the operator's spectrum, saying where.</summary>
    /// <remarks>A caller's function is checked at the eigenvalues where they are cheap, and else across their interval.</remarks>
    internal void RequirePositive(OperatorMatrix w, CancellationToken cancellation) =>
        RequirePositive(w, atEigenvalues: w.Graph.IsTorus || w.Size < DenseLimit.SlowOrder, cancellation);

    /// <summary>As above, with the choice of where a caller's function is checked.</summary>
    internal void RequirePositive(OperatorMatrix w, bool atEigenvalues, CancellationToken cancellation)
    {
        var factors = Terms.SelectMany(term => term.Factors).ToArray();
        foreach (var (shape, parameters) in factors)
        {
            if (shape.Fault(parameters, w) is { } fault)
                throw new InvalidModelException(fault);
        }

        // Only its values can vouch for a caller's function; the formulas can at worst overflow, and do so at the top.
        bool isCustom = factors.Any(factor => factor.Shape.IsCustom);
        if (!isCustom && !factors.Any(factor => factor.Shape is MaternShape))
            return;
        double[] points = !isCustom ? [w.Top]
            : atEigenvalues ? w.Eigenvalues(cancellation) : [w.Top, w.Interval.Lower, .. w.Interval.Nodes(2048)];
        string place = atEigenvalues || !isCustom ? "the eigenvalue " : "";
        foreach (double x in points)
        {
            double value = Evaluate(x, w.Top);
            if (!(value > 0) || !double.IsFinite(value))
            {
                throw new InvalidModelException(
                    "A density must be positive and finite on the spectrum, "
                    + Invariant($"but {Name} is {value:G6} at {place}x = {x:G6}. Change it, or its parameters."));
            }
        }
    }

    private static SpectralDensity Of(DensityShape shape, double scale, params double[] parameters) =>
        new(new DensityTerm(scale, [new(shape, parameters)]));
}
