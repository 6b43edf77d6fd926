namespace GraphFields;

/// <summary>
/// How a reading arises from the field. Whatever the family, predictions are on the readings' own scale. For one of your own,
/// derive from <see cref="LatentFamily"/>.
/// </summary>
public abstract class Family
{
    /// <summary>Only a <see cref="LatentFamily"/> can be fitted, so derive from that.</summary>
    protected Family()
    {
    }

    /// <summary>Whichever suits the readings, even where the field is described. A fitted model never has this family.</summary>
    public static Family Automatic { get; } = new GaussianFamily("auto", power: null);

    /// <summary>The field plus Gaussian noise.</summary>
    public static Family Gaussian { get; } = new GaussianFamily("gaussian", power: 1);

    /// <summary>
    /// The field plus noise with Student's heavy tails, whose squared scale is <c>noise</c>, with <c>df</c> degrees of freedom.
    /// </summary>
    public static Family Student { get; } = new StudentFamily(noise: 1, freedom: 5);

    /// <summary>Positive readings whose logarithms are Gaussian.</summary>
    public static Family LogNormal { get; } = new GaussianFamily("lognormal", power: 0);

    /// <summary>Readings of at least 0, whose power <c>lambda</c> is Gaussian. The power is fitted.</summary>
    public static Family BoxCox { get; } = new GaussianFamily("boxcox", power: null);

    /// <summary>Counts, whose mean is their exposure times the exponential of the field.</summary>
    public static Family Poisson { get; } = new PoissonFamily();

    /// <summary>Counts with the mean μ of <see cref="Poisson"/>, and the variance μ + <c>dispersion</c>·μ².</summary>
    public static Family NegativeBinomial { get; } = new NegativeBinomialFamily(dispersion: 0.1);

    /// <summary>Successes among some trials, or labels of 0 and 1. The field is the log of the odds.</summary>
    public static Family Binomial { get; } = new BinomialFamily();

    /// <summary>The families that a model can have, apart from your own.</summary>
    public static IReadOnlyList<Family> BuiltIn { get; } =
        [Gaussian, Student, LogNormal, BoxCox, Poisson, NegativeBinomial, Binomial];

    /// <summary>Its name, such as <c>negbin</c>.</summary>
    public abstract string Name { get; }

    /// <summary>Its name.</summary>
    public override string ToString() => Name;
}

/// <summary>Readings that are Gaussian as they are, or after a <see cref="PowerTransform"/>.</summary>
/// <param name="name">Its name.</param>
/// <param name="power">1 for no transform; null if the power is to be fitted.</param>
internal sealed class GaussianFamily(string name, double? power) : Family
{
    public override string Name => name;

    public double? Power => power;
}
