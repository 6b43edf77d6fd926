using System.Numerics;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// How well neighbourhoods can estimate a known Markov field on a torus, after Verzelen, <i>Adaptive estimation of stationary
/// Gaussian fields</i>. A neighbourhood is the largest disc with at most the given number of coefficients.
/// </summary>
public sealed class TorusRisks
{
    private readonly GridShape torus;
    private readonly double variance;
    private readonly double[] precision;

    /// <summary>The field with the covariance σ²(I − C(θ))⁻¹ on a <see cref="FieldGraph.Torus"/>.</summary>
    /// <exception cref="GraphFieldsException">The stencil is not that of a valid field there.</exception>
    public TorusRisks(FieldGraph<int> torus, LatticeStencil truth, double conditionalVariance = 1)
    {
        LatticeStencil.RequireVariance(conditionalVariance);
        (this.torus, variance) = (ShapeOf(torus), conditionalVariance);
        var waves = Transform(truth);
        precision = Array.ConvertAll(waves, wave => 1 - wave.Real);
        if (Array.Exists(waves, wave => wave.Real >= 1 || Math.Abs(wave.Imaginary) > 1e-12))
            throw new GraphFieldsException("The true stencil must be symmetric, with I − C(θ) positive definite on this torus.");
    }

    /// <summary>The covariance's largest eigenvalue, which the theoretical penalty grows with.</summary>
    public double LargestEigenvalue => variance / precision.Min();

    /// <summary>
    /// ρ(m): the largest eigenvalue of I − C(θ) over a neighbourhood's valid fields. A cap above it changes nothing.
    /// </summary>
    public static double LargestCap(
        FieldGraph<int> torus, int dimension, bool isotropic, CancellationToken cancellation = default)
    {
        // At each frequency it is a linear program, whose solution is the valid point nearest to one far enough downhill.
        const double Far = 1e6;
        var spectrum = new TorusSpectrum(new(ShapeOf(torus), isotropic, dimension));
        var identity = new UpperTriangle(dimension = spectrum.Symbols.Length);
        for (int k = 0; k < dimension; k++)
            identity[k, k] = 1;
        return Enumerable.Range(0, spectrum.KindCount).Select(kind => spectrum.At(kind, dimension)).Max(symbols => 1 - Loops.Dot(
            symbols, QuadraticProgram.Minimise(identity, Array.ConvertAll(symbols, symbol => -Far * symbol),
                x => spectrum.Cuts(x, double.NegativeInfinity, 1, 1e-8), cancellation).X));
    }

    /// <summary>
    /// The mean squared difference between two stencils' predictions of a site. With the true one as the second, which is the
    /// default, it is what the first adds to the least possible error σ².
    /// </summary>
    public double PredictionLoss(LatticeStencil estimate, LatticeStencil? other = null)
    {
        var second = other is null ? Array.ConvertAll(precision, value => new Complex(1 - value, 0)) : Transform(other);
        return variance * Transform(estimate).Select((wave, i) => Math.Pow(Complex.Abs(wave - second[i]), 2) / precision[i])
            .Average();
    }

    /// <summary>θ_m: the neighbourhood's valid stencil with the least loss.</summary>
    public LatticeStencil Projection(int dimension, bool isotropic, double eigenvalueCap = double.PositiveInfinity)
    {
        var classes = new OffsetClasses(torus, isotropic, dimension);
        return LatticeStencil.Of(classes, Project(new(classes), eigenvalueCap));
    }

    /// <summary>
    /// The loss of θ_m, and an estimate's loss against θ_m. They add up to its own loss if θ_m is off the boundary, as it is when
    /// Σ|θ| &lt; 1.
    /// </summary>
    public (double Bias, double Variance) Split(LatticeStencil estimate, int dimension, bool isotropic)
    {
        var projection = Projection(dimension, isotropic);
        return (PredictionLoss(projection), PredictionLoss(estimate, projection));
    }

    /// <summary>
    /// The limit, as replicates are added, of the number of readings times the expected variance term: 2σ⁴ tr(W V⁻¹). It assumes
    /// that θ_m is off the boundary.
    /// </summary>
    public double AsymptoticVariance(int dimension, bool isotropic)
    {
        var spectrum = new TorusSpectrum(new(torus, isotropic, dimension));
        double[] fitted = spectrum.Eigenvalues(Project(spectrum, double.PositiveInfinity));
        double[] ratios = spectrum.Totals(
            [.. precision.Select((value, i) => Math.Pow((1 - fitted[spectrum.KindOf[i]]) / value, 2))]);
        var root = UpperTriangle.OfColumns(spectrum.Symbols, Power(spectrum));
        return 2 * variance * variance * ratios.Select((ratio, kind) =>
            ratio * root.SolveTransposed(spectrum.At(kind, root.Size)).Sum(value => value * value)).Sum();
    }

    private static GridShape ShapeOf(FieldGraph<int> torus)
    {
        ArgumentNullException.ThrowIfNull(torus);
        return torus.Topology.Grid is { Wraps: true } shape
            ? shape
            : throw new GraphFieldsException("These risks are known on a torus only. Make the graph with FieldGraph.Torus.");
    }

    private double[] Power(TorusSpectrum spectrum) => spectrum.Totals(Array.ConvertAll(precision, value => variance / value));

    private double[] Project(TorusSpectrum spectrum, double cap) =>
        Regression.OnTorus(spectrum, Power(spectrum), torus.Size).Fit(spectrum.Symbols.Length, spectrum, cap, default).Theta;

    private Complex[] Transform(LatticeStencil stencil)
    {
        ArgumentNullException.ThrowIfNull(stencil);
        stencil.RequireAxes(torus.Dimension);
        var waves = new Complex[torus.Size];
        foreach (var (offset, theta) in stencil.Weights)
            waves[torus.Shift(0, offset)] += theta;
        torus.ToCirculant().Transform(waves, new(1, default));
        return waves;
    }
}
