using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>The precisions that follow a graph's edges.</summary>
internal static class GraphModels
{
    public static PrecisionModel HopRings(Topology graph, int hops, int categories)
    {
        var rings = EdgeClasses.HopRings(graph, hops);
        int least = Math.Max(1, Enumerable.Range(0, graph.VertexCount).Min(graph.Degree));
        var model = PrecisionModel.ByCategory(
            [.. Enumerable.Range(0, graph.VertexCount)
                .Select(vertex => Math.Clamp(graph.Degree(vertex) - least + 1, 1, categories))],
            rings.Matrices.Select((ring, k) => (Invariant($"ring {k + 1}"), PrecisionModel.Pairs(ring))));
        return model with { Warnings = Shortfall(hops, rings.Count) };
    }

    /// <summary>
    /// I, W, W²… for the field's first spectral component. If the field is S f(W) S, each is divided by S on both sides.
    /// </summary>
    public static PrecisionModel Powers<TVertex>(
        FieldGraph<TVertex> graph, GraphField<TVertex>? field, int hops, CancellationToken cancellation)
        where TVertex : notnull
    {
        var (topology, spectral) = (graph.Topology, field?.Components.OfType<SpectralComponent>().FirstOrDefault());
        var w = topology.Operator(
            spectral?.Operator ?? GraphOperator.Symmetric, spectral?.Weighting ?? topology.DefaultWeighting);
        int count = EdgeClasses.HopRings(topology, hops).Count;
        double[] first = w.Values();
        List<(SparsePattern Pattern, double[] Values)> powers =
            [(topology.Hops[0].Pattern, [.. Enumerable.Repeat(1.0, graph.VertexCount)])];
        for (int k = 1; k <= count; k++)
        {
            var pattern = topology.Hops[k].Pattern;
            powers.Add((pattern, SparseMatrices.Product(powers[^1].Pattern, powers[^1].Values, w.Pattern, first, pattern)));
        }

        if (field is { Components.Count: 1 } && spectral is { EqualVariance: true } or { VertexScale: not null })
        {
            double[] factors = InverseScale(graph, spectral, cancellation);
            powers.ForEach(power => SparseMatrices.Scale(power.Pattern, power.Values, factors, factors));
        }

        return new(new(graph.VertexCount, powers), [.. powers.Select((_, k) => (Invariant($"W^{k}"), 1))], 1)
        {
            Warnings = Shortfall(hops, count),
        };
    }

    private static double[] InverseScale<TVertex>(
        FieldGraph<TVertex> graph, SpectralComponent scaled, CancellationToken cancellation)
        where TVertex : notnull
    {
        var plain = new SpectralComponent(scaled.Density) { Operator = scaled.Operator, Weighting = scaled.Weighting };
        IEnumerable<double> Variances(SpectralComponent component) =>
            GraphField.Create(graph, [component], cancellation: cancellation).Variances(cancellation);
        return [.. Variances(plain).Zip(Variances(scaled), (before, after) => Math.Sqrt(before / after))];
    }

    private static string[] Shortfall(int asked, int made) => made == asked ? []
        : [
            Invariant($"The neighbourhood stops at {made} of {asked} hops: ")
            + "beyond that the graph ends, or nothing would be sparse."];
}
