using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Gaussian readings for which Laplace's method, which is then exact, serves where the likelihood's own search cannot: each has a
/// known standard deviation as its size, or the field is BYM2's. Their variance is the square of the size, plus any noise.
/// </summary>
internal sealed class KnownErrorFamily(double noise) : LatentFamily
{
    public override string Name => Gaussian.Name;

    public override bool HasUnit => true;

    public override IReadOnlyList<ParameterRange> Parameters => noise > 0 ? [new("noise", noise, lower: 0)] : [];

    public override LatentFamily WithParameters(IReadOnlyList<double> values) =>
        values is [var value] ? new KnownErrorFamily(value) : this;

    public override double LogDensity(double reading, double latent, double size) =>
        -(Math.Log(2 * Math.PI * Variance(size)) + ((reading - latent) * (reading - latent) / Variance(size))) / 2;

    public override double Cumulative(double reading, double latent, double size) =>
        NormalQuadrature.Cumulative((reading - latent) / Math.Sqrt(Variance(size)));

    public override (double Mean, double Variance) Moments(double latent, double size) => (latent, Variance(size));

    public override double Link(double reading, double size) => reading;

    public override (double Slope, double Weight, double Third) Derivatives(double reading, double latent, double size) =>
        ((reading - latent) / Variance(size), 1 / Variance(size), 0);

    internal override LatentFamily StartedAt(double variance) =>
        noise > 0 ? new KnownErrorFamily(StudentFamily.StartingShare * variance) : this;

    private double Variance(double size) => (size * size) + noise;
}
