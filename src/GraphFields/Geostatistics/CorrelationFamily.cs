namespace GraphFields;

/// <summary>The shape of a <see cref="Correlation"/>, as a function of h = distance / range.</summary>
public enum CorrelationFamily
{
    /// <summary>exp(−h).</summary>
    Exponential,

    /// <summary>1 − (2/π)(h√(1 − h²) + asin h) up to h = 1, and zero beyond.</summary>
    Circular,

    /// <summary>1 − 1.5h + 0.5h³ up to h = 1, and zero beyond.</summary>
    Spherical,

    /// <summary>h^κ K_κ(h) / (2^(κ−1) Γ(κ)), where κ is the smoothness. κ = ½ is the exponential.</summary>
    Matern,
}
