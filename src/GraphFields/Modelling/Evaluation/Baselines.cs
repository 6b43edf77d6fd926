using System.Numerics.Tensors;

namespace GraphFields;

/// <summary>The simple estimates that a field must beat, from the readings that are visible in one row at a time.</summary>
/// <param name="graph">The graph.</param>
/// <param name="visible">The readings.</param>
/// <param name="exposures">With these, every mean is a rate: the sum of the counts over that of their sizes.</param>
internal sealed class Baselines(Topology graph, Readings visible, Exposures exposures = default)
{
    /// <summary>Enough for any mean. Without a limit, each leaf of a star would visit all the others.</summary>
    private const int MostNeighbours = 1000;

    private readonly double total = TensorPrimitives.Sum(visible.AllValues);
    private readonly double totalSize = exposures.Total(visible);
    private readonly double[] sizes = new double[graph.VertexCount];
    private readonly double[] sums = new double[graph.VertexCount];
    private readonly int[] counts = new int[graph.VertexCount];
    private readonly bool[] seen = new bool[graph.VertexCount];
    private readonly List<int> reached = [];
    private double[]? weights;
    private double rowTotal, rowSize;
    private int row = -1;

    public void MoveTo(int next)
    {
        foreach (int vertex in row < 0 ? [] : visible.Vertices(row))
            (sums[vertex], sizes[vertex], counts[vertex]) = (0, 0, 0);
        row = next;
        var vertices = visible.Vertices(row);
        var values = visible.Values(row);
        rowSize = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double size = exposures.At(row, vertices[i], repeat: counts[vertices[i]]++);
            sums[vertices[i]] += values[i];
            sizes[vertices[i]] += size;
            rowSize += size;
        }

        rowTotal = TensorPrimitives.Sum(values);
    }

    /// <summary>By vertex, the row's nearest reading: by length if the edges have one, and else by hops.</summary>
    public Func<int, double> Nearest()
    {
        weights ??= graph.Weights(
            graph.Columns.Names.FirstOrDefault(name => name.StartsWith("length", StringComparison.OrdinalIgnoreCase))
                is { } length
                ? EdgeWeighting.From(length, -1)
                : EdgeWeighting.None);
        int[] read = visible.Vertices(row).ToArray();
        var nearest = NearestSources.Of(graph, read, weights);
        return vertex => nearest.OwnerOf(vertex) is int place ? sums[read[place]] / sizes[read[place]] : At(vertex).Mean;
    }

    /// <summary>The same as <see cref="At"/>, without the vertex's own readings.</summary>
    public (double Mean, double Neighbours) Around(int vertex) =>
        counts[vertex] == visible.Count ? At(vertex) : At(vertex, sums[vertex], counts[vertex], sizes[vertex]);

    /// <summary>
    /// The mean of the row, or of all rows if it is empty, and the mean of the nearest readings, or else that first mean.
    /// </summary>
    /// <param name="vertex">Where to estimate.</param>
    /// <param name="hiddenSum">The sum of the visible readings there that must not be used.</param>
    /// <param name="hiddenCount">Their number.</param>
    /// <param name="hiddenSize">The sum of their sizes, if they have any.</param>
    public (double Mean, double Neighbours) At(int vertex, double hiddenSum = 0, int hiddenCount = 0, double? hiddenSize = null)
    {
        double unused = hiddenSize ?? hiddenCount;
        int inRow = visible.Values(row).Length - hiddenCount;
        double mean = inRow > 0 ? (rowTotal - hiddenSum) / (rowSize - unused) : (total - hiddenSum) / (totalSize - unused);
        int count = counts[vertex] - hiddenCount;
        double sum = count > 0 ? sums[vertex] - hiddenSum : 0;
        double size = count > 0 ? sizes[vertex] - unused : 0;

        reached.Add(vertex);
        seen[vertex] = true;
        for (int next = 0; count == 0 && inRow > 0 && next < reached.Count;)
        {
            for (int ringEnd = reached.Count; next < ringEnd; next++)
            {
                foreach (int neighbour in graph.Pattern.Row(reached[next]))
                {
                    if (count >= MostNeighbours)
                        break;
                    if (seen[neighbour])
                        continue;
                    seen[neighbour] = true;
                    reached.Add(neighbour);
                    (sum, size, count) = (sum + sums[neighbour], size + sizes[neighbour], count + counts[neighbour]);
                }
            }
        }

        foreach (int visited in reached)
            seen[visited] = false;
        reached.Clear();
        return (mean, count > 0 ? sum / size : mean);
    }
}
