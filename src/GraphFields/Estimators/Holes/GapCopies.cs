namespace GraphFields;

/// <summary>Makes holes that are shaped like a raster's gaps.</summary>
internal static class GapCopies
{
    /// <summary>Few gaps are copied many times over, until they cover about this share of the cells.</summary>
    private const double LeastCover = 0.15;

    private const int MostPlacings = 100;

    /// <summary>
    /// Holes that hide at least one of the cells that are read, and at most half; none if there are no such. They are copies of
    /// the gaps, or where there are none or too many, of a rectangle a tenth as long as the raster each way.
    /// </summary>
    public static bool[] Holes(int rows, int columns, int[] read, Random random)
    {
        List<int> gaps = [.. Enumerable.Range(0, rows * columns).Except(read)];
        if (gaps.Count == 0 || gaps.Count > read.Length)
        {
            gaps = [.. from row in Enumerable.Range(0, (rows + 9) / 10)
                       from column in Enumerable.Range(0, (columns + 9) / 10)
                       select (row * columns) + column];
        }

        for (int placing = 0; placing < MostPlacings && read.Length > 1; placing++)
        {
            bool[] covered = Cover(rows, columns, gaps, random);
            if (read.Count(cell => covered[cell]) is > 0 and int hidden && 2 * hidden <= read.Length)
                return covered;
        }

        return new bool[rows * columns];
    }

    /// <summary>The cells under copies of the gaps, which are flipped at random, and moved with the edges joined.</summary>
    public static bool[] Cover(int rows, int columns, List<int> gaps, Random random)
    {
        var covered = new bool[rows * columns];
        for (int copy = 0; copy < Math.Max(1, Math.Round(LeastCover * covered.Length / gaps.Count)); copy++)
        {
            var (down, across) = (rows + random.Next(rows), columns + random.Next(columns));
            var (flipRows, flipColumns) = ((2 * random.Next(2)) - 1, (2 * random.Next(2)) - 1);
            foreach (int gap in gaps)
            {
                covered[((down + (flipRows * (gap / columns))) % rows * columns)
                    + ((across + (flipColumns * (gap % columns))) % columns)] = true;
            }
        }

        return covered;
    }
}
