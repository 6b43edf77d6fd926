namespace GraphFields.Numerics;

/// <summary>Expectations under the standard normal distribution, and its tail.</summary>
internal static class NormalQuadrature
{
    /// <summary>
    /// The trapezoid rule converges geometrically on smooth functions: this step leaves an error of about 1e-13.
    /// </summary>
    private const double Step = 0.8;

    private const int HalfCount = 11;

    /// <summary>Scores up to ±8.8, which covers the variance of a log-normal whose logarithm has a deviation of 2.5.</summary>
    public static double[] Scores { get; } = [.. Enumerable.Range(-HalfCount, (2 * HalfCount) + 1).Select(i => i * Step)];

    public static double[] Weights { get; } = Array.ConvertAll(Scores, score => Step * Density(score));

    public static double Density(double score) => Math.Exp(-score * score / 2) / Math.Sqrt(2 * Math.PI);

    public static double Cumulative(double score) => MathNet.Numerics.SpecialFunctions.Erfc(-score / Math.Sqrt(2)) / 2;

    /// <summary>
    /// A function's coefficients on the orthonormal Hermite polynomials, from its values at the <see cref="Scores"/>. The first
    /// is its mean. Two such functions of scores with the correlation ρ have the covariance Σ a_k b_k ρᵏ, from k = 1.
    /// </summary>
    public static void Expand(ReadOnlySpan<double> values, Span<double> coefficients)
    {
        coefficients.Clear();
        for (int i = 0; i < values.Length; i++)
        {
            double previous = 0, current = 1;
            for (int k = 0; k < coefficients.Length; k++)
            {
                coefficients[k] += Weights[i] * values[i] * current;
                (previous, current) = (current, ((Scores[i] * current) - (Math.Sqrt(k) * previous)) / Math.Sqrt(k + 1));
            }
        }
    }
}
