using System.Numerics;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>The discs of a torus or a window.</summary>
internal sealed class LatticeFamily(OffsetClasses classes) : NeighbourhoodFamily
{
    public override int[] Dimensions => classes.Dimensions;

    public override IClassSpectrum Spectrum { get; } = classes.Grid.Wraps
        ? new TorusSpectrum(classes)
        : new PlaneSpectrum(classes);

    public override Regression[] Regress(IEnumerable<double[]> rows, Workers workers) =>
        Periodogram(rows, workers) is var (power, count)
            ? [.. Enumerable.Repeat(Regression.OnTorus((TorusSpectrum)Spectrum, power, count), Dimensions.Length)]
            : new WindowSums(classes).Regress(rows, workers);

    /// <summary>
    /// The squared Fourier coefficients, summed over the replicates and each kind of frequency, and the number of readings that
    /// they stand for. Null unless the grid is a torus without gaps.
    /// </summary>
    public (double[] Power, long Count)? Periodogram(IEnumerable<double[]> rows, Workers workers)
    {
        if (Spectrum is not TorusSpectrum torus)
            return null;
        var (fourier, power, count) = (classes.Grid.ToCirculant(), new double[torus.KindCount], 0L);
        foreach (double[] row in rows)
        {
            if (Array.Exists(row, double.IsNaN))
                return null;
            var waves = Array.ConvertAll(row, value => new Complex(value, 0));
            fourier.Transform(waves, workers);
            for (int i = 0; i < waves.Length; i++)
                power[torus.KindOf[i]] += (waves[i] * Complex.Conjugate(waves[i])).Real / waves.Length;
            count += row.Length;
        }

        return (power, count);
    }

    public override MarkovComponent Component(double[] theta, double variance) => Stencil(theta).On(classes.Grid, variance);

    public override LatticeStencil Stencil(double[] theta) => LatticeStencil.Of(classes, theta);
}
