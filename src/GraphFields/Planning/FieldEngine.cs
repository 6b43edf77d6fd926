namespace GraphFields;

/// <summary>
/// How a field's numbers are computed. All engines give the same ones, apart from the draws that a seed yields and the
/// estimates whose errors <see cref="GraphField{TVertex}.VarianceErrors"/> and
/// <see cref="GraphField{TVertex}.LogLikelihoodError"/> state.
/// </summary>
public enum FieldEngine
{
    /// <summary>
    /// Sparse where the model allows it and the factor is affordable, else Fourier on a torus, else dense below 4,000 vertices,
    /// else iterative.
    /// </summary>
    Automatic,

    /// <summary>One eigendecomposition of W. It serves any density, on up to a few thousand vertices.</summary>
    Dense,

    /// <summary>
    /// Sparse Cholesky factors. It serves rational densities and sparse precisions, on up to millions of vertices.
    /// </summary>
    Sparse,

    /// <summary>
    /// The FFT. It serves any density on a torus. More than 12,000 readings with gaps are treated as
    /// <see cref="Iterative"/> treats them.
    /// </summary>
    Fourier,

    /// <summary>
    /// Chebyshev products and conjugate gradients. It serves any smooth density on any graph. On a large one, variances and
    /// likelihoods are estimates.
    /// </summary>
    Iterative,
}
