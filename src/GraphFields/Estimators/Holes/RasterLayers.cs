namespace GraphFields;

/// <summary>A raster's readings, shifted and scaled to mean 0 and variance 1, with a layer for each row that has any.</summary>
internal sealed class RasterLayers
{
    private readonly Readings readings;
    private readonly int[] filled;

    public RasterLayers(int rows, int columns, Readings readings)
    {
        (Rows, Columns, this.readings) = (rows, columns, readings);
        filled = [.. Enumerable.Range(0, readings.RowCount).Where(row => !readings.Values(row).IsEmpty)];
        double first = readings.AllValues[0], sum = 0, squares = 0;
        foreach (double value in readings.AllValues)
            sum += value - first;
        Mean = first + (sum / readings.Count);
        foreach (double value in readings.AllValues)
            squares += (value - Mean) * (value - Mean);
        Spread = Math.Sqrt(squares / readings.Count);

        var sums = default(PlaneSums);
        foreach (var layer in filled.Select(row => new AveragedRow(readings, row)))
        {
            for (int i = 0; i < layer.Means.Length; i++)
                sums.Add(Math.DivRem(layer.Vertices[i], columns), (layer.Means[i] - Mean) / Spread);
            Count += layer.Means.Length;
            MostGaps = Math.Max(MostGaps, Size - layer.Means.Length);
        }

        Sums = sums;
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Size => Rows * Columns;

    /// <summary>The cells that are read, in all layers.</summary>
    public int Count { get; }

    /// <summary>The gaps in the layer that has most.</summary>
    public int MostGaps { get; }

    public double Mean { get; }

    public double Spread { get; }

    public PlaneSums Sums { get; }

    public int LayerCount => filled.Length;

    /// <summary>The cells that are read in a layer.</summary>
    public int CountIn(int index) => new AveragedRow(readings, filled[index]).Means.Length;

    /// <summary>A layer's value at each cell; NaN in a gap.</summary>
    public double[] Layer(int index)
    {
        var (row, cells) = (new AveragedRow(readings, filled[index]), new double[Size]);
        Array.Fill(cells, double.NaN);
        for (int i = 0; i < row.Means.Length; i++)
            cells[row.Vertices[i]] = (row.Means[i] - Mean) / Spread;
        return cells;
    }
}
