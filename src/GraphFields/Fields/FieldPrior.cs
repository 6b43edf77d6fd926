using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>What a field and all its posteriors share: the model, its engine, and the factorisations last used.</summary>
internal sealed class FieldPrior
{
    // Rows with the same gaps share a factorisation and its variances. Two, since a posterior's likelihood needs both.
    private readonly RecentValues<Sites, Conditional> conditionals = new(capacity: 2);
    private readonly Lazy<double[]> means;

    public FieldPrior(Topology graph, FieldComponent[] components, Trend trend, double noise,
        FieldEngine requested, CancellationToken cancellation)
    {
        (Components, Trend, Noise, Requested) = (Array.AsReadOnly(components), trend, noise, requested);
        SpectralPart[] parts = [.. components.OfType<SpectralComponent>().Select(component => component.On(graph))];
        Engine = !components.Any(component => component is Bym2Component)
            ? CovarianceEngine.Create(graph, parts, [.. components.OfType<MarkovComponent>()], requested, cancellation)
            : components is [Bym2Component bym2] && requested is FieldEngine.Automatic or FieldEngine.Sparse
            ? new Bym2Engine(graph, bym2)
            : throw new GraphFieldsException("BYM2 must be a field's only component, and works on the sparse engine alone.");
        means = new(() => trend.Values(graph.VertexCount));
    }

    public IReadOnlyList<FieldComponent> Components { get; }

    public Trend Trend { get; }

    public double Noise { get; }

    public FieldEngine Requested { get; }

    public CovarianceEngine Engine { get; }

    /// <summary>The mean at each vertex; NaN where a covariate is unknown.</summary>
    public double[] Means => means.Value;

    public Conditional Observe(Sites sites, CancellationToken cancellation) =>
        conditionals.Get(sites, _ => Engine.Observe(sites, cancellation));

    public double[] Residuals(Evidence evidence) =>
        [.. evidence.Values.Select((value, i) => value - Means[evidence.Sites.Vertices[i]])];

    public double LogDensity(Evidence? evidence, CancellationToken cancellation)
    {
        if (evidence is not { Values.Length: > 0 })
            return 0;
        var conditional = Observe(evidence.Sites, cancellation);
        double[] residuals = Residuals(evidence), solved = [.. residuals];
        conditional.CancellableSolve(solved, 1, cancellation);
        double deviance = (residuals.Length * Math.Log(2 * Math.PI)) + conditional.LogDeterminant(cancellation)
            + TensorPrimitives.Dot<double>(residuals, solved);
        return evidence.LogWithin - (deviance / 2);
    }

    /// <summary>The standard error of <see cref="LogDensity"/>.</summary>
    public double LogDensityError(Evidence? evidence, CancellationToken cancellation) =>
        evidence is { Values.Length: > 0 } ? Observe(evidence.Sites, cancellation).LogDeterminantError(cancellation) / 2 : 0;
}
