namespace GraphFields;

/// <summary>One layer of a raster with some of its readings hidden. Its trends are fitted without those.</summary>
internal sealed class HoleFold
{
    /// <summary>No neighbour is further than this many cells from its target.</summary>
    public const int Reach = 127;

    private const int Sectors = 16, Surrounding = 8;

    private static readonly Lazy<(int Down, int Across, double Distance)[][]> Offsets = new(() =>
        [.. from down in Enumerable.Range(-Reach, (2 * Reach) + 1)
            from across in Enumerable.Range(-Reach, (2 * Reach) + 1)
            let distance = double.Hypot(down, across)
            where distance is > 0 and <= Reach
            orderby distance
            group (down, across, distance) by ((int)Math.Round(double.Atan2Pi(down, across) * Sectors / 2) + Sectors) % Sectors
            into sector
            select sector.ToArray()]);

    private readonly int rows, columns;
    private readonly double[] values;
    private readonly bool[] isKept;
    private readonly int[] keptBefore;
    private readonly PlaneSums sums;

    /// <param name="raster">The raster.</param>
    /// <param name="values">One of its layers.</param>
    /// <param name="hides">Whether a cell is hidden.</param>
    public HoleFold(RasterLayers raster, double[] values, Func<int, bool> hides)
    {
        (rows, columns, this.values, sums) = (raster.Rows, raster.Columns, values, raster.Sums);
        (isKept, keptBefore) = (new bool[values.Length], new int[(rows + 1) * (columns + 1)]);
        for (int row = 0, cell = 0; row < rows; row++)
        {
            for (int column = 0, inRow = 0; column < columns; column++, cell++)
            {
                bool isRead = !double.IsNaN(values[cell]);
                isKept[cell] = isRead && !hides(cell);
                if (isRead && !isKept[cell])
                {
                    Hidden.Add(cell);
                    sums.Add((row, column), values[cell], weight: -1);
                }

                inRow += isKept[cell] ? 1 : 0;
                keptBefore[((row + 1) * (columns + 1)) + column + 1] = keptBefore[(row * (columns + 1)) + column + 1] + inRow;
            }
        }
    }

    public List<int> Hidden { get; } = [];

    public int KeptCount => keptBefore[^1];

    /// <summary>How deep in a hole a cell lies: the least k for which eight other kept cells are within 2ᵏ of it.</summary>
    public int Depth(int cell)
    {
        int depth = 0;
        while (1 << depth < Reach && Around(cell, 1 << depth).Kept < Surrounding + (isKept[cell] ? 1 : 0))
            depth++;
        return depth;
    }

    /// <summary>The kept cells, and all cells, in a square about a cell.</summary>
    public (int Kept, int All) Around(int cell, int radius)
    {
        var (row, column) = Math.DivRem(cell, columns);
        var (top, bottom) = (Math.Max(row - radius, 0), Math.Min(row + radius + 1, rows));
        var (left, right) = (Math.Max(column - radius, 0), Math.Min(column + radius + 1, columns));
        int Before(int i, int j) => keptBefore[(i * (columns + 1)) + j];
        int kept = Before(bottom, right) - Before(top, right) - Before(bottom, left) + Before(top, left);
        return (kept, (bottom - top) * (right - left));
    }

    /// <summary>Predicting a reading from the nearest kept cell in each direction, and a few ever further behind it.</summary>
    public HoleTrial Trial(int cell)
    {
        var (row, column) = Math.DivRem(cell, columns);
        int perSector = Math.Min(rows, columns) switch { 1 => 12, < 6 => 5, _ => 3 };
        List<(int Row, int Column)> cells = [];
        foreach (var sector in Offsets.Value)
        {
            var (found, least, furthest) = (0, 0.0, double.Hypot(rows, columns));
            for (int i = 0; i < sector.Length && found < perSector && sector[i].Distance < furthest; i++)
            {
                var (r, c) = (row + sector[i].Down, column + sector[i].Across);
                if (sector[i].Distance < least || (uint)r >= rows || (uint)c >= columns || !isKept[(r * columns) + c])
                    continue;
                cells.Add((r, c));
                least = sector[i].Distance * (++found < perSector - 1 ? 1.4 : 2);
            }
        }

        cells.Add((row, column));
        var others = sums;
        if (isKept[cell])
            others.Add((row, column), values[cell], weight: -1);
        double[] Residuals(Plane trend) =>
            [.. cells.Select(at => values[(at.Row * columns) + at.Column] - trend.At(at.Row, at.Column))];
        return new([.. cells], Residuals(others.Level), Residuals(others.Slope));
    }
}

/// <summary>A hidden reading, which comes last, and the readings that it is predicted from.</summary>
/// <param name="Cells">Where they are.</param>
/// <param name="FromLevel">Their residuals from a constant mean.</param>
/// <param name="FromSlope">Their residuals from a plane.</param>
internal sealed record HoleTrial((int Row, int Column)[] Cells, double[] FromLevel, double[] FromSlope);
