namespace GraphFields;

/// <summary>Picks the part of large data that models are compared on, and that gives the final fit its start.</summary>
internal static class SearchSample
{
    private const int LeastVertices = 3000;
    private const int LeastSensors = 100;

    /// <summary>A long table is thinned to rows that hold this many readings, which tell models apart as well as more.</summary>
    private const int EnoughReadings = 12_000;

    /// <summary>A ball is complete when it reaches any of these: the sparser the sensors, the fewer must do.</summary>
    private static readonly (int Vertices, int Sensors)[] Enough = [(LeastVertices, 1000), (6000, 200), (20_000, 0)];

    /// <summary>The part, or all the data if it is small or the part would not do.</summary>
    /// <param name="data">All the data.</param>
    /// <param name="keepGraph">Whether only rows may be left out, as when the engine needs a whole torus.</param>
    public static FitData Of(FitData data, bool keepGraph)
    {
        int[]? vertices = keepGraph ? null : Neighbourhood(data);
        var position = new int[data.Graph.VertexCount];
        if (vertices is not null)
        {
            Array.Fill(position, -1);
            for (int i = 0; i < vertices.Length; i++)
                position[vertices[i]] = i;
        }

        int[] rows = Rows(data.Readings, position);
        if (vertices is null && rows.Length == data.Readings.RowCount)
            return data;
        try
        {
            var sample = vertices is null
                ? new FitData(
                    data.Graph, data.Readings.Select(rows, vertex => vertex, data.Graph.VertexCount), data.Options, _ => "")
                : new FitData(
                    data.Graph.Induced(vertices),
                    data.Readings.Select(rows, vertex => position[vertex], vertices.Length),
                    data.Options with { Covariates = data.Options.Covariates.At(vertices) },
                    _ => "");
            return sample.Varies ? sample.With(data.Moments) : data;
        }
        catch (GraphFieldsException)
        {
            // A covariate can be constant in the part, though not in the whole.
            return data;
        }
    }

    /// <summary>A ball around a sensor; null if it would be most of the graph, or holds too few sensors.</summary>
    private static int[]? Neighbourhood(FitData data)
    {
        var graph = data.Graph;
        if (!new GraphCost(graph).NeedsStages)
            return null;
        int[] sensors = data.Sensors;
        var seen = new bool[graph.VertexCount];
        List<int> ball = [];
        int found = 0;
        bool IsFull() => Array.Exists(Enough, size => ball.Count >= size.Vertices && found >= size.Sensors);
        void Visit(int vertex)
        {
            if (seen[vertex] || IsFull())
                return;
            seen[vertex] = true;
            ball.Add(vertex);
            found += Array.BinarySearch(sensors, vertex) >= 0 ? 1 : 0;
        }

        // One ball has the least boundary. Another is begun only when a component runs out.
        for (int seed = 0, next = 0; seed < sensors.Length && !IsFull(); seed++)
        {
            for (Visit(sensors[(seed + (int)(0.618 * sensors.Length)) % sensors.Length]); next < ball.Count && !IsFull(); next++)
            {
                foreach (int neighbour in graph.Pattern.Row(ball[next]))
                    Visit(neighbour);
            }
        }

        return ball.Count > 0.7 * graph.VertexCount || found < Math.Min(sensors.Length, LeastSensors) ? null : [.. ball.Order()];
    }

    /// <summary>Rows in golden-ratio order, which is spread evenly and falls in step with no daily or weekly cycle.</summary>
    private static int[] Rows(Readings readings, int[] position)
    {
        List<int> rows = [];
        int count = 0;
        foreach (int row in Enumerable.Range(0, readings.RowCount).OrderBy(row => row * 0.6180339887498949 % 1)
            .TakeWhile(_ => count < EnoughReadings))
        {
            rows.Add(row);
            foreach (int vertex in readings.Vertices(row))
                count += position[vertex] >= 0 ? 1 : 0;
        }

        return [.. rows.Order()];
    }
}
