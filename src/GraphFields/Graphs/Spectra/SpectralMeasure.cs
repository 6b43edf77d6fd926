using System.Numerics;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// A measure on the spectrum of W: a local measure, a spectral measure or a periodogram. On a small graph it is known exactly, by
/// its <see cref="Atoms"/>. On a large one it is known by its Chebyshev moments, which are found when they are first needed. It
/// is immutable, and safe to share between threads.
/// </summary>
public sealed class SpectralMeasure
{
    private const int BandDegree = 256;
    private const double Tolerance = 1e-10;

    private readonly OperatorMatrix w;
    private readonly SpectralOptions options;
    private readonly Func<SpectralBasis, Workers, ProbeEstimate> locate;
    private readonly RecentValues<int, Expansion> expansions = new(capacity: 16);
    private readonly Expansion? exact;

    internal SpectralMeasure(OperatorMatrix w, SpectralOptions options, double totalMass,
        Func<SpectralBasis, Workers, ProbeEstimate> locate, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        (this.w, this.options, TotalMass, this.locate) = (w, options, totalMass, locate);
        if (options.Diagonalises(w))
        {
            var basis = new AtomBasis(w, cancellation);
            exact = Expand(basis, cancellation);
            Atoms = Array.AsReadOnly<(double, double)>([.. basis.Points.Zip(exact.Coordinates.Mean)]);
        }

        var interval = exact?.Basis.Interval ?? w.Interval;
        Support = (interval.Lower, interval.Upper);
    }

    /// <summary>The integral of 1.</summary>
    public double TotalMass { get; }

    /// <summary>An interval that holds all the mass: from W's least eigenvalue to its greatest.</summary>
    public (double Lower, double Upper) Support { get; }

    /// <summary>W's distinct eigenvalues, ascending, with the mass at each; null if W was not diagonalised.</summary>
    public IReadOnlyList<(double Eigenvalue, double Mass)>? Atoms { get; }

    /// <summary>The integral of xᵏ. The order is at most 16,384, and at most any stated degree.</summary>
    public SpectralIntegral Moment(int order, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, options.Degree ?? SpectralOptions.MaxDegree);
        var expansion = Reaching(order, cancellation);
        return expansion.Integrate(expansion.Basis.Function(x => Math.Pow(x, order)));
    }

    /// <summary>
    /// The integral of a function. On a large graph, unless a degree was stated, it is that of a polynomial which is within 1e-10
    /// of the function, relative to the function's largest size on <see cref="Support"/>.
    /// </summary>
    /// <exception cref="GraphFieldsException">The function is not finite, or is too rough for such a polynomial.</exception>
    public SpectralIntegral Integrate(Func<double, double> function, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(function);
        double Finite(double x) => function(x) is var value && double.IsFinite(value)
            ? value
            : throw new GraphFieldsException(
                Invariant($"A function must be finite on the spectrum to be integrated, but at {x} it is {value}."));

        if (exact is not null || options.Degree is not null)
        {
            var expansion = Reaching(0, cancellation);
            return expansion.Integrate(expansion.Basis.Function(Finite));
        }

        double[] series = ChebyshevSeries.Approximate(Finite, w.Interval, Tolerance, SpectralOptions.MaxDegree)
            ?? throw new GraphFieldsException(
                Invariant($"The function is too rough or too steep for a polynomial of degree {SpectralOptions.MaxDegree:N0}. ")
                + "Use Mass for a band, or set SpectralOptions.Degree to accept an approximation.");
        return Reaching(series.Length - 1, cancellation).Integrate(series);
    }

    /// <summary>
    /// The mass of the band (lower, upper]. The bottom of <see cref="Support"/> counts as lying just above itself, so bands that
    /// tile the support add up to <see cref="TotalMass"/>. Without <see cref="Atoms"/> they still do, but each edge is blurred
    /// over about π/degree times half the support's width, and less near its ends.
    /// </summary>
    public SpectralIntegral Mass(double lower, double upper, CancellationToken cancellation = default)
    {
        if (!(lower <= upper))
            throw new ArgumentException(Invariant($"A band runs upwards, and this one is from {lower} to {upper}."));
        var expansion = Reaching(BandDegree, cancellation);
        return expansion.Integrate(expansion.Basis.Band(lower, upper));
    }

    /// <summary>Degrees are rounded up to a power of two, so that similar functions share their moments.</summary>
    private Expansion Reaching(int degree, CancellationToken cancellation) => exact ?? expansions.Get(
        options.Degree ?? (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(degree, 4)),
        rounded => Expand(new MomentBasis(w, rounded), cancellation));

    private Expansion Expand(SpectralBasis basis, CancellationToken cancellation) =>
        new(basis, locate(basis, new(options.Threads, cancellation)));

    private sealed record Expansion(SpectralBasis Basis, ProbeEstimate Coordinates)
    {
        public SpectralIntegral Integrate(double[] function) => new(
            ChebyshevSeries.Integrate(function, Coordinates.Mean),
            Coordinates.Error(replicate => ChebyshevSeries.Integrate(function, replicate)));
    }
}
