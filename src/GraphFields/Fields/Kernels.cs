using GraphFields.Numerics;

namespace GraphFields;

/// <summary>The routines that dense linear algebra runs on.</summary>
public static class Kernels
{
    /// <summary>
    /// Which are in use: OpenBLAS where it is found, else managed ones, which <c>GRAPHFIELDS_BLAS=managed</c> forces.
    /// </summary>
    public static string Name => DenseKernels.Default.Name;
}
