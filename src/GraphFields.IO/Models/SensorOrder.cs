namespace GraphFields.IO;

/// <summary>Moves a document's per-sensor tables into the order of the graph that it is given.</summary>
internal sealed class SensorOrder
{
    // For each of the document's sensors, its place among the vertices.
    private readonly int[] places;

    /// <param name="positions">For each of the document's sensors, its position in the graph.</param>
    public SensorOrder(int[] positions)
    {
        Vertices = [.. positions.Order()];
        places = Array.ConvertAll(positions, position => Array.BinarySearch(Vertices, position));
    }

    /// <summary>The sensors' vertices, ascending.</summary>
    public int[] Vertices { get; }

    /// <summary>A table with equally many values for each sensor.</summary>
    public double[] Table(ReadOnlySpan<double> values)
    {
        int width = values.Length / places.Length;
        var moved = new double[values.Length];
        for (int sensor = 0; sensor < places.Length; sensor++)
            values.Slice(sensor * width, width).CopyTo(moved.AsSpan(places[sensor] * width));
        return moved;
    }

    /// <summary>Several such tables, one after another.</summary>
    public double[][] Tables(double[] values, int count)
    {
        int length = values.Length / count;
        return [.. Enumerable.Range(0, count).Select(table => Table(values.AsSpan(table * length, length)))];
    }

    /// <summary>Each row keeps the order of its terms, so that its sums round as they did.</summary>
    public LaggedMatrix Matrix(TermsDocument terms)
    {
        var rows = new LaggedTerm[places.Length][];
        for (int sensor = 0, at = 0; sensor < places.Length; sensor++)
        {
            var row = rows[places[sensor]] = new LaggedTerm[terms.Counts[sensor]];
            for (int i = 0; i < row.Length; i++, at++)
                row[i] = new(places[terms.Sources[at]], terms.Lags[at], terms.Values[at]);
        }

        return new(rows);
    }
}
