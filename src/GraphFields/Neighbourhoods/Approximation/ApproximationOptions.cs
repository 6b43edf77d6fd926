using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// What makes a precision R close to a covariance Σ. The letters are those of Cressie and Verzelen, <i>Conditional-mean
/// least-squares fitting of Gaussian Markov random fields to Gaussian fields</i>.
/// </summary>
public enum ApproximationCriterion
{
    /// <summary>v(R) = tr RΣR − 2 tr R: the projection of Σ⁻¹. It inverts nothing, and serves any size.</summary>
    V,

    /// <summary>
    /// u(R) = tr RΣR at unit trace, then rescaled to lie closest to Σ⁻¹. That is the fit of <see cref="V"/>, as the paper proves.
    /// </summary>
    U,

    /// <summary>
    /// c(R): the mean squared error in predicting each site from the rest, weighted by R's diagonal, at the trace of Σ⁻¹. Where
    /// the diagonal is free to vary, c gains by moving weight to the sites that are easiest to predict, so Σ⁻¹ is not its
    /// minimum.
    /// </summary>
    C,

    /// <summary>c with R's diagonal known: see <see cref="ApproximationOptions.ConditionalVariances"/>.</summary>
    D,

    /// <summary>½(tr ΣR − log det ΣR − n). It matches the covariances within the neighbourhood.</summary>
    KullbackLeibler,

    /// <summary>
    /// On a torus: the weighted squared error of the whole correlation function, at the same variance (Rue and Tjelmeland,
    /// <i>Fitting Gaussian Markov random fields to Gaussian fields</i>). It is not convex, and a local minimum is found.
    /// </summary>
    MatchedCorrelation,
}

/// <summary>The Markov fields to choose among, and how to choose.</summary>
public sealed record ApproximationOptions
{
    /// <summary>
    /// How far the neighbourhood reaches. On a grid it is the square of side 2·radius + 1; among scattered sites, as many nearest
    /// neighbours as that square has; on a graph, this many hops.
    /// </summary>
    public int Radius { get; init; } = 2;

    /// <summary>
    /// Which pairs share a coefficient. By default grids and sites have offsets, isotropic if the covariance is known to be; a
    /// spectral field on any other graph has the powers of its own W, with their diagonals; and the rest have hop rings.
    /// </summary>
    public NeighbourClasses? Classes { get; init; }

    /// <summary>
    /// How many kinds of site have their own coefficients; a pair takes the higher of its two. On a grid a site is of kind j if
    /// its j-th nearest neighbours are the first that are not all there. Under hop rings the kind is the degree, and among
    /// scattered sites it rises as the nearest neighbour comes closer.
    /// </summary>
    public int Categories { get; init; } = 1;

    /// <summary>What is minimised.</summary>
    public ApproximationCriterion Criterion { get; init; }

    /// <summary>
    /// The least eigenvalue α that the precision may have. By default it is half that of Σ⁻¹, and 0 under the two criteria that
    /// keep the field proper by themselves. 0 admits intrinsic fields, and −∞ matrices that are no field at all.
    /// </summary>
    public double? Floor { get; init; }

    /// <summary>For <see cref="ApproximationCriterion.D"/>: each vertex's, up to a factor. By default they are Σ's own.</summary>
    public IReadOnlyList<double>? ConditionalVariances { get; init; }

    /// <summary>
    /// The r in the matched correlation's weights, which are (1 + r/d)/d at the distance d. By default it is the radius.
    /// </summary>
    public double? MatchingRange { get; init; }

    internal void Validate(int size)
    {
        const int MaxRadius = 12, MaxCategories = 12;
        string? fault = this switch
        {
            { Radius: < 0 or > MaxRadius } => Invariant($"A neighbourhood's radius is from 0 to {MaxRadius}, not {Radius}."),
            { Categories: < 1 or > MaxCategories } =>
                Invariant($"There may be from 1 to {MaxCategories} categories, not {Categories}."),
            _ when !Enum.IsDefined(Criterion) || !Enum.IsDefined(Classes ?? default) =>
                "The criterion or the classes are unknown.",
            { Floor: not (null or double.NegativeInfinity or (>= 0 and < double.PositiveInfinity)) } =>
                Invariant($"An eigenvalue floor must be finite and at least 0, or else −∞ for none, and not {Floor}."),
            { MatchingRange: not (null or (>= 0 and < double.PositiveInfinity)) } =>
                Invariant($"A matching range must be finite and at least 0, not {MatchingRange}."),
            { ConditionalVariances: not null, Criterion: not ApproximationCriterion.D } =>
                "Only the criterion d takes conditional variances. Use it, or leave them out.",
            { ConditionalVariances: { } given } when given.Count != size || !given.All(v => v > 0 && double.IsFinite(v)) =>
                Invariant($"Each of the {size} vertices needs one conditional variance, finite and above 0."),
            _ => null,
        };
        if (fault is not null)
            throw new GraphFieldsException(fault);
    }
}
