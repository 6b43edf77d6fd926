using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// A covariance on a graph, to be approximated. Its fits share the costly work, and it is safe to share between threads.
/// </summary>
public sealed class TargetCovariance<TVertex>
    where TVertex : notnull
{
    private readonly SiteLayout? layout;
    private readonly CovarianceSource source;
    private readonly GraphField<TVertex>? original;

    internal TargetCovariance(
        FieldGraph<TVertex> graph, SiteLayout? layout, CovarianceSource source, GraphField<TVertex>? original) =>
        (Graph, this.layout, this.source, this.original) = (graph, layout, source, original);

    /// <summary>The graph that the approximations live on.</summary>
    public FieldGraph<TVertex> Graph { get; }

    /// <summary>
    /// The closest field of a neighbourhood, among those whose precision has no eigenvalue below the floor. A stationary
    /// covariance on a torus is fitted by FFT. Any other is held as a matrix up to 4,000 vertices; beyond that the criteria u and
    /// v use its products with random vectors, and the rest serve up to 12,000.
    /// </summary>
    /// <exception cref="GraphFieldsException">The options do not suit the covariance, or it is not a valid one.</exception>
    public MarkovApproximation<TVertex> Approximate(
        ApproximationOptions? options = null, CancellationToken cancellation = default)
    {
        (options ??= new()).Validate(Graph.VertexCount);
        var classes = options.Classes ?? DefaultClasses();
        bool byOffsets = classes is NeighbourClasses.Isotropic or NeighbourClasses.Anisotropic;
        FittedPrecision fitted;
        if (byOffsets && layout is GridLayout torus && source.TorusEigenvalues is { } eigenvalues
            && options.ConditionalVariances is null)
        {
            var offsets = torus.Square(options.Radius, classes == NeighbourClasses.Isotropic);
            fitted = new TorusApproximator(offsets, eigenvalues(cancellation), options, cancellation).Fit();
        }
        else if (options.Criterion == ApproximationCriterion.MatchedCorrelation)
        {
            throw new GraphFieldsException(
                "The matched correlation needs a stationary covariance on a torus, and classes of offsets. "
                + "Use another criterion.");
        }
        else
        {
            fitted = new SparseApproximator(Model(classes, options, cancellation), source, options, cancellation).Fit();
        }

        return new(fitted, fitted.IsValid ? ToField(fitted, cancellation) : null, classes);
    }

    private NeighbourClasses DefaultClasses() =>
        layout is ScatteredLayout || (layout is not null && source.IsIsotropic) ? NeighbourClasses.Isotropic
        : layout is not null ? NeighbourClasses.Anisotropic
        : original?.Components.Any(component => component is SpectralComponent) == true ? NeighbourClasses.Powers
        : NeighbourClasses.HopRings;

    private PrecisionModel Model(NeighbourClasses classes, ApproximationOptions options, CancellationToken cancellation) =>
        classes switch
        {
            NeighbourClasses.HopRings => GraphModels.HopRings(Graph.Topology, options.Radius, options.Categories),
            NeighbourClasses.Powers when options.Categories > 1 => throw new GraphFieldsException(
                Invariant($"The powers of W follow the graph by themselves, and take 1 category, not {options.Categories}. ")
                + "Use hop rings, or leave the categories out."),
            NeighbourClasses.Powers => GraphModels.Powers(Graph, original, options.Radius, cancellation),
            _ => layout?.Model(options.Radius, classes == NeighbourClasses.Isotropic, options.Categories)
                ?? throw new GraphFieldsException(
                    "Classes of offsets need a lattice, a torus or sites. Use hop rings, or powers."),
        };

    private GraphField<TVertex> ToField(FittedPrecision fitted, CancellationToken cancellation)
    {
        const string MeanName = "posterior mean";
        var trend = original is not { IsPosterior: true } ? original?.Trend
            : new(0, new Dictionary<string, double> { [MeanName] = 1 },
                Covariates.None.With(MeanName, original.Means().ToArray()));
        var component = new MarkovComponent(new(fitted.Pattern), fitted.Values);
        return GraphField.Create(Graph, [component], trend, original?.NoiseVariance ?? 0, cancellation: cancellation);
    }
}
