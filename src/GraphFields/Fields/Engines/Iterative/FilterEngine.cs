using GraphFields.Numerics;

namespace GraphFields;

/// <summary>An engine that can multiply by any function of W: all that <see cref="IterativeConditional"/> needs.</summary>
internal abstract class FilterEngine(Topology graph, SpectralPart[] parts, MarkovComponent[] precisions, IterativeLimits limits)
    : CovarianceEngine(graph.VertexCount)
{
    /// <summary>The relative accuracy of the products behind means, samples and likelihoods.</summary>
    public const double Precise = 1e-11;

    /// <summary>The relative accuracy of products whose error is lost in a sampling error.</summary>
    public const double Rough = 1e-4;

    private readonly Once<PanelCovariance> precise = new();

    public Topology Graph => graph;

    public IterativeLimits Limits => limits;

    public MarkovComponent[] Precisions => precisions;

    /// <summary>Whether some component's S comes from sampled variances.</summary>
    public virtual bool HasEstimatedScale => false;

    /// <summary>What a user is told where variances are sampled.</summary>
    public string SamplingWarning => "Standard deviations on a graph this large are estimated from random draws"
        + (HasEstimatedScale ? ", and so is the rescaling to equal variance, which also moves the means. " : ". ")
        + "Their standard error is typically 0.5 to 3%.";

    /// <summary>Whether <see cref="PrecisionKriging"/> is the way to solve.</summary>
    public bool SolvesByPrecision => limits.IsFactorFree && precisions.Length == 0 && PrecisionKriging.Serves(parts);

    protected SpectralPart[] Parts => parts;

    protected MarkovBlock[] Blocks { get; } = Array.ConvertAll(precisions, precision => new MarkovBlock(graph, precision));

    /// <summary>Whether the exact covariance of that many vertices is cheap to find and factor. Only sizes decide.</summary>
    public abstract bool IsFew(int vertices);

    /// <summary>The iterations that a <see cref="FilterPreconditioner"/> may take for three digits; 0 not to try it.</summary>
    public abstract int FilterPatience(double shareRead);

    /// <summary>The product with a positive function of W, whose error is within the accuracy times its least value.</summary>
    public abstract PanelMap Filter(OperatorMatrix w, Func<double, double> function, double accuracy);

    /// <summary>The spectral components, each with all of its S as its vertex scale.</summary>
    public SpectralPart[] ScaledParts(CancellationToken cancellation) =>
        [.. parts.Select((part, i) => part with { EqualVariance = false, VertexScale = Scale(i, cancellation) })];

    /// <summary>The relative standard error that an estimated S adds to each vertex's variance; null if S is exact.</summary>
    public virtual double[]? ScaleErrors(CancellationToken cancellation) => null;

    /// <summary>K, to full accuracy.</summary>
    public PanelCovariance Products(CancellationToken cancellation) =>
        precise.Get(() => Products(ScaledParts(cancellation), Precise));

    /// <summary>The covariance of these spectral components and the engine's own Markov ones.</summary>
    public PanelCovariance Products(SpectralPart[] scaled, double accuracy) => new(this, scaled, Blocks, accuracy);

    /// <summary>Conditions on a dense factor, for sites that are few.</summary>
    public DenseConditional ObserveExactly(Sites sites, CancellationToken cancellation)
    {
        MemoryBudget.Require(16.0 * sites.Count * sites.Count, "The covariance matrix", "Use fewer vertices.");
        return new(this, sites, new DenseFactor(Entries(sites.Vertices, sites.Vertices, cancellation), sites.Noise), Entries);
    }

    public override void Dispose()
    {
        foreach (var block in Blocks)
            block.Dispose();
        base.Dispose();
    }

    /// <summary>The diagonal of a component's S, or null for the identity.</summary>
    protected abstract double[]? Scale(int part, CancellationToken cancellation);

    /// <inheritdoc cref="CovarianceEntries"/>
    protected abstract double[] Entries(int[] rows, int[] columns, CancellationToken cancellation);
}
