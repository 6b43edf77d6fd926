namespace GraphFields;

/// <summary>
/// How close a precision R is to a covariance Σ. A score is null if it needs Σ⁻¹ and Σ is singular or too large to invert, or
/// needs R⁻¹ and the field is not proper.
/// </summary>
public sealed record ApproximationScores
{
    internal ApproximationScores()
    {
    }

    /// <summary>c(R) = tr(D⁻¹RΣR)/tr R, where D is R's diagonal. It is d too, given that diagonal.</summary>
    public double? C { get; internal init; }

    /// <summary>c(R) − c(Σ⁻¹).</summary>
    public double? ExcessC { get; internal init; }

    /// <summary>u = tr RΣR/(tr R)².</summary>
    public double? U { get; internal init; }

    /// <summary>v(R) = tr RΣR − 2 tr R.</summary>
    public double? V { get; internal init; }

    /// <summary>
    /// ζ: the share by which R's prediction of a site from the rest has a greater mean squared error than the best one has,
    /// averaged over the sites.
    /// </summary>
    public double? Zeta { get; internal init; }

    /// <summary>The divergence K(Σ, R⁻¹) = ½(tr ΣR − log det ΣR − n).</summary>
    public double? KullbackLeibler { get; internal init; }

    /// <summary>The weighted squared error of the correlation function; null off a torus.</summary>
    public double? MatchedCorrelation { get; internal init; }
}
