using GraphFields.Numerics;

namespace GraphFields;

/// <summary>The least-squares regression of readings on the sums of their neighbours in each class.</summary>
/// <param name="Factor">The triangle of the sums' columns, and last the readings'.</param>
/// <param name="Count">The number of sites, over all replicates.</param>
internal sealed record Regression(UpperTriangle Factor, long Count)
{
    /// <summary>How far a fit's eigenvalues may stray before the last rescaling.</summary>
    private const double Tolerance = 1e-10;

    private ReadOnlySpan<double> Response => Factor.Column(Factor.Size - 1);

    /// <summary>The classes are diagonal in the Fourier basis, so the criterion is Σ power·(1 − θ·symbols)² / count.</summary>
    public static Regression OnTorus(TorusSpectrum spectrum, double[] power, long count) =>
        new(UpperTriangle.OfColumns([.. spectrum.Symbols, Array.ConvertAll(power, _ => 1.0)], power), count);

    /// <summary>The mean squared residual, for coefficients of the first classes.</summary>
    public double Criterion(double[] theta)
    {
        double[] residual = Response.ToArray();
        for (int k = 0; k < theta.Length; k++)
            Loops.AddScaled(-theta[k], Factor.Column(k), residual.AsSpan(0, k + 1));
        return Loops.Dot(residual, residual) / Count;
    }

    /// <summary>Whether the first classes have coefficients that the data tells apart, and leave a residual.</summary>
    public bool Identifies(int dimension)
    {
        static bool Stands(ReadOnlySpan<double> part, ReadOnlySpan<double> whole) =>
            Loops.Dot(part, part) > 1e-24 * Loops.Dot(whole, whole);
        for (int k = 0; k < dimension; k++)
        {
            if (!Stands(Factor.Column(k)[k..], Factor.Column(k)))
                return false;
        }

        return Stands(Response[dimension..], Response);
    }

    /// <summary>The best coefficients for which the eigenvalues of I − Σθ_k A_k lie from 0 to the cap.</summary>
    public ClassFit Fit(int dimension, IClassSpectrum spectrum, double cap, CancellationToken cancellation) => Settle(
        QuadraticProgram.Minimise(
            Factor, Response[..dimension].ToArray(), x => spectrum.Cuts(x, 1 - cap, 1, Tolerance), cancellation).X,
        spectrum);

    /// <summary>The fit with coefficients that are valid to the tolerance.</summary>
    public ClassFit Settle(double[] theta, IClassSpectrum spectrum)
    {
        // White noise is inside the valid set, so scaling towards it ends exactly on the boundary.
        var peaks = spectrum.Above(theta, 1 - Tolerance);
        if (peaks.Count > 0)
            Loops.Scale(1 / Loops.Dot(peaks[0], theta), theta);
        return new(theta, Criterion(theta), IsIntrinsic: peaks.Count > 0);
    }
}

/// <summary>A coefficient for each of the first classes, and the conditional variance that goes with them.</summary>
internal sealed record ClassFit(double[] Theta, double Variance, bool IsIntrinsic);
