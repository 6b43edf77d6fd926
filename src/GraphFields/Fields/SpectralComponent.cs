using static System.FormattableString;

namespace GraphFields;

/// <summary>A component with covariance S f(W) S, where S is diagonal and by default the identity.</summary>
public sealed class SpectralComponent : FieldComponent
{
    /// <summary>Makes the component with the given density.</summary>
    public SpectralComponent(SpectralDensity density)
    {
        ArgumentNullException.ThrowIfNull(density);
        Density = density;
    }

    /// <summary>The function f.</summary>
    public SpectralDensity Density { get; }

    /// <summary>The operator W; by default the symmetric one.</summary>
    public GraphOperator Operator { get; init; }

    /// <summary>
    /// The edge weights in W. Null means the graph's column <c>weight</c> if it has one; a field's own components always say
    /// which.
    /// </summary>
    public EdgeWeighting? Weighting { get; init; }

    /// <summary>Whether f(W) is rescaled so that every vertex has the same variance: the mean of its diagonal.</summary>
    public bool EqualVariance { get; init; }

    /// <summary>
    /// A positive factor on the standard deviation of each vertex, in the graph's order, applied after
    /// <see cref="EqualVariance"/>.
    /// </summary>
    public IReadOnlyList<double>? VertexScale
    {
        get;
        init
        {
            if (value?.Any(scale => !(scale > 0) || !double.IsFinite(scale)) == true)
                throw new GraphFieldsException("Every vertex's scale must be finite and above 0.");
            field = value is null ? null : Array.AsReadOnly(value.ToArray());
        }
    }

    internal SpectralComponent With(EdgeWeighting? weighting, bool equalVariance) =>
        new(Density) { Operator = Operator, Weighting = weighting, EqualVariance = equalVariance, VertexScale = VertexScale };

    internal SpectralPart On(Topology graph)
    {
        if (VertexScale is not null && VertexScale.Count != graph.VertexCount)
            throw new ArgumentException(
                Invariant($"The component has a scale for {VertexScale.Count} vertices, and the graph has {graph.VertexCount}."));
        return new(graph.Operator(Operator, Weighting ?? graph.DefaultWeighting), Density, EqualVariance, VertexScale?.ToArray());
    }

    /// <summary>The component in one line.</summary>
    public override string ToString() =>
        $"{Density}, {Operator.ToString().ToLowerInvariant()} operator, "
        + $"weights {Weighting?.ToString() ?? "as the graph has them"}, "
        + $"{(EqualVariance ? "equal" : "unequal")} variance";
}
