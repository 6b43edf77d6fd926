using static System.FormattableString;

namespace GraphFields;

/// <summary>Makes Gaussian fields on graphs.</summary>
public static class GraphField
{
    /// <summary>The zero-mean field with covariance f(W) and no noise, on the graph's own weights.</summary>
    /// <exception cref="GraphFieldsException">The density is not positive on the spectrum.</exception>
    public static GraphField<TVertex> Create<TVertex>(
        FieldGraph<TVertex> graph, SpectralDensity density, GraphOperator graphOperator = GraphOperator.Symmetric)
        where TVertex : notnull => Create(graph, [new SpectralComponent(density) { Operator = graphOperator }]);

    /// <summary>A mean, plus a sum of independent components, read with noise.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="components">At least one component.</param>
    /// <param name="trend">The mean; zero by default.</param>
    /// <param name="noiseVariance">The variance of the independent error in each reading.</param>
    /// <param name="engine">Forces an engine.</param>
    /// <param name="cancellation">Stops the eigendecomposition that a caller's own density is checked on.</param>
    /// <exception cref="GraphFieldsException">
    /// A density is not positive on the spectrum, or the engine cannot serve the model.
    /// </exception>
    public static GraphField<TVertex> Create<TVertex>(
        FieldGraph<TVertex> graph,
        IEnumerable<FieldComponent> components,
        Trend? trend = null,
        double noiseVariance = 0,
        FieldEngine engine = FieldEngine.Automatic,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(components);
        RequireNoise(noiseVariance);
        trend = (trend ?? new Trend(0)).On(graph);
        FieldComponent[] resolved = [.. components.Select(component => component switch
        {
            SpectralComponent { Weighting: null } spectral =>
                spectral.With(graph.Topology.DefaultWeighting, spectral.EqualVariance),
            MarkovComponent { Structure.Pattern.Size: int size } when size != graph.VertexCount =>
                throw new ArgumentException(
                    Invariant($"The precision has {size} rows, ")
                    + Invariant($"and the graph has {graph.VertexCount} vertices."), nameof(components)),
            _ => component ?? throw new ArgumentNullException(nameof(components)),
        })];
        if (resolved.Length == 0)
            throw new ArgumentException("A field needs at least one component.", nameof(components));
        return new(
            graph, new FieldPrior(graph.Topology, resolved, trend, noiseVariance, engine, cancellation), null, [], cancellation);
    }

    internal static void RequireNoise(double variance)
    {
        if (!double.IsFinite(variance) || variance < 0)
            throw new GraphFieldsException(Invariant($"A noise variance must be finite and at least 0, and it is {variance}."));
    }
}
