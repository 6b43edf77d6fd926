using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>A table of sensors by rows, with each sensor's values together. NaN is a gap.</summary>
internal sealed class Series
{
    public Series(int count, int rows)
    {
        Require(count, rows, bytesPerCell: 8);
        (Count, Rows, Values) = (count, rows, HugePages.Zeros<double>(count * rows));
    }

    public int Count { get; }

    public int Rows { get; }

    public double[] Values { get; }

    public Span<double> this[int sensor] => Values.AsSpan(sensor * Rows, Rows);

    /// <summary>Refuses a table that cannot be worked on.</summary>
    public static void Require(int count, int rows, int bytesPerCell)
    {
        const string WayOut = "Use fewer rows, or --time independent.";
        string job = Invariant($"A series of {rows:N0} rows at {count:N0} vertices");
        MemoryBudget.Require((double)bytesPerCell * count * rows, job, WayOut);
        if (count * (rows + 64.0) > Array.MaxLength)
            throw new GraphFieldsException($"{job} has too many cells for one table. {WayOut}");
    }

    /// <summary>The readings of some vertices. Several of one vertex in one row are averaged.</summary>
    public static Series From(Readings readings, int[] sensors)
    {
        var series = new Series(sensors.Length, readings.RowCount);
        Array.Fill(series.Values, double.NaN);
        for (int row = 0; row < series.Rows; row++)
        {
            var averaged = new AveragedRow(readings, row);
            for (int i = 0, sensor = 0; i < averaged.Vertices.Length && sensor < sensors.Length; i++)
            {
                while (sensor < sensors.Length - 1 && sensors[sensor] < averaged.Vertices[i])
                    sensor++;
                if (sensors[sensor] == averaged.Vertices[i])
                    series[sensor][row] = averaged.Means[i];
            }
        }

        return series;
    }

    /// <summary>The given rows as readings of the given vertices.</summary>
    public Readings ToReadings(int[] sensors, int vertexCount, IReadOnlyList<int> rows)
    {
        var builder = new ReadingsBuilder();
        for (int row = 0; row < rows.Count; row++)
        {
            for (int sensor = 0; sensor < Count; sensor++)
                builder.Add(row, sensors[sensor], this[sensor][rows[row]]);
        }

        return builder.Build(vertexCount, rows.Count);
    }

    /// <summary>At most that many of 0…count−1, ascending. They are spread evenly, and fall in step with no cycle.</summary>
    public static int[] Spread(int count, int most) => count <= most
        ? [.. Enumerable.Range(0, count)]
        : [.. Enumerable.Range(0, most).Select(i => (int)((i + (i * 0.6180339887498949 % 1)) * count / most)).Distinct()];

    /// <summary>One row, as a new array.</summary>
    public double[] Row(int row)
    {
        var values = new double[Count];
        for (int sensor = 0; sensor < Count; sensor++)
            values[sensor] = Values[(sensor * Rows) + row];
        return values;
    }

    public Series Copy()
    {
        var copy = new Series(Count, Rows);
        Values.CopyTo(copy.Values, 0);
        return copy;
    }

    /// <summary>The rows, from a first one on, in which a sensor is read.</summary>
    public int[] ReadRows(int sensor, int first = 0)
    {
        List<int> rows = [];
        var own = this[sensor];
        for (int row = first; row < Rows; row++)
        {
            if (!double.IsNaN(own[row]))
                rows.Add(row);
        }

        return [.. rows];
    }

    /// <summary>A sensor's readings, without the gaps.</summary>
    public double[] Known(int sensor) => Array.ConvertAll(ReadRows(sensor), row => this[sensor][row]);
}
