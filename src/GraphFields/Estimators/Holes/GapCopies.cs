namespace GraphFields;

/// <summary>Makes holes that are shaped like a raster's gaps.</summary>
internal static class GapCopies
{
    /// <summary>Few gaps are copied many times over, until they cover about this share of the cells.</summary>
    private const double LeastCover = 0.15;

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
