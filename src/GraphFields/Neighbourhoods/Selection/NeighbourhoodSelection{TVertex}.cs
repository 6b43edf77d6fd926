namespace GraphFields;

/// <summary>One of the neighbourhoods that were compared, fitted on the sites that they all share.</summary>
public sealed class NeighbourhoodModel
{
    private readonly Lazy<LatticeStencil?> stencil;

    internal NeighbourhoodModel(NeighbourhoodFamily family, ClassFit fit, double criterion, double weight)
    {
        (Coefficients, Criterion, IsIntrinsic, Weight) = (Array.AsReadOnly(fit.Theta), criterion, fit.IsIntrinsic, weight);
        stencil = new(() => family.Stencil(fit.Theta));
    }

    /// <summary>The number of coefficients.</summary>
    public int Dimension => Coefficients.Count;

    /// <summary>θ for each class, nearest first.</summary>
    public IReadOnlyList<double> Coefficients { get; }

    /// <summary>The same by offset; null for hop rings and powers.</summary>
    public LatticeStencil? Stencil => stencil.Value;

    /// <summary>The mean squared residual, or under AIC and BIC, −2 log L. It has no penalty.</summary>
    public double Criterion { get; }

    /// <summary>Whether the fit lies on the boundary of the valid set.</summary>
    public bool IsIntrinsic { get; }

    /// <summary>Its share in the result: 1 for the selected one, unless the models are averaged.</summary>
    public double Weight { get; }
}

/// <summary>
/// A Markov field chosen from readings. Given all other vertices, one has the mean Σθ_k (A_k X) and the variance σ², so the
/// precision is (I − Σθ_k A_k)/σ².
/// </summary>
public sealed class NeighbourhoodSelection<TVertex>
    where TVertex : notnull
{
    private readonly Selector selector;
    private readonly Lazy<GraphField<TVertex>> markovField;

    internal NeighbourhoodSelection(FieldGraph<TVertex> graph, Selector selector, Trend trend)
    {
        var (family, (theta, variance, _)) = (selector.Family, selector.Result);
        (this.selector, Trend, Coefficients, Stencil) = (selector, trend, Array.AsReadOnly(theta), family.Stencil(theta));
        markovField = new(() => GraphField.Create(graph, [family.Component(theta, variance)], trend));
    }

    /// <summary>The number of coefficients in the selected neighbourhood. An average also has some from larger ones.</summary>
    public int Dimension => selector.Dimension;

    /// <summary>θ for each class, nearest first, fitted on every site whose neighbours are all read.</summary>
    public IReadOnlyList<double> Coefficients { get; }

    /// <summary>The same by offset; null for hop rings and powers.</summary>
    public LatticeStencil? Stencil { get; }

    /// <summary>σ²: the mean squared residual, or under AIC and BIC the likeliest value.</summary>
    public double ConditionalVariance => selector.Result.Variance;

    /// <summary>
    /// Whether the fit lies on the boundary of the valid set. It then fills gaps, but has no stationary distribution: on a torus
    /// or a graph, no prior samples or likelihood.
    /// </summary>
    public bool IsIntrinsic => selector.Result.IsIntrinsic;

    /// <summary>The mean that was removed.</summary>
    public Trend Trend { get; }

    /// <summary>The field, which is built on first use. On a window, its precision is the stencil cut off at the edge.</summary>
    public GraphField<TVertex> Field => markovField.Value;

    /// <summary>The neighbourhoods that were compared, from the empty one.</summary>
    public IReadOnlyList<NeighbourhoodModel> Models => selector.Models;

    /// <summary>The sites that they were compared on, over all replicates.</summary>
    public long SiteCount => selector.SiteCount;

    /// <summary>Every penalty at which the selected dimension changes, ascending.</summary>
    public IReadOnlyList<DimensionJump> Jumps => selector.Path.Jumps;

    /// <summary>The penalty at the largest jump; null unless a slope rule was used.</summary>
    public double? MinimalPenalty => selector.MinimalPenalty;

    /// <summary>
    /// The penalty N that selected: criterion + N·dimension/sites is least, or under AIC and BIC, criterion + N·dimension.
    /// </summary>
    public double Penalty => selector.Penalty;

    /// <summary>What a user should know: an unclear jump, too few readings, an intrinsic fit.</summary>
    public IReadOnlyList<string> Warnings => selector.Warnings;
}
