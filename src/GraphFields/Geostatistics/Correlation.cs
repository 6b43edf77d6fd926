using GraphFields.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields;

/// <summary>The correlation of a stationary field in the plane. <see cref="CorrelationFamily"/> gives the formulas.</summary>
public sealed record Correlation
{
    /// <summary>Beyond this the Bessel function overflows, and the shape has long since become a Gaussian's.</summary>
    private const double MaxSmoothness = 100;

    private readonly Anisotropy anisotropy;
    private readonly double maternFactor;

    internal Correlation(CorrelationFamily family, double range, double? smoothness, Anisotropy anisotropy)
    {
        if (!(range > 0 && double.IsFinite(range)))
            throw new GraphFieldsException(Invariant($"A correlation's range must be finite and above zero, not {range}."));
        if (smoothness is not (null or (> 0 and <= MaxSmoothness)))
        {
            throw new GraphFieldsException(
                Invariant($"A Matérn smoothness must be above 0 and at most {MaxSmoothness}, not {smoothness}."));
        }

        (Family, Range, Smoothness, this.anisotropy) = (family, range, smoothness, anisotropy);
        maternFactor = smoothness is { } order ? 2 / SpecialFunctions.Gamma(order) : 0;
    }

    /// <summary>The formula.</summary>
    public CorrelationFamily Family { get; }

    /// <summary>What distances are divided by. Under anisotropy it is the range in the shortest direction.</summary>
    public double Range { get; }

    /// <summary>Matérn's κ; null in the other families.</summary>
    public double? Smoothness { get; }

    /// <summary>The longest range over the shortest; 1 if all directions are alike.</summary>
    public double AnisotropyRatio => anisotropy.Ratio;

    /// <summary>The direction of the longest range, in radians from the x axis towards the y axis.</summary>
    public double AnisotropyAngle => anisotropy.Angle;

    /// <inheritdoc cref="CorrelationFamily.Exponential"/>
    public static Correlation Exponential(double range) => new(CorrelationFamily.Exponential, range, null, Anisotropy.None);

    /// <inheritdoc cref="CorrelationFamily.Circular"/>
    public static Correlation Circular(double range) => new(CorrelationFamily.Circular, range, null, Anisotropy.None);

    /// <inheritdoc cref="CorrelationFamily.Spherical"/>
    public static Correlation Spherical(double range) => new(CorrelationFamily.Spherical, range, null, Anisotropy.None);

    /// <inheritdoc cref="CorrelationFamily.Matern"/>
    public static Correlation Matern(double range, double smoothness) =>
        new(CorrelationFamily.Matern, range, smoothness, Anisotropy.None);

    /// <summary>
    /// Geometric anisotropy: the range is ratio·<see cref="Range"/> along one direction, and unchanged across it.
    /// </summary>
    /// <param name="ratio">At least 1.</param>
    /// <param name="angle">The direction, in radians from the x axis towards the y axis.</param>
    public Correlation WithAnisotropy(double ratio, double angle = 0) => new(Family, Range, Smoothness, new(ratio, angle));

    /// <summary>The correlation of two places that lie (dx, dy) apart.</summary>
    public double At(double dx, double dy) => AtDistance(anisotropy.Distance(dx, dy));

    /// <summary>
    /// Exact, independent draws of mean 0 and variance 1 on a lattice of unit spacing, by circulant embedding. The site with
    /// x = column and y = row is at row·columns + column, as in <see cref="FieldGraph.Lattice"/>. Draw k does not depend on the
    /// count. The embedding is made once for each call, so ask for many draws at a time.
    /// </summary>
    /// <exception cref="GraphFieldsException">The range is too long for any embedding of reasonable size.</exception>
    public IEnumerable<Vector<double>> Samples(
        int rows, int columns, int seed, int count, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(columns);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var embedding = CirculantEmbedding.Of(this, rows, columns, cancellation);
        return Enumerable.Range(0, (count / 2) + (count % 2))
            .SelectMany(pair => embedding.DrawTwo(new NormalStream(seed, pair), cancellation))
            .Take(count).Select(Vector<double>.Build.Dense);
    }

    /// <summary>As <see cref="At"/>, for one thread. On a lattice few distances occur, and Bessel functions are slow.</summary>
    internal Func<double, double, double> Remembering()
    {
        const int MostKept = 1 << 20;
        if (Family != CorrelationFamily.Matern)
            return At;
        Dictionary<double, double> known = [];
        return (dx, dy) =>
        {
            double distance = anisotropy.Distance(dx, dy);
            if (known.TryGetValue(distance, out double value))
                return value;
            return known.Count < MostKept ? known[distance] = AtDistance(distance) : AtDistance(distance);
        };
    }

    /// <summary>The correlation at a distance that the anisotropy has already deformed.</summary>
    internal double AtDistance(double distance)
    {
        double h = distance / Range;
        return Family switch
        {
            CorrelationFamily.Exponential => Math.Exp(-h),
            CorrelationFamily.Circular => h >= 1 ? 0 : 2 / Math.PI * (Math.Acos(h) - (h * Math.Sqrt(1 - (h * h)))),
            CorrelationFamily.Spherical => h >= 1 ? 0 : 1 - (1.5 * h) + (0.5 * h * h * h),
            _ => MaternAt(h, Smoothness.GetValueOrDefault()),
        };
    }

    private double MaternAt(double h, double order)
    {
        const double Underflow = 600, Tiny = 1e-280;
        if (h > Underflow)
            return 0;
        double power = maternFactor * Math.Pow(h / 2, order);
        if (power >= Tiny)
            return Math.Min(1, power * SpecialFunctions.BesselK(order, h));

        // The Bessel function would overflow, and the power series is over in three terms.
        double square = h * h / 4;
        return order < 4
            ? 1
            : 1 - (square / (order - 1) * (1 - (square / (2 * (order - 2)) * (1 - (square / (3 * (order - 3)))))));
    }
}
