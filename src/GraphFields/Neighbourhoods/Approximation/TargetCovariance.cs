using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Describes a covariance that a sparse Markov field is to stand for.</summary>
/// <example>
/// <code>
/// var target = TargetCovariance.From(FieldGraph.Torus(64, 64), new VariogramModel(Correlation.Exponential(7.0 / 3)));
/// var fit = target.Approximate(new() { Radius = 2, Criterion = ApproximationCriterion.C });
/// Console.WriteLine($"{fit.Scores.Zeta}, {fit.Field.Sample(seed: 1)[0]}");
/// </code>
/// </example>
public static class TargetCovariance
{
    /// <summary>
    /// The covariance of readings, nugget included, at distinct sites in the plane, which may be part of a grid or scattered.
    /// The graph numbers them from 0, and joins nearest neighbours.
    /// </summary>
    public static TargetCovariance<int> From(IReadOnlyList<MapPoint> sites, VariogramModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        var layout = SiteLayout.Of(sites);
        return new(
            new(layout.Neighbours(), new NumberedVertices(layout.Count)), layout, CovarianceSource.Of(model, layout), null);
    }

    /// <summary>The covariance of readings, nugget included, at the vertices of a graph.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="model">The correlation, variance and nugget.</param>
    /// <param name="sites">
    /// Where each vertex lies. A lattice or a torus needs none: x is the column, y the row, and a torus is crossed the short way.
    /// </param>
    public static TargetCovariance<TVertex> From<TVertex>(
        FieldGraph<TVertex> graph, VariogramModel model, IReadOnlyList<MapPoint>? sites = null)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(model);
        var layout = Layout(graph, sites) ?? throw new GraphFieldsException(
            "A correlation needs distances, and this graph is no lattice or torus. Give the sites of its vertices.");
        return new(graph, layout, CovarianceSource.Of(model, layout), null);
    }

    /// <summary>A copy of a symmetric, positive semi-definite matrix, in the order of a graph's vertices.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="covariance">The matrix.</param>
    /// <param name="sites">Where each vertex lies, if the neighbourhoods are to follow the sites and not the edges.</param>
    public static TargetCovariance<TVertex> From<TVertex>(
        FieldGraph<TVertex> graph, Matrix<double> covariance, IReadOnlyList<MapPoint>? sites = null)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(covariance);
        return new(graph, Layout(graph, sites), CovarianceSource.Of(covariance, graph.VertexCount, graph.Index.IdOf), null);
    }

    /// <summary>
    /// The covariance of any field, prior or posterior. Its mean and its noise pass to the approximation unchanged.
    /// </summary>
    public static TargetCovariance<TVertex> From<TVertex>(GraphField<TVertex> field)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        return new(field.Graph, Layout(field.Graph, null), CovarianceSource.Of(field), field);
    }

    private static SiteLayout? Layout<TVertex>(FieldGraph<TVertex> graph, IReadOnlyList<MapPoint>? sites)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        if (sites is null)
            return graph.Topology.Grid is { } grid ? new GridLayout(grid) : null;
        return sites.Count == graph.VertexCount ? SiteLayout.Of(sites) : throw new GraphFieldsException(
            Invariant($"Each of the graph's {graph.VertexCount} vertices needs one site, and there are {sites.Count}."));
    }
}
