using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A family that is given by a reading's distribution at each value of the field, and is fitted by Laplace's method. The field's
/// value is called latent here, and the size is the reading's exposure or trials, or 1. A reading must grow with the latent
/// value. An instance is immutable, and may be called from several threads.
/// </summary>
public abstract class LatentFamily : Family
{
    /// <summary>The step of the differences that stand in for derivatives, on a field whose scale is about 1.</summary>
    private const double Step = 1e-2;

    /// <summary>The most points on either side at which the moments are averaged over an uncertain field.</summary>
    private const int MostNodes = 100;

    /// <summary>Makes the family.</summary>
    protected LatentFamily()
    {
    }

    /// <summary>Whether readings are whole numbers.</summary>
    public virtual bool IsDiscrete => false;

    /// <summary>Its own parameters, which are fitted. Each one's start is its value in this instance.</summary>
    public virtual IReadOnlyList<ParameterRange> Parameters => [];

    /// <summary>Whether the field is in the readings' own unit, rather than on a scale such as a logarithm's.</summary>
    public virtual bool HasUnit => false;

    /// <summary>
    /// Whether a reading's likelihood is so far from Gaussian in shape that Laplace's method misjudges parameters.
    /// </summary>
    internal virtual bool NeedsCorrection => false;

    /// <summary>The same family with other values of its <see cref="Parameters"/>, in their order.</summary>
    public virtual LatentFamily WithParameters(IReadOnlyList<double> values) => this;

    /// <summary>The least and the greatest reading that can occur.</summary>
    public virtual (double Least, double Greatest) Range(double size) => (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The logarithm of a reading's density, or of its probability.</summary>
    public abstract double LogDensity(double reading, double latent, double size);

    /// <summary>The chance of a reading that is not above this one.</summary>
    public abstract double Cumulative(double reading, double latent, double size);

    /// <summary>A reading's mean and variance.</summary>
    public abstract (double Mean, double Variance) Moments(double latent, double size);

    /// <summary>A finite latent value at which the reading is typical, such as the logarithm of a count plus a half.</summary>
    public abstract double Link(double reading, double size);

    /// <summary>
    /// The first and third derivatives of <see cref="LogDensity"/> in the latent value, and the weight: minus the second, or
    /// where that can be negative, its expectation. By default they are taken from differences.
    /// </summary>
    public virtual (double Slope, double Weight, double Third) Derivatives(double reading, double latent, double size)
    {
        double At(int steps) => LogDensity(reading, latent + (steps * Step), size);
        double near = At(1) - At(-1), far = At(2) - At(-2);
        return (
            ((8 * near) - far) / (12 * Step), -(At(1) - (2 * At(0)) + At(-1)) / (Step * Step),
            (far - (2 * near)) / (2 * Step * Step * Step));
    }

    /// <summary>The family at the start of a fit to readings whose links have this variance.</summary>
    internal virtual LatentFamily StartedAt(double variance) => this;

    /// <summary>The mean of a new reading on a Gaussian field, the variance of that mean, and the variance around it.</summary>
    internal virtual (double Mean, double FieldVariance, double NoiseVariance) Averaged(double mean, double variance, double size)
    {
        const double Reach = 8, FinestFeature = 0.5;
        double deviation = Math.Sqrt(variance), step = Math.Clamp(FinestFeature / deviation, Reach / MostNodes, 0.8);
        double centre = Moments(mean, size).Mean, first = 0, second = 0, within = 0;
        for (int i = -(int)(Reach / step); i * step <= Reach; i++)
        {
            var (own, spread) = Moments(mean + (i * step * deviation), size);
            double weight = step * NormalQuadrature.Density(i * step), apart = own - centre;
            (first, second, within) = (first + (weight * apart), second + (weight * apart * apart), within + (weight * spread));
        }

        return (centre + first, Math.Max(second - (first * first), 0), within);
    }
}
