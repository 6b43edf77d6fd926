namespace GraphFields;

/// <summary>
/// How a field's numbers are computed. All engines give the same ones, apart from the draws that a seed yields.
/// </summary>
public enum FieldEngine
{
    /// <summary>Sparse where the model allows it, else Fourier on a torus, else dense.</summary>
    Automatic,

    /// <summary>One eigendecomposition of W. It serves any density, on up to a few thousand vertices.</summary>
    Dense,

    /// <summary>
    /// Sparse Cholesky factors. It serves rational densities and sparse precisions, on up to millions of vertices.
    /// </summary>
    Sparse,

    /// <summary>
    /// The FFT. It serves any density on a torus: at any size if every vertex is read, else for a few thousand readings.
    /// </summary>
    Fourier,

    /// <summary>Chebyshev products and conjugate gradients. It serves any density on any graph.</summary>
    Iterative,
}
