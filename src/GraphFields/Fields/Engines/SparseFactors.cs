using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Sparse Cholesky factors that can be trusted.</summary>
internal static class SparseFactors
{
    /// <summary>
    /// A pivot this far below its diagonal entry has only a few correct digits. The last pivot of a singular matrix collects the
    /// rounding of all rows, so the limit grows with the size.
    /// </summary>
    public static double LeastPivotRatio(int size) => Math.Max(1e-11, 1e-15 * size);

    /// <summary>The factor, or null if the matrix is not positive definite to working precision.</summary>
    public static SparseCholesky? TryFactor(SparseStructure structure, double[] values, CancellationToken cancellation)
    {
        var factor = structure.Analysis(cancellation).TryFactor(values, DenseKernels.Default, cancellation);
        if (factor is null || factor.SmallestPivotRatio >= LeastPivotRatio(structure.Pattern.Size))
            return factor;
        factor.Dispose();
        return null;
    }

    public static SparseCholesky Factor(SparseStructure structure, double[] values, CancellationToken cancellation) =>
        TryFactor(structure, values, cancellation) ?? throw new InvalidModelException(
            "The precision is singular to working precision. "
            + "The field's range is too long for its smoothness, its edge weights span too many orders "
            + "of magnitude, or an intrinsic field has a part with no readings. "
            + "Use a lower order, milder weights, or the dense engine.");
}
