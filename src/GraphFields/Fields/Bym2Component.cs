using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// The field of Riebler, Sørbye, Simpson and Rue, "An intuitive Bayesian spatial model for disease mapping that accounts for
/// scaling": σ(√ρ u + √(1 − ρ) v), where v is white noise and u is the intrinsic field of the unweighted graph. On each connected
/// part, u sums to 0 and its variances have a geometric mean of 1. It is a field's only component.
/// </summary>
public sealed class Bym2Component : FieldComponent
{
    internal const string Name = "bym2", SigmaName = "sigma", RhoName = "rho";

    /// <summary>Makes the component.</summary>
    /// <param name="sigma">The standard deviation, above 0.</param>
    /// <param name="rho">The intrinsic part's share of the variance, strictly between 0 and 1.</param>
    /// <exception cref="GraphFieldsException">A value is out of its range.</exception>
    public Bym2Component(double sigma, double rho) => (Sigma, Rho) = sigma is > 0 and <= 1e150 && rho is > 0 and < 1
        ? (sigma, rho)
        : throw new GraphFieldsException(
            Invariant($"BYM2 needs a sigma above 0 and a rho strictly between 0 and 1, and they are {sigma} and {rho}."));

    /// <summary>The standard deviation.</summary>
    public double Sigma { get; }

    /// <summary>The intrinsic part's share of the variance.</summary>
    public double Rho { get; }

    /// <summary>The component with its parameters.</summary>
    public override string ToString() => Invariant($"{Name}({SigmaName} {Sigma:g6}, {RhoName} {Rho:g6})");
}
