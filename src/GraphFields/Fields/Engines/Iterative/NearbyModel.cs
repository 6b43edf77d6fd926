using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A model like the engine's own that the sparse engine can solve exactly: each density becomes an autoregression, of the
/// highest order whose factor the graph allows. At order 0 it is white noise. It sets how fast results come, and how large
/// their sampling errors are, but not what they estimate.
/// </summary>
internal sealed record NearbyModel(SparseEngine Engine, SpectralPart[] Parts, int Order) : IDisposable
{
    /// <summary>4 GB.</summary>
    private const double MaxFactorEntries = 5e8;

    /// <summary>Makes the model and does some work with it, at a lower order if that work is refused.</summary>
    /// <param name="engine">Gives the graph and the limits.</param>
    /// <param name="scaled">The spectral components, with no equal variance.</param>
    /// <param name="precisions">The Markov components, which are kept as they are.</param>
    /// <param name="noise">The readings' typical noise variance; infinite for a prior.</param>
    /// <param name="factor">The work.</param>
    /// <param name="cancellation">Stops it.</param>
    public static (NearbyModel Model, T Result) Create<T>(
        FilterEngine engine, SpectralPart[] scaled, MarkovComponent[] precisions, double noise, Func<SparseEngine, T> factor,
        CancellationToken cancellation)
    {
        for (int order = AffordableOrder(engine, scaled.Length + precisions.Length, cancellation); ; order--)
        {
            var parts = Array.ConvertAll(scaled, part => part with { Density = NearbyDensity.Fit(part, order, noise) });
            var sparse = new SparseEngine(engine.Graph, parts, precisions);
            try
            {
                return (new(sparse, parts, order), factor(sparse));
            }
            catch (GraphFieldsException) when (order > 0)
            {
                // The precision is too ill-conditioned, or its factor too large for the memory.
                sparse.Dispose();
            }
        }
    }

    public void Dispose() => Engine.Dispose();

    /// <summary>It depends on the graph alone, so that estimates are smooth in the parameters.</summary>
    private static int AffordableOrder(FilterEngine engine, int components, CancellationToken cancellation)
    {
        var graph = engine.Graph;
        if (engine.Limits.NearbyOrder == 0 || graph.Pattern.EntryCount > MaxFactorEntries / 10)
            return 0;
        double size = graph.VertexCount;

        // Separators thicken in proportion to the hops and the components.
        bool IsAffordable(int hops, double thickening) => graph.Hops[hops].Analysis(cancellation) is var analysis
            && Math.Pow(thickening, 2) * analysis.FactorEntries <= Math.Min(MaxFactorEntries, 1e7 + (600 * size))
            && Math.Pow(thickening, 3) * analysis.Flops <= 1e10 + (1e6 * size);

        // Counting walks reveals hubs, which a one-hop factor hides.
        int order = 0;
        for (double[] walks = [.. Enumerable.Repeat(1.0, graph.VertexCount)]; order < engine.Limits.NearbyOrder; order++)
        {
            walks = Extend(graph.Pattern, walks);
            if (walks.Sum() > Math.Min(MaxFactorEntries, 1e6 + (800 * size)) || !IsAffordable(1, (order + 1) * components))
                break;
        }

        // In a small world separators thicken much faster, which only the wider pattern's own analysis shows.
        while (order > 1 && graph.Grid is null && !IsAffordable(order, components))
            order--;
        return order;
    }

    /// <summary>From a bound on the vertices within k hops of each vertex, to one for k + 1.</summary>
    private static double[] Extend(SparsePattern pattern, double[] walks)
    {
        var longer = new double[walks.Length];
        for (int vertex = 0; vertex < walks.Length; vertex++)
        {
            foreach (int neighbour in pattern.Row(vertex))
                longer[vertex] += walks[neighbour];
            longer[vertex] = Math.Min(longer[vertex], walks.Length);
        }

        return longer;
    }
}
