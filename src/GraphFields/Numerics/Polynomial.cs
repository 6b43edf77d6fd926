using System.Numerics;

namespace GraphFields.Numerics;

/// <summary>An immutable real polynomial, with its coefficients from the constant upward.</summary>
internal sealed class Polynomial(params double[] coefficients) : IEquatable<Polynomial>
{
    public static Polynomial One { get; } = new(1);

    /// <summary>
    /// The number of coefficients less one. A leading zero counts, so that a model's pattern does not depend on its values.
    /// </summary>
    public int Degree => coefficients.Length - 1;

    public double this[int power] => power < coefficients.Length ? coefficients[power] : 0;

    public static Polynomial operator *(double factor, Polynomial p) => Tabulate(p.Degree, k => factor * p[k]);

    public static Polynomial operator +(Polynomial p, Polynomial q) => Tabulate(Math.Max(p.Degree, q.Degree), k => p[k] + q[k]);

    public static Polynomial operator *(Polynomial p, Polynomial q)
    {
        var product = new double[p.Degree + q.Degree + 1];
        for (int i = 0; i <= p.Degree; i++)
        {
            for (int j = 0; j <= q.Degree; j++)
                product[i + j] += p[i] * q[j];
        }

        return new(product);
    }

    public static Polynomial Product(IEnumerable<Polynomial> factors) => factors.Aggregate(One, (p, q) => p * q);

    public double At(double x)
    {
        double value = 0;
        for (int k = Degree; k >= 0; k--)
            value = (value * x) + coefficients[k];
        return value;
    }

    /// <summary>The polynomial x ↦ p(offset + slope·x).</summary>
    public Polynomial Substitute(double offset, double slope)
    {
        var result = new Polynomial(this[Degree]);
        for (int k = Degree - 1; k >= 0; k--)
            result = (result * new Polynomial(offset, slope)) + new Polynomial(this[k]);
        return result;
    }

    /// <summary>Where on an interval the polynomial is least.</summary>
    public double ArgMin(double from, double to)
    {
        List<double> candidates = [from, to];
        if (Degree > 1)
        {
            double[] slope = [.. Enumerable.Range(1, Degree).Select(k => k * this[k])];
            Complex[] roots = new MathNet.Numerics.Polynomial(slope).Roots();
            candidates.AddRange(roots.Select(root => root.Real).Where(x => x > from && x < to));
        }

        return candidates.MinBy(At);
    }

    public bool Equals(Polynomial? other) =>
        other is not null && Degree == other.Degree && Enumerable.Range(0, Degree + 1).All(k => this[k] == other[k]);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => HashCode.Combine(Degree, this[0], this[1]);

    private static Polynomial Tabulate(int degree, Func<int, double> coefficient) =>
        new([.. Enumerable.Range(0, degree + 1).Select(coefficient)]);
}
