using MathNet.Numerics;

namespace GraphFields;

/// <summary>Counts whose mean is μ = size·exp(latent), and whose variance is μ + dispersion·μ².</summary>
internal abstract class CountFamily(double dispersion) : LatentFamily
{
    /// <summary>Up to this count, adding up the probabilities is quicker than an incomplete gamma or beta function.</summary>
    protected const int SummedCounts = 40;

    public override bool IsDiscrete => true;

    protected double Dispersion => dispersion;

    public override (double Least, double Greatest) Range(double size) => (0, double.PositiveInfinity);

    public override (double Mean, double Variance) Moments(double latent, double size)
    {
        double mean = size * Math.Exp(latent);
        return (mean, mean * (1 + (dispersion * mean)));
    }

    public override double Link(double reading, double size) => Math.Log((reading + 0.5) / size);

    public override (double Slope, double Weight, double Third) Derivatives(double reading, double latent, double size)
    {
        double mean = size * Math.Exp(latent), excess = 1 + (dispersion * mean);
        double weight = mean / excess * (1 + (dispersion * reading)) / excess;
        return ((reading - mean) / excess, weight, -weight * (2 - excess) / excess);
    }

    internal override (double Mean, double FieldVariance, double NoiseVariance) Averaged(
        double mean, double variance, double size)
    {
        double expected = size * Math.Exp(mean + (variance / 2)), square = expected * expected;
        return (expected, square * double.ExpM1(variance), expected + (dispersion * square * Math.Exp(variance)));
    }
}

/// <inheritdoc cref="Family.Poisson"/>
internal sealed class PoissonFamily() : CountFamily(dispersion: 0)
{
    /// <summary>
    /// From this count on, Wilson and Hilferty's cube root is within 1e-5, and the gamma function's series is slow.
    /// </summary>
    private const int CubeRootCounts = 600;

    public override string Name => "poisson";

    public override double LogDensity(double reading, double latent, double size) =>
        (reading * (latent + Math.Log(size))) - (size * Math.Exp(latent)) - SpecialFunctions.GammaLn(reading + 1);

    public override double Cumulative(double reading, double latent, double size)
    {
        double mean = size * Math.Exp(latent), shape = reading + 1;
        if (reading >= CubeRootCounts)
            return Numerics.NormalQuadrature.Cumulative((1 - (1 / (9 * shape)) - Math.Cbrt(mean / shape)) * 3 * Math.Sqrt(shape));
        if (mean > 10 * CubeRootCounts)
            return 0;
        if (reading >= SummedCounts)
            return SpecialFunctions.GammaUpperRegularized(shape, mean);
        double term = Math.Exp(-mean), sum = term;
        for (int count = 1; count <= reading; count++)
            sum += term *= mean / count;
        return sum;
    }
}
