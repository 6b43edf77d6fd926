namespace GraphFields;

/// <summary>
/// Arranges readings for a <see cref="MomentLikelihood"/>. Its cost grows as the square of a block, so of many sensors it takes a
/// few blocks, and treats them as independent. That composite likelihood loses precision in the estimates, and adds no bias.
/// </summary>
internal static class SensorBlocks
{
    /// <summary>Up to this many sensors are one block, and their likelihood is exact. It takes a hundredth of a second.</summary>
    public const int MostInOne = 700;

    /// <summary>
    /// Balls of sensors, which tell the range and the noise. With the scattered block they cost as much as one.
    /// </summary>
    private const int Balls = 3, BlockSize = MostInOne / 2;

    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>The readings of the chosen sensors, with a row for each block in each row.</summary>
    public static FitData Of(FitData data, Func<int, string> idOf)
    {
        if (data.Sensors.Length <= MostInOne)
            return data.With(new([data.Sensors]));

        int[][] blocks = Choose(data);
        var blockOf = new int[data.Graph.VertexCount];
        Array.Fill(blockOf, -1);
        foreach (var (block, sensors) in blocks.Index())
            Array.ForEach(sensors, sensor => blockOf[sensor] = block);

        var builder = new ReadingsBuilder();
        var readings = data.Readings;
        for (int row = 0; row < readings.RowCount; row++)
        {
            var vertices = readings.Vertices(row);
            for (int i = 0; i < vertices.Length; i++)
            {
                if (blockOf[vertices[i]] is >= 0 and int block)
                    builder.Add((row * blocks.Length) + block, vertices[i], readings.Values(row)[i]);
            }
        }

        return new FitData(data.Graph, builder.Build(readings.VertexCount, readings.RowCount * blocks.Length), data.Options, idOf)
            .With(new(blocks));
    }

    private static int[][] Choose(FitData data)
    {
        int[] spread = [.. data.Sensors.Index().OrderBy(pair => pair.Index * GoldenRatio % 1).Select(pair => pair.Item)];
        HashSet<int> free = [.. spread];
        int[] scattered = Scattered(data, spread);
        free.ExceptWith(scattered);
        List<int[]> blocks = [scattered];
        while (blocks.Count <= Balls && free.Count > 0)
            blocks.Add(Ball(data.Graph, spread, free));
        return [.. blocks.Select(block => block.Order().ToArray())];
    }

    /// <summary>
    /// Sensors from all over the graph, which tell the mean: half of them the ones that say most about its terms.
    /// </summary>
    private static int[] Scattered(FitData data, int[] spread)
    {
        int each = Math.Max(BlockSize / 2 / Math.Max(data.Design.Count, 1), 1);
        var telling = Enumerable.Range(0, data.Design.Count).SelectMany(term =>
            spread.OrderByDescending(sensor => Math.Abs(data.Design.Column(term)[sensor])).Take(each));
        return [.. telling.Concat(spread).Distinct().Take(Math.Max(BlockSize, data.Design.Count))];
    }

    /// <summary>Takes the free sensors that are nearest to the first. Another ball is begun when a component runs out.</summary>
    private static int[] Ball(Topology graph, int[] seeds, HashSet<int> free)
    {
        List<int> ball = [];
        var isSeen = new bool[graph.VertexCount];
        var pending = new Queue<int>();
        foreach (int seed in seeds.Where(free.Contains).TakeWhile(_ => ball.Count < BlockSize))
        {
            isSeen[seed] = true;
            pending.Enqueue(seed);
            while (ball.Count < BlockSize && pending.TryDequeue(out int vertex))
            {
                if (free.Remove(vertex))
                    ball.Add(vertex);
                foreach (int neighbour in graph.Pattern.Row(vertex))
                {
                    if (!isSeen[neighbour])
                        pending.Enqueue(neighbour);
                    isSeen[neighbour] = true;
                }
            }
        }

        return [.. ball];
    }
}
