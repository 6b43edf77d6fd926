using GraphFields.Numerics;
using MathNet.Numerics;

namespace GraphFields;

/// <summary>
/// The regularised incomplete beta function, which gives the cumulative chances of binomial counts of both kinds.
/// </summary>
internal static class IncompleteBeta
{
    /// <summary>
    /// From shapes this large, Paulson's cube roots are within 2e-5, and MathNet's continued fraction runs out of steps.
    /// </summary>
    private const double LargeShape = 300;

    public static double At(double a, double b, double x)
    {
        if (Math.Min(a, b) < LargeShape || x is <= 0 or >= 1)
            return SpecialFunctions.BetaRegularized(a, b, x);
        double root = Math.Cbrt(b * x / (a * (1 - x))), first = 1 / (9 * a), second = 1 / (9 * b);
        return NormalQuadrature.Cumulative((((1 - second) * root) - (1 - first)) / Math.Sqrt(first + (second * root * root)));
    }
}
