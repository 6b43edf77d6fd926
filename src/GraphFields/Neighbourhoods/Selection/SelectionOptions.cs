using static System.FormattableString;

namespace GraphFields;

/// <summary>Which pairs of vertices share a coefficient.</summary>
public enum NeighbourClasses
{
    /// <summary>
    /// On a lattice or a torus: an offset with its reflections and exchanges of axes. Neighbourhoods are discs.
    /// </summary>
    Isotropic,

    /// <summary>On a lattice or a torus: an offset with its opposite. Neighbourhoods are discs.</summary>
    Anisotropic,

    /// <summary>
    /// On any graph: the pairs exactly k hops apart, with the entry 1/√(r_i r_j), where r counts a vertex's ring.
    /// </summary>
    HopRings,

    /// <summary>On any graph: the entries of Wᵏ off its diagonal.</summary>
    Powers,
}

/// <summary>How one of the nested neighbourhoods is chosen.</summary>
public enum SelectionRule
{
    /// <summary>
    /// <see cref="Slope"/>, but a jump at a penalty above 50 conditional variances is passed over. It is real structure, which
    /// would otherwise be discarded where no neighbourhood is large enough to overfit.
    /// </summary>
    GuardedSlope,

    /// <summary>Conditional least squares, penalised by twice the penalty at which the selected dimension jumps most.</summary>
    Slope,

    /// <summary>
    /// Conditional least squares, with the penalty K ρ² φ·dimension/sites. It needs ρ,
    /// <see cref="SelectionOptions.EigenvalueCap"/>, and K φ, <see cref="SelectionOptions.PenaltyScale"/>.
    /// </summary>
    Theoretical,

    /// <summary>Maximum likelihood and Akaike's criterion, on a torus without gaps.</summary>
    Aic,

    /// <summary>Maximum likelihood and Schwarz's criterion, on a torus without gaps.</summary>
    Bic,
}

/// <summary>What the selection of a neighbourhood is told.</summary>
public sealed record SelectionOptions
{
    /// <summary>By default isotropic on a lattice or a torus, and hop rings on other graphs.</summary>
    public NeighbourClasses? Classes { get; init; }

    /// <summary>
    /// The most coefficients to try, up to 400. By default 21 if isotropic, 28 if anisotropic and 10 otherwise, or fewer where
    /// the edge and the gaps would leave too few sites.
    /// </summary>
    public int? MaxDimension { get; init; }

    /// <summary>The rule.</summary>
    public SelectionRule Rule { get; init; }

    /// <summary>Whether to average the neighbourhoods by their penalised criteria. It needs one of the slope rules.</summary>
    public bool Average { get; init; }

    /// <summary>ρ, a limit above 1 on the eigenvalues of I − C(θ).</summary>
    public double? EigenvalueCap { get; init; }

    /// <summary>For the theoretical rule: a constant K times a bound φ on the covariance's largest eigenvalue.</summary>
    public double? PenaltyScale { get; init; }

    /// <summary>Whether the mean has a constant term. The mean is removed first, by least squares.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>Further terms of the mean.</summary>
    public Covariates Covariates { get; init; } = Covariates.None;

    /// <summary>The W of <see cref="NeighbourClasses.Powers"/>.</summary>
    public GraphOperator Operator { get; init; } = GraphOperator.Symmetric;

    /// <summary>The weights in that W; by default the graph's own.</summary>
    public EdgeWeighting? Weighting { get; init; }

    internal bool UsesLikelihood => Rule is SelectionRule.Aic or SelectionRule.Bic;

    /// <summary>Checks that the options agree with each other, as a selection does first.</summary>
    /// <exception cref="GraphFieldsException">They do not.</exception>
    public void Validate()
    {
        string? fault = this switch
        {
            { MaxDimension: < 0 or > 400 } => Invariant($"The maximal dimension must be from 0 to 400, not {MaxDimension}."),
            { EigenvalueCap: not (null or > 1) } =>
                Invariant($"The cap on the eigenvalues must be above 1, not {EigenvalueCap}."),
            { EigenvalueCap: not null, UsesLikelihood: true } =>
                "Maximum likelihood takes no cap on the eigenvalues. Leave it out.",
            { Average: true, Rule: not (SelectionRule.GuardedSlope or SelectionRule.Slope) } =>
                "Averaging takes its weights from the minimal penalty, so it needs a slope rule.",
            { Rule: SelectionRule.Theoretical } when !(PenaltyScale > 0
                && double.IsFinite(PenaltyScale * EigenvalueCap ?? double.NaN)) =>
                "The theoretical penalty needs a cap on the eigenvalues, and a positive scale. Give both.",
            { Rule: not SelectionRule.Theoretical, PenaltyScale: not null } => "A penalty scale goes with the theoretical rule.",
            _ => null,
        };
        if (fault is not null)
            throw new GraphFieldsException(fault);
    }
}
