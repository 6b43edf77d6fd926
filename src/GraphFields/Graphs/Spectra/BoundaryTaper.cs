using static System.FormattableString;

namespace GraphFields;

/// <summary>Finds the taper that removes the boundary's bias from a periodogram.</summary>
public static class BoundaryTaper
{
    /// <summary>The taper for a field that lives on a graph and is observed on a part of it.</summary>
    /// <param name="graph">The whole graph.</param>
    /// <param name="observed">The observed vertices, in any order.</param>
    /// <param name="hops">P, at least 1: the degree of the density, or of its reciprocal, as a polynomial.</param>
    /// <param name="kind">The operator W.</param>
    /// <param name="weighting">By default the column <c>weight</c>, if there is one.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="GraphFieldsException">
    /// A class has no pair of observed vertices, an entry would exceed 2, or the graph is too irregular or dense to class.
    /// </exception>
    public static BoundaryTaper<TVertex> Find<TVertex>(
        FieldGraph<TVertex> graph, IEnumerable<TVertex> observed, int hops, GraphOperator kind, EdgeWeighting? weighting = null,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(observed);
        int[] vertices = [.. observed.Select(graph.IndexOf).Distinct().Order()];
        if (vertices.Length == 0)
            throw new ArgumentException("A taper needs at least one observed vertex.", nameof(observed));
        var w = graph.Topology.Operator(kind, weighting ?? graph.Topology.DefaultWeighting);
        return Taper.Find(w, vertices, hops, new(Environment.ProcessorCount, cancellation), out string failure) is { } taper
            ? new(graph, taper)
            : throw new GraphFieldsException(
                Invariant($"There is no taper for P = {hops}: {failure}. ")
                + "It needs a graph that repeats itself, observed on a part that is wide beside P and clear of its edge.");
    }
}
