namespace GraphFields.Numerics;

/// <summary>
/// A one-to-one map from ℝᵖ onto the polynomials of degree at most p that are positive on an interval, up to a factor.
/// </summary>
internal static class PositivePolynomial
{
    /// <summary>
    /// By the Fejér–Riesz theorem such a polynomial is |φ(e^{iω})|², with cos ω the place in the interval and φ free of roots in
    /// the unit disc. Those φ are exactly the ones that the Durbin–Levinson recursion builds from numbers in (−1, 1).
    /// </summary>
    public static Polynomial From(ReadOnlySpan<double> point, double from, double to)
    {
        int degree = point.Length;
        var phi = new double[degree + 1];
        phi[0] = 1;
        for (int k = 1; k <= degree; k++)
        {
            double[] previous = [.. phi];
            for (int j = 1; j <= k; j++)
                phi[j] -= Math.Tanh(point[k - 1]) * previous[k - j];
        }

        var cosine = new Polynomial(-(to + from) / (to - from), 2 / (to - from));
        var (chebyshev, before) = (Polynomial.One, cosine);
        var result = new Polynomial(0);
        for (int lag = 0; lag <= degree; lag++)
        {
            double product = 0;
            for (int j = 0; j + lag <= degree; j++)
                product += phi[j] * phi[j + lag];

            // Far out, the least value would be lost in the rounding of the coefficients; a trace of the mean keeps it positive.
            result += (lag == 0 ? 1 + 1e-11 : 2) * product * chebyshev;
            (chebyshev, before) = ((2 * cosine * chebyshev) + (-1 * before), chebyshev);
        }

        return result;
    }
}
