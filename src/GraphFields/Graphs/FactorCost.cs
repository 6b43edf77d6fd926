using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Predicts the arithmetic in a sparse Cholesky factor of a matrix that couples the vertices within some hops. Each test is made
/// only if the cheaper ones before it leave a doubt, and each stops as soon as the factor is seen to be hopeless.
/// </summary>
internal sealed class FactorCost(Topology graph)
{
    /// <summary>Dissection of a mesh costs about this many times the cube of its first separator.</summary>
    private const double FlopsPerCubedSeparator = 10;

    private readonly RecentValues<(int Hops, double Enough, double Ceiling), Tuple<double>> predictions = new(capacity: 16);
    private readonly Lazy<double> cubedWidths = new(() => CubedWidths(graph));

    /// <summary>The predicted operations, which are infinite if they exceed the ceiling.</summary>
    /// <param name="hops">The hops.</param>
    /// <param name="enough">A rough estimate at or below this is not refined.</param>
    /// <param name="ceiling">The most that is worth knowing. It bounds the time and the memory of the prediction.</param>
    /// <param name="cancellation">Stops the work.</param>
    public double Flops(int hops, double enough, double ceiling, CancellationToken cancellation) =>
        predictions.Get((hops, enough, ceiling), _ => Tuple.Create(Predict(hops, enough, ceiling, cancellation))).Item1;

    /// <summary>The sum over the components of the cube of the widest level of a breadth-first search, a separator.</summary>
    private static double CubedWidths(Topology graph)
    {
        if (graph.Grid is { Dimension: <= 2 })
            return Math.Pow(graph.VertexCount, 1.5);

        var visits = new byte[graph.VertexCount];
        var queue = new int[graph.VertexCount];
        (int Last, int Widest) Search(int root, byte visit)
        {
            int end = 0, widest = 1;
            queue[end++] = root;
            visits[root] = visit;
            for (int next = 0; next < end;)
            {
                widest = Math.Max(widest, end - next);
                for (int levelEnd = end; next < levelEnd; next++)
                {
                    foreach (int neighbour in graph.Pattern.Row(queue[next]))
                    {
                        if (visits[neighbour] == visit)
                            continue;
                        visits[neighbour] = visit;
                        queue[end++] = neighbour;
                    }
                }
            }

            return (queue[end - 1], widest);
        }

        double sum = 0;
        for (int root = 0; root < graph.VertexCount; root++)
        {
            // The first search finds a vertex on the rim, from which the levels are narrower.
            if (visits[root] == 0)
                sum += Math.Pow(Search(Search(root, visit: 1).Last, visit: 2).Widest, 3);
        }

        return sum;
    }

    private double Predict(int hops, double enough, double ceiling, CancellationToken cancellation)
    {
        double dense = Math.Pow(graph.VertexCount, 3) / 3;
        if (dense <= enough)
            return dense;
        double dissected = FlopsPerCubedSeparator * Math.Pow(hops, 3) * cubedWidths.Value;
        if (dissected <= enough)
            return dissected;

        // Separators thicken in proportion to the hops at least, which spares a hopeless graph the wider pattern.
        if (hops > 1)
        {
            double thickening = Math.Pow(hops / (hops - 1.0), 2);
            double least = Math.Min(thickening * Flops(hops - 1, enough, ceiling, cancellation), dense);
            if (least > ceiling || LeastFlopsOfPattern(hops, ceiling, cancellation) > ceiling)
                return double.PositiveInfinity;
        }

        return graph.Hops[hops].GreedyFlops(ceiling, cancellation);
    }

    /// <summary>A bound from the pattern's cliques and its entries, which are counted without being stored.</summary>
    private double LeastFlopsOfPattern(int hops, double ceiling, CancellationToken cancellation)
    {
        var narrower = graph.Hops[hops - 1].Pattern;
        var lastRow = new int[graph.VertexCount];
        Array.Fill(lastRow, -1);
        double entries = 0, least = 0;
        for (int row = 0; row < graph.VertexCount; row++)
            least = Math.Max(least, Math.Pow(graph.Degree(row), 3) / 3);
        for (int row = 0; row < graph.VertexCount && least <= ceiling; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int middle in narrower.Row(row))
            {
                foreach (int column in graph.Pattern.Row(middle))
                {
                    entries += lastRow[column] == row ? 0 : 1;
                    lastRow[column] = row;
                }
            }

            // The factor holds half of the entries, and is cheapest if its columns share them equally.
            least = Math.Max(least, entries * entries / (4.0 * graph.VertexCount));
        }

        return least;
    }
}
