namespace GraphFields;

/// <summary>
/// What a fit maximises. X is a row's m readings less the mean, K_n(f) is f(W) of the whole graph at their vertices, f includes
/// the noise, and μ is the spectral measure of those vertices. Each formula is −2 log L less m log 2π. Where every vertex is
/// read, the four are equal. The last three need unequal variance.
/// </summary>
public enum Likelihood
{
    /// <summary>Exact, unless the graph is too large for that with the given density.</summary>
    Automatic,

    /// <summary>log det K_n(f) + XᵀK_n(f)⁻¹X.</summary>
    Exact,

    /// <summary>m∫log f dμ + XᵀK_n(f)⁻¹X. It needs no determinant, and is biased by gaps.</summary>
    Szego,

    /// <summary>m∫log f dμ + XᵀK_n(1/f)X. It needs only products with W, and is biased by gaps.</summary>
    Whittle,

    /// <summary>Whittle's, with a <see cref="GapCorrection"/> that makes its score unbiased.</summary>
    Unbiased,
}
