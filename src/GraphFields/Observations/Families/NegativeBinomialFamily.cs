using MathNet.Numerics;

namespace GraphFields;

/// <inheritdoc cref="Family.NegativeBinomial"/>
internal sealed class NegativeBinomialFamily(double dispersion) : CountFamily(dispersion)
{
    public override string Name => "negbin";

    /// <summary>
    /// Below the least dispersion the gamma functions lose their digits, and the counts are as good as Poisson.
    /// </summary>
    public override IReadOnlyList<ParameterRange> Parameters => [new("dispersion", Dispersion, lower: 1e-6)];

    public override LatentFamily WithParameters(IReadOnlyList<double> values) => new NegativeBinomialFamily(values[0]);

    public override double LogDensity(double reading, double latent, double size)
    {
        double shape = 1 / Dispersion, logExcess = latent + Math.Log(size * Dispersion);
        return SpecialFunctions.GammaLn(reading + shape) - SpecialFunctions.GammaLn(shape) - SpecialFunctions.GammaLn(reading + 1)
            + (reading * logExcess) - ((reading + shape) * BinomialFamily.LogOnePlusExp(logExcess));
    }

    public override double Cumulative(double reading, double latent, double size)
    {
        double shape = 1 / Dispersion, logExcess = latent + Math.Log(size * Dispersion);
        if (reading >= SummedCounts)
            return IncompleteBeta.At(shape, reading + 1, BinomialFamily.Logistic(-logExcess));
        double term = Math.Exp(-shape * BinomialFamily.LogOnePlusExp(logExcess)), sum = term;
        double ratio = BinomialFamily.Logistic(logExcess);
        for (int count = 1; count <= reading; count++)
            sum += term *= ratio * (count - 1 + shape) / count;
        return sum;
    }
}
