using GraphFields.Numerics;
using MathNet.Numerics;

namespace GraphFields;

/// <inheritdoc cref="Family.Student"/>
internal sealed class StudentFamily(double noise, double freedom) : LatentFamily
{
    /// <summary>The noise starts at this share of the readings' variance.</summary>
    public const double StartingShare = 0.1;

    private readonly double logConstant = SpecialFunctions.GammaLn((freedom + 1) / 2) - SpecialFunctions.GammaLn(freedom / 2)
        - (Math.Log(Math.PI * freedom * noise) / 2);

    public override string Name => "student";

    public override bool HasUnit => true;

    internal override bool NeedsCorrection => true;

    /// <summary>With 2 degrees of freedom or fewer, a reading would have no variance.</summary>
    public override IReadOnlyList<ParameterRange> Parameters => [new("noise", noise, lower: 0), new("df", freedom, lower: 2)];

    public override LatentFamily WithParameters(IReadOnlyList<double> values) => new StudentFamily(values[0], values[1]);

    public override double LogDensity(double reading, double latent, double size) =>
        logConstant - ((freedom + 1) / 2 * SpecialFunctions.Log1p((reading - latent) * (reading - latent) / (freedom * noise)));

    public override double Cumulative(double reading, double latent, double size) =>
        StudentT.Of(freedom).Cumulative((reading - latent) / Math.Sqrt(noise));

    public override (double Mean, double Variance) Moments(double latent, double size) =>
        (latent, noise * freedom / (freedom - 2));

    public override double Link(double reading, double size) => reading;

    /// <summary>
    /// The second derivative changes sign in the tails, so the weight is Fisher's, which no reading's value moves.
    /// </summary>
    public override (double Slope, double Weight, double Third) Derivatives(double reading, double latent, double size)
    {
        double error = reading - latent;
        return ((freedom + 1) * error / ((freedom * noise) + (error * error)), (freedom + 1) / ((freedom + 3) * noise), 0);
    }

    internal override LatentFamily StartedAt(double variance) => new StudentFamily(StartingShare * variance, freedom);

    internal override (double Mean, double FieldVariance, double NoiseVariance) Averaged(
        double mean, double variance, double size) =>
        (mean, variance, Moments(mean, size).Variance);
}
