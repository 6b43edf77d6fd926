using System.Numerics;

namespace GraphFields.Cli;

/// <summary>
/// Draws a connected graph so that distances on the page follow those along its links. From a classical scaling, each node is
/// moved toward its distance from its neighbours, some of theirs, and the pivots, by ever smaller steps: Zheng, Pawar and
/// Goodman, "Graph drawing by stochastic gradient descent".
/// </summary>
internal static class StressLayout
{
    private const int Sweeps = 40, PivotDistances = 400_000, MostSiblings = 8;
    private const float LastStep = 0.03f;

    /// <param name="links">One component.</param>
    /// <param name="allNodes">The nodes in all components, which share a fixed amount of work.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Vector2[] Of(Links links, int allNodes, CancellationToken cancellation)
    {
        if (links.Count <= 2)
            return [.. Enumerable.Range(0, links.Count).Select(node => new Vector2(node, 0))];
        var random = new Random(0);
        var pivots = new Pivots(links, Math.Min(Math.Clamp(PivotDistances / allNodes, 10, 150), links.Count), cancellation);
        var points = Array.ConvertAll(pivots.Scale(random), point =>
            point + new Vector2(random.NextSingle(), random.NextSingle()));
        int[] nodes = [.. Enumerable.Range(0, links.Count)], order = [.. Enumerable.Range(0, pivots.Nodes.Length)];

        // The scaling has settled the largest distances, so the steps start small enough to keep them.
        float firstStep = MathF.Max(MathF.Pow(pivots.Distances[0].Max(), 2) / links.Count, 4);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            float step = firstStep * MathF.Pow(LastStep / firstStep, sweep / (Sweeps - 1f));
            random.Shuffle(nodes);
            random.Shuffle(order);
            foreach (int node in nodes)
            {
                var point = points[node];
                foreach (int pivot in order)
                {
                    // A pivot stands for its region, but from close by for no more nodes than lie on the way to it.
                    float distance = pivots.Distances[pivot][node];
                    float weight = MathF.Min(pivots.Regions[pivot], MathF.Max(distance / 2, 1));
                    point = Moved(point, points[pivots.Nodes[pivot]], distance, weight * step);
                }

                points[node] = AmongNeighbours(links, points, node, point, step, random);
            }
        }

        return points;
    }

    private static Vector2 AmongNeighbours(Links links, Vector2[] points, int node, Vector2 point, float step, Random random)
    {
        var around = links.Around[node];

        // Where links are many, a neighbour's neighbour is likely to be a neighbour too, and needs no pushing away.
        for (int tries = 0; around.Count < MostSiblings && tries < MostSiblings; tries++)
        {
            var (middle, first) = around[tries % around.Count];
            var (sibling, second) = links.Around[middle][random.Next(links.Around[middle].Count)];
            if (sibling != node)
                point = Moved(point, points[sibling], first + second, step / 2);
        }

        foreach (var (neighbour, length) in around)
            point = Moved(point, points[neighbour], length, step);
        return point;
    }

    private static Vector2 Moved(Vector2 point, Vector2 other, float distance, float step)
    {
        float drawn = Vector2.Distance(point, other);
        return drawn < 1e-6f || distance == 0
            ? point
            : point + (MathF.Min(step / (distance * distance), 1) / 2 * (distance - drawn) / drawn * (point - other));
    }
}
