using MathNet.Numerics;

namespace GraphFields;

/// <inheritdoc cref="Family.Binomial"/>
internal sealed class BinomialFamily : LatentFamily
{
    public override string Name => "binomial";

    public override bool IsDiscrete => true;

    public static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

    public static double LogOnePlusExp(double x) => Math.Max(x, 0) + SpecialFunctions.Log1p(Math.Exp(-Math.Abs(x)));

    public override (double Least, double Greatest) Range(double size) => (0, size);

    public override double LogDensity(double reading, double latent, double size) =>
        (reading * latent) - (size * LogOnePlusExp(latent)) + (reading == 0 || reading == size ? 0 : LogChoices(size, reading));

    public override double Cumulative(double reading, double latent, double size) => reading >= size ? 1
        : reading == 0 ? Math.Exp(-size * LogOnePlusExp(latent))
        : IncompleteBeta.At(size - reading, reading + 1, Logistic(-latent));

    public override (double Mean, double Variance) Moments(double latent, double size) =>
        (size * Logistic(latent), size * Logistic(latent) * Logistic(-latent));

    public override double Link(double reading, double size) => Math.Log((reading + 0.5) / (size - reading + 0.5));

    public override (double Slope, double Weight, double Third) Derivatives(double reading, double latent, double size)
    {
        double success = Logistic(latent), failure = Logistic(-latent), weight = size * success * failure;
        return ((reading * failure) - ((size - reading) * success), weight, weight * (success - failure));
    }

    private static double LogChoices(double trials, double successes) => SpecialFunctions.GammaLn(trials + 1)
        - SpecialFunctions.GammaLn(successes + 1) - SpecialFunctions.GammaLn(trials - successes + 1);
}
