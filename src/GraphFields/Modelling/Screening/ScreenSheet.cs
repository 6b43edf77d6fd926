namespace GraphFields;

/// <summary>The readings as a screen works on them, by their places in <see cref="Readings.AllValues"/>.</summary>
internal sealed class ScreenSheet
{
    private readonly int[] rowStarts;
    private int[]? sensorStarts, bySensor;

    /// <summary>The values of the sensors with many, which are slow to gather from their rows and are often asked for.</summary>
    private readonly Dictionary<int, double[]> gathered = [];

    public ScreenSheet(Topology graph, Readings readings)
    {
        (Graph, Readings, Values, rowStarts) = (graph, readings, readings.AllValues.ToArray(), new int[readings.RowCount + 1]);
        for (int row = 0; row < readings.RowCount; row++)
        {
            rowStarts[row + 1] = rowStarts[row] + readings.Vertices(row).Length;
            ReadRows += readings.Vertices(row).IsEmpty ? 0 : 1;
        }
    }

    public Topology Graph { get; }

    public Readings Readings { get; }

    /// <summary>The number of rows that have readings.</summary>
    public int ReadRows { get; }

    /// <summary>The readings on a scale on which they can be compared. One that is marked is NaN, and accuses no other.</summary>
    public double[] Values { get; }

    public Dictionary<int, WildCause> Marks { get; } = [];

    /// <summary>The vertices that are read, ascending.</summary>
    public int[] Sensors => field ??= Readings.Sensors();

    public int VertexOf(int place) => Readings.AllVertices[place];

    public int RowOf(int place)
    {
        var (first, end) = (0, Readings.RowCount);
        while (end - first > 1)
        {
            int middle = (first + end) / 2;
            (first, end) = rowStarts[middle] <= place ? (middle, end) : (first, middle);
        }

        return first;
    }

    public Range Row(int row) => rowStarts[row]..rowStarts[row + 1];

    public void Mark(int place, WildCause cause)
    {
        (Values[place], Marks[place]) = (double.NaN, cause);
        gathered.Remove(VertexOf(place));
    }

    /// <summary>The places of a vertex's readings, marked or not, in the order of their rows.</summary>
    public ReadOnlySpan<int> PlacesOf(int vertex)
    {
        if (sensorStarts is null)
        {
            var vertices = Readings.AllVertices;
            (sensorStarts, bySensor) = (new int[Readings.VertexCount + 2], new int[vertices.Length]);
            foreach (int read in vertices)
                sensorStarts[read + 2]++;
            for (int i = 2; i < sensorStarts.Length; i++)
                sensorStarts[i] += sensorStarts[i - 1];
            for (int place = 0; place < vertices.Length; place++)
                bySensor[sensorStarts[vertices[place] + 1]++] = place;
        }

        return bySensor.AsSpan(sensorStarts[vertex]..sensorStarts[vertex + 1]);
    }

    /// <summary>A vertex's values that are not marked.</summary>
    public ReadOnlySpan<double> ValuesOf(int vertex)
    {
        const int Many = 100;
        if (gathered.TryGetValue(vertex, out var known))
            return known;
        var places = PlacesOf(vertex);
        var own = new double[places.Length];
        int count = 0;
        foreach (int place in places)
        {
            if (!double.IsNaN(Values[place]))
                own[count++] = Values[place];
        }

        Array.Resize(ref own, count);
        if (count >= Many)
            gathered[vertex] = own;
        return own;
    }

    /// <summary>For each sensor, a quantile of a sample of its values; NaN if it has none.</summary>
    public double[] SensorQuantiles(double share)
    {
        const int Enough = 64;
        var quantiles = new double[Sensors.Length];
        for (int i = 0; i < quantiles.Length; i++)
            quantiles[i] = Quantile(Tail.SortedSample(ValuesOf(Sensors[i]), Enough), share);
        return quantiles;
    }

    /// <summary>The nearest of some ascending values to a quantile; NaN if there are none.</summary>
    public static double Quantile(double[] sorted, double share) =>
        sorted.Length == 0 ? double.NaN : sorted[(int)Math.Round(share * (sorted.Length - 1))];

    /// <summary>A sample of some values without the marked ones, which sort first.</summary>
    public static double[] SortedSample(ReadOnlySpan<double> values, int most)
    {
        double[] sample = Tail.SortedSample(values, most);
        return sample[(Array.FindLastIndex(sample, double.IsNaN) + 1)..];
    }
}
