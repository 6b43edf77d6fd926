using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The eigenvalues of Σ x_k A_k, for a list of edge classes A_k. A unit vector v has the <i>symbols</i> s_k = vᵀA_k v, and the
/// eigenvalues are at most a limit exactly if x·s is for every v. On a lattice, the waves are all the vectors that matter.
/// </summary>
internal interface IClassSpectrum
{
    /// <summary>
    /// The symbols of some vectors with x·s above the limit, the highest first; none if there are none. A short x stands for the
    /// first classes, and the symbols are as long as it.
    /// </summary>
    IReadOnlyList<double[]> Above(double[] x, double limit);
}

/// <summary>Turns limits on eigenvalues into cuts for a <see cref="QuadraticProgram"/>.</summary>
internal static class ClassSpectrum
{
    /// <summary>The cuts that x violates by more than the tolerance, if the eigenvalues must lie between two limits.</summary>
    public static IReadOnlyList<Cut> Cuts(
        this IClassSpectrum spectrum, double[] x, double least, double greatest, double tolerance)
    {
        static double[] Negated(double[] values) => Array.ConvertAll(values, value => -value);
        List<Cut> cuts = [];
        if (double.IsFinite(greatest))
            cuts.AddRange(spectrum.Above(x, greatest + tolerance).Select(symbols => new Cut(symbols, greatest)));
        if (double.IsFinite(least))
            cuts.AddRange(spectrum.Above(Negated(x), tolerance - least).Select(symbols => new Cut(Negated(symbols), -least)));
        return cuts;
    }
}
