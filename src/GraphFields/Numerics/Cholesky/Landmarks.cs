using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GraphFields.Numerics;

/// <summary>
/// Coordinates for a graph that has none: distances from landmarks, each as far as can be from those before. A coordinate is
/// twice the distance, plus one if the vertex has a neighbour farther out. Only such vertices are needed in a separator.
/// </summary>
internal static class Landmarks
{
    public const int Count = 4;

    private const int Unreached = int.MaxValue;
    private const int Lookahead = 8;

    /// <summary>Whether no edge joins a smaller coordinate to a greater one.</summary>
    public static bool Separates(int coordinate) => (coordinate & 1) == 1;

    /// <summary>
    /// The vertices by region. A region is a large component, or small ones that together are no more than the given size, and
    /// which get no coordinates.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Point[] Points, List<(int Start, int Count)> Regions) Survey(
        SparsePattern pattern, int small, CancellationToken cancellation)
    {
        var points = new Point[pattern.Size];
        var regions = new List<(int Start, int Count)>();
        int[] coordinates = new int[pattern.Size], queue = new int[pattern.Size];
        Array.Fill(coordinates, Unreached);
        for (int seed = 0, start = 0; seed < pattern.Size; seed++)
        {
            if (coordinates[seed] != Unreached)
                continue;
            int count = Search(pattern, seed, coordinates, queue, cancellation);
            Span<Point> component = points.AsSpan(start, count);

            // In the order of the vertices, the passes over a component run straight through memory.
            bool isWhole = count == pattern.Size;
            if (!isWhole)
                Array.Sort(queue, 0, count);
            for (int index = 0; index < count; index++)
                component[index].Vertex = isWhole ? index : queue[index];
            if (count > small)
                Locate(pattern, component, coordinates, queue, cancellation);

            if (regions.Count > 0 && regions[^1].Count + count <= small)
                regions[^1] = (regions[^1].Start, regions[^1].Count + count);
            else
                regions.Add((start, count));
            start += count;
        }

        return (points, regions);
    }

    /// <summary>The least value of each coordinate, and the most values that any of them spans.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Coordinates Least, int Range) Extent(ReadOnlySpan<Point> region)
    {
        Vector128<int> least = Vector128.Create(int.MaxValue), greatest = default;
        foreach (ref readonly Point point in region)
        {
            var coordinates = Vector128.Create<int>(point.Coordinates);
            least = Vector128.Min(least, coordinates);
            greatest = Vector128.Max(greatest, coordinates);
        }

        Coordinates corner = default;
        least.CopyTo(corner);
        int range = 0;
        for (int landmark = 0; landmark < Count; landmark++)
            range = Math.Max(range, greatest[landmark] - least[landmark] + 1);
        return (corner, range);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Locate(
        SparsePattern pattern, Span<Point> component, int[] coordinates, int[] queue, CancellationToken cancellation)
    {
        int[] nearest = new int[component.Length];
        Array.Fill(nearest, Unreached);
        for (int landmark = 0, source = 0; landmark < Count; landmark++)
        {
            // The search that found the component serves for the first landmark.
            if (landmark > 0)
            {
                foreach (ref readonly Point point in component)
                    coordinates[point.Vertex] = Unreached;
                Search(pattern, source, coordinates, queue, cancellation);
            }

            for (int index = 0, greatest = -1; index < component.Length; index++)
            {
                ref Point point = ref component[index];
                point.Coordinates[landmark] = coordinates[point.Vertex];
                nearest[index] = Math.Min(nearest[index], coordinates[point.Vertex] >> 1);
                if (nearest[index] > greatest)
                    (source, greatest) = (point.Vertex, nearest[index]);
            }
        }
    }

    /// <summary>Breadth-first search. Returns the size of the component, whose vertices are left in the queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe int Search(
        SparsePattern pattern, int source, int[] coordinates, int[] queue, CancellationToken cancellation)
    {
        int count = 1;
        queue[0] = source;
        coordinates[source] = 0;
        fixed (int* starts = pattern.RowStarts, neighbours = pattern.Columns, known = coordinates)
        {
            for (int head = 0; head < count; head++)
            {
                cancellation.ThrowIfCancellationRequested();

                // A level cuts across the order of the vertices, so nearly every step would wait for memory.
                if (Sse.IsSupported && head + 2 * Lookahead < count)
                {
                    Sse.Prefetch0(starts + queue[head + 2 * Lookahead]);
                    Sse.Prefetch0(known + queue[head + 2 * Lookahead]);
                    Sse.Prefetch0(neighbours + starts[queue[head + Lookahead]]);
                }

                int vertex = queue[head], next = coordinates[vertex] + 2, leadsOn = 0;
                foreach (int neighbour in pattern.Row(vertex))
                {
                    int found = coordinates[neighbour];
                    leadsOn |= found >= next ? 1 : 0;
                    if (found == Unreached)
                    {
                        coordinates[neighbour] = next;
                        queue[count++] = neighbour;
                    }
                }

                coordinates[vertex] |= leadsOn;
            }
        }

        return count;
    }

    [InlineArray(Count)]
    public struct Coordinates
    {
        private int first;
    }

    public struct Point
    {
        public Coordinates Coordinates;
        public int Vertex;
    }
}
