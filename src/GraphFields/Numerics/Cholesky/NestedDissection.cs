using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// Nested dissection by level sets. The vertices at one distance from a landmark separate the nearer from the farther, in the
/// graph and in every part of it. So a few searches give each vertex coordinates, and from then on a region is cut by counting
/// and partitioning, without looking at an edge. Small regions are left to minimum degree.
/// </summary>
internal static class NestedDissection
{
    private const int LeafSize = 1000;

    /// <summary>The least share of a region that a cut leaves on each side, which bounds the number of generations.</summary>
    private const double LeastShare = 0.15;

    /// <summary>The greatest share of a region that is still worth calling a separator.</summary>
    private const double GreatestSeparator = 0.2;

    /// <summary>
    /// The vertices in the order of their elimination, or null if the graph has no small separator of this kind.
    /// </summary>
    public static int[]? Order(SparsePattern pattern, Workers workers)
    {
        (Landmarks.Point[] points, List<(int Start, int Count)> regions) =
            Landmarks.Survey(pattern, LeafSize, workers.Cancellation);
        int components = regions.Count;
        List<(int Start, int Count)> leaves = Dissect(points, regions, workers);
        if (leaves.Count == components)
            return null;

        int[] order = new int[points.Length];
        for (int index = 0; index < order.Length; index++)
            order[index] = points[index].Vertex;
        workers.For(leaves.Count, leaf => Array.Sort(order, leaves[leaf].Start, leaves[leaf].Count));
        int[] position = EliminationTree.Invert(order);
        workers.For(leaves.Count, leaf =>
            OrderLeaf(pattern, position, order, leaves[leaf].Start, leaves[leaf].Count, workers.Cancellation));
        return order;
    }

    /// <summary>Cuts the regions, a generation at a time, and returns those that are left whole.</summary>
    private static List<(
        int Start, int Count)> Dissect(Landmarks.Point[] points, List<(int Start, int Count)> regions, Workers workers)
    {
        var leaves = new List<(int Start, int Count)>();
        while (regions.Count > 0)
        {
            (int Start, int Count)[] generation = [.. regions];
            var sides = new (int Near, int Far)[generation.Length];
            workers.For(generation.Length, index =>
            {
                Span<Landmarks.Point> region = points.AsSpan(generation[index].Start, generation[index].Count);
                if (region.Length > LeafSize && FindCut(region) is (int landmark, int cut))
                    sides[index] = Partition(region, landmark, cut);
            });

            regions = [];
            for (int index = 0; index < generation.Length; index++)
            {
                (int near, int far) = sides[index];
                if (near == 0)
                {
                    leaves.Add(generation[index]);
                    continue;
                }

                regions.Add((generation[index].Start, near));
                regions.Add((generation[index].Start + near, far));
            }
        }

        return leaves;
    }

    /// <summary>
    /// Orders a leaf together with its halo, the separator vertices beside it, so that degrees near its edge are true.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OrderLeaf(
        SparsePattern pattern, int[] position, int[] order, int start, int count, CancellationToken cancellation)
    {
        int[] vertices = order[start..(start + count)];
        var halo = new Dictionary<int, int>();
        var haloDegrees = new List<int>();
        int entries = 0;
        foreach (int vertex in vertices)
        {
            foreach (int neighbour in pattern.Row(vertex))
            {
                entries++;
                if ((uint)(position[neighbour] - start) < (uint)count)
                    continue;
                if (halo.TryAdd(neighbour, halo.Count))
                    haloDegrees.Add(0);
                haloDegrees[halo[neighbour]]++;
            }
        }

        // Until a halo row is full, the start of the row after it is where its next entry goes.
        int[] starts = new int[count + halo.Count + 1];
        for (int index = 0; index < halo.Count; index++)
        {
            starts[count + index + 1] = entries;
            entries += haloDegrees[index];
        }

        int[] neighbours = new int[entries];
        for (int local = 0, used = 0; local < count; local++)
        {
            foreach (int neighbour in pattern.Row(vertices[local]))
            {
                int other = position[neighbour] - start;
                if ((uint)other >= (uint)count)
                {
                    other = count + halo[neighbour];
                    neighbours[starts[other + 1]++] = local;
                }

                neighbours[used++] = other;
            }

            starts[local + 1] = used;
        }

        foreach (int local in MinimumDegree.Order(starts, neighbours, count, cancellation))
            order[start++] = vertices[local];
    }

    /// <summary>Rearranges a region as its near side, its far side and the separator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Near, int Far) Partition(Span<Landmarks.Point> region, int landmark, int cut)
    {
        int near = 0, end = region.Length;
        for (int index = 0; index < end;)
        {
            int coordinate = region[index].Coordinates[landmark];
            if (coordinate > cut)
            {
                index++;
                continue;
            }

            ref Landmarks.Point other = ref coordinate == cut ? ref region[--end] : ref region[near++];
            (region[index], other) = (other, region[index]);
            index += coordinate == cut ? 0 : 1;
        }

        return (near, end - near);
    }

    /// <summary>The level set that is smallest for the number of pairs of vertices that it separates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Landmark, int Cut)? FindCut(ReadOnlySpan<Landmarks.Point> region)
    {
        (Landmarks.Coordinates least, int range) = Landmarks.Extent(region);

        // Only a region in far-flung pieces spans so many levels, and minimum degree does well on pieces.
        if (range > 4L * region.Length)
            return null;
        int[] counts = new int[Landmarks.Count * (long)range];
        foreach (ref readonly Landmarks.Point point in region)
        {
            for (int landmark = 0; landmark < Landmarks.Count; landmark++)
                counts[landmark * range + point.Coordinates[landmark] - least[landmark]]++;
        }

        (int, int)? best = null;
        double bestScore = double.PositiveInfinity;
        for (int landmark = 0; landmark < Landmarks.Count; landmark++)
        {
            for (int offset = 0, near = 0; offset < range; near += counts[landmark * range + offset++])
            {
                int separator = counts[landmark * range + offset], far = region.Length - near - separator;
                int cut = least[landmark] + offset;
                bool isBalanced = Math.Min(near, far) >= LeastShare * region.Length;
                if (!Landmarks.Separates(cut) || !isBalanced || separator > GreatestSeparator * region.Length)
                    continue;
                double score = (separator + 1.0) / near / far;
                if (score < bestScore)
                    (best, bestScore) = ((landmark, cut), score);
            }
        }

        return best;
    }
}
