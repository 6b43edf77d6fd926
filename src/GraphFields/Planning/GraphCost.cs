using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// What a sparse factor is predicted to cost on one graph, and what that allows. Costs are compared with those of a flat
/// network, such as roads or a plane mesh, whose factor takes a multiple of n^1.5 operations. Every limit that chooses an engine,
/// a likelihood or a stage of a search is here, and none depends on a clock or on the number of threads.
/// </summary>
internal sealed record GraphCost
{
    /// <summary>
    /// The most operations over n^1.5 that still count as flat, at two hops. A square lattice takes 80, roads fewer, and a cubic
    /// lattice of 27,000 vertices 10,000.
    /// </summary>
    private const double FlatFlops = 1000;

    /// <summary>
    /// A search makes about a thousand factors, so on any graph it can afford a hundredth of a second for each.
    /// </summary>
    private const double SearchFlops = 3e8;

    /// <summary>A field needs only a few factors, and is exact with them, so it can afford half a second for each.</summary>
    private const double FieldFlops = 1e10;

    /// <summary>Where iterations would take minutes, a factor of some seconds and a gibibyte is the lesser evil.</summary>
    private const double LastResortFlops = 2e11;

    /// <summary>Beyond this flat size, a likelihood is too slow to try every structure with every density.</summary>
    private const int ThriftySize = 2000;

    /// <summary>Beyond this flat size, an exact search on the whole graph takes too long, and a ball stands in for it.</summary>
    private const int StagedSize = 6000;

    /// <summary>Beyond this, trying the count families would add minutes to a fit that did not ask for them.</summary>
    private const int CountingSize = 60_000;

    /// <summary>Beyond this flat size one factorisation uses every core, and two at once would only double the memory.</summary>
    private const int ParallelSize = 100_000;

    /// <summary>Up to this flat size, an exact likelihood takes about a second, so a few more do not matter.</summary>
    private const int QuickSize = 250_000;

    /// <summary>Beyond this flat size, a factorisation takes minutes and many gibibytes, so no fit makes one unasked.</summary>
    private const int ExactSize = 2_000_000;

    /// <summary>Up to this order, dozens of eigendecompositions take no longer than a search by a sparse relative.</summary>
    private const int FreeDenseSize = 300;

    /// <summary>
    /// Up to this order an eigendecomposition takes about a second, so densities that need one are tried unasked.
    /// </summary>
    private const int CheapDenseSize = 1500;

    /// <summary>Up to this order it takes a few seconds, which is worth a fitted ν, or digits that a factor would lose.</summary>
    private const int QuickDenseSize = 2500;

    /// <summary>
    /// A density of order two couples all the neighbours of a vertex. Beyond this degree, that one dense block costs more than
    /// <see cref="SearchFlops"/>.
    /// </summary>
    private const int HubDegree = 1000;

    /// <summary>The hops of the default model, Matérn with ν = 2, for which the limits are stated.</summary>
    public const int UsualHops = 2;

    private readonly Topology graph;
    private readonly int hops;
    private readonly CancellationToken cancellation;

    /// <summary>Nothing is predicted until it is asked for, and the graph remembers the prediction.</summary>
    public GraphCost(Topology graph, int hops = UsualHops, CancellationToken cancellation = default) =>
        (this.graph, this.hops, this.cancellation) = (graph, hops, cancellation);

    /// <summary>The operations in one factor; infinite if they are more than anything here can afford.</summary>
    public double Flops => graph.FactorCost.Flops(
        hops, enough: FlopsOfFlat(Math.Max(graph.VertexCount, ThriftySize)), Ceiling, cancellation);

    /// <summary>The greatest cost that <see cref="Flops"/> tells.</summary>
    public double Ceiling => Math.Max(FieldFlops, FlopsOfFlat(graph.VertexCount));

    /// <summary>Whether a fit can afford a factor for each value of its likelihood.</summary>
    public bool FactorsForASearch => Flops <= Math.Max(Thickening * SearchFlops, FlopsOfFlat(graph.VertexCount));

    /// <summary>Whether one field can afford its factors.</summary>
    public bool FactorsForAField => Flops <= Ceiling;

    /// <summary>Whether a factor is better than iterations that converge slowly.</summary>
    public bool FactorsAsALastResort => double.IsFinite(graph.FactorCost.Flops(hops, enough: 0, LastResortFlops, cancellation));

    public bool NeedsThrift => graph.VertexCount > ThriftySize || Flops > FlopsOfFlat(ThriftySize);

    // A graph this large is factored only if it is flat, so its vertices tell its cost.
    public bool NeedsStages => graph.VertexCount > StagedSize;

    /// <summary>Whether families that need Laplace's method are tried where neither the caller nor an exposure asks.</summary>
    public bool AllowsCountTrials => graph.VertexCount <= CountingSize;

    public bool AllowsParallelFactors => graph.VertexCount <= ParallelSize;

    public bool HasQuickLikelihood => graph.VertexCount <= QuickSize;

    public bool AllowsExactLikelihood => graph.VertexCount <= ExactSize;

    public bool HasFreeEigenvectors => graph.VertexCount <= FreeDenseSize;

    public bool HasCheapEigenvectors => graph.VertexCount <= CheapDenseSize;

    public bool HasQuickEigenvectors => graph.VertexCount <= QuickDenseSize;

    public bool AllowsEigenvectors => graph.VertexCount < DenseLimit.SlowOrder;

    public bool HasHub => graph.LargestDegree > HubDegree;

    /// <summary>Whether the model couples so many neighbours of one vertex that no size of graph excuses the block.</summary>
    public bool HasDenseBlock => hops > 1 && graph.LargestDegree > DenseLimit.SlowOrder;

    /// <summary>Separators thicken in proportion to the hops, and a model that reaches further is allowed that.</summary>
    private double Thickening => Math.Pow(Math.Max((double)hops / UsualHops, 1), 3);

    /// <summary>The engine for a density that the sparse one cannot serve.</summary>
    public FieldEngine EngineWithoutFactor() =>
        graph.IsTorus ? FieldEngine.Fourier : AllowsEigenvectors ? FieldEngine.Dense : FieldEngine.Iterative;

    private double FlopsOfFlat(int vertices) => Thickening * FlatFlops * Math.Pow(vertices, 1.5);
}
