namespace GraphFields.Numerics;

/// <summary>
/// Dense operations cut into tiles for several threads. The tiles depend only on the sizes, so the thread count changes no
/// bit of a result, and cancellation is noticed between tiles.
/// </summary>
internal sealed class TiledKernels(DenseKernels kernels, Workers workers)
{
    private const int TileSide = 192;
    private const int TallestTile = 8 * TileSide;
    private const int InverseBand = 64;

    /// <summary>Multiplications below which handing work to another thread costs more than it saves.</summary>
    private const double WorthSharing = 2e6;

    public Workers Workers => workers;

    /// <inheritdoc cref="DenseKernels.Product"/>
    public void Product(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c)
    {
        if (IsSmall(c, transposeA ? a.Rows : a.Columns))
            kernels.Product(transposeA, transposeB, alpha, a, b, beta, c);
        else
            ProductByTiles(transposeA, transposeB, alpha, a, b, beta, c, lowerOnly: false);
    }

    /// <inheritdoc cref="DenseKernels.LowerProduct"/>
    public void LowerProduct(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c)
    {
        if (IsSmall(c, transposeA ? a.Rows : a.Columns))
            kernels.LowerProduct(transposeA, transposeB, alpha, a, b, beta, c);
        else
            ProductByTiles(transposeA, transposeB, alpha, a, b, beta, c, lowerOnly: true);
    }

    /// <inheritdoc cref="Triangular.DivideRight"/>
    public void DivideRight(bool transpose, Block lower, Block b)
    {
        if (IsSmall(b, lower.Columns))
            Triangular.DivideRight(kernels, transpose, lower, b);
        else
            DivideRightByTiles(transpose, lower, b);
    }

    /// <summary>
    /// Replaces the leading columns [A₁₁; A₂₁] of a symmetric matrix by those of its Cholesky factor, [L₁₁; A₂₁L₁₁⁻ᵀ]. What is
    /// left above the diagonal is undefined.
    /// </summary>
    public bool TryFactor(Block panel)
    {
        for (int first = 0; first < panel.Columns; first += TileSide)
        {
            int width = Math.Min(TileSide, panel.Columns - first), next = first + width;
            Block diagonal = panel.Slice(first, first, width, width), below = panel.Slice(next, first, panel.Rows - next, width);
            if (!Triangular.TryFactor(kernels, diagonal))
                return false;
            DivideRight(true, diagonal, below);
            Block remaining = panel.Slice(next, next, below.Rows, panel.Columns - next);
            LowerProduct(false, true, -1, below, below.RowRange(0, remaining.Columns), 1, remaining);
        }

        return true;
    }

    /// <summary>Writes the lower triangle of (L Lᵀ)⁻¹ to another matrix, and leaves its upper triangle undefined.</summary>
    public void InvertFactored(Block lower, Block inverse)
    {
        if (lower.Columns <= InverseBand)
            InvertBand(lower, inverse, 0, lower.Columns);
        else
            InvertByBands(lower, inverse);
    }

    private static bool IsSmall(Block result, int depth) => (double)result.Rows * result.Columns * depth < WorthSharing;

    /// <summary>
    /// A tile size, at most the limit, that cuts a length into nearly equal parts made of whole register tiles.
    /// </summary>
    private static int EvenSize(int length, int limit)
    {
        const int Grain = 24;
        int parts = (length - 1) / limit + 1;
        return ((length - 1) / parts / Grain + 1) * Grain;
    }

    private void InvertByBands(Block lower, Block inverse) =>
        (IsSmall(inverse, lower.Columns) ? workers.Alone : workers).ForRanges(
            lower.Columns, InverseBand, (first, count) => InvertBand(lower, inverse, first, count));

    /// <summary>
    /// A trailing block of the inverse depends only on the same block of L, so each band of rows is found on its own, as the
    /// leading rows of I L⁻ᵀ L⁻¹ in its block.
    /// </summary>
    private void InvertBand(Block lower, Block inverse, int first, int count)
    {
        int size = lower.Columns - first, rest = size - count;
        Block trailing = lower.Slice(first, first, size, size), band = inverse.Slice(first, first, count, size);
        band.Clear();
        for (int row = 0; row < count; row++)
            band[row, row] = 1;
        Triangular.DivideRight(kernels, true, trailing, band);
        Triangular.DivideRight(kernels, false, trailing, band);
        band.ColumnRange(count, rest).TransposeTo(inverse.Slice(first + count, first, rest, count));
    }

    private void DivideRightByTiles(bool transpose, Block lower, Block b) =>
        workers.ForRanges(b.Rows, EvenSize(b.Rows, TileSide), (first, count) =>
            Triangular.DivideRight(kernels, transpose, lower, b.RowRange(first, count)));

    private void ProductByTiles(
        bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c, bool lowerOnly)
    {
        // Tall tiles pack the least, but a narrow result has to be cut across to give every thread a share.
        int width = EvenSize(c.Columns, TileSide), strips = (c.Columns - 1) / width + 1;
        int height = Math.Max(width, EvenSize(c.Rows, strips < 4 ? 2 * TileSide : TallestTile));
        int tilesPerStrip = (c.Rows - 1) / height + 1;
        workers.For(strips * tilesPerStrip, tile =>
        {
            int left = tile / tilesPerStrip * width, top = tile % tilesPerStrip * height + (lowerOnly ? left : 0);
            if (top >= c.Rows)
                return;
            Block target = c.Slice(top, left, Math.Min(height, c.Rows - top), Math.Min(width, c.Columns - left));
            Block fromA = transposeA ? a.ColumnRange(top, target.Rows) : a.RowRange(top, target.Rows);
            Block fromB = transposeB ? b.RowRange(left, target.Columns) : b.ColumnRange(left, target.Columns);
            if (lowerOnly && top == left)
                kernels.LowerProduct(transposeA, transposeB, alpha, fromA, fromB, beta, target);
            else
                kernels.Product(transposeA, transposeB, alpha, fromA, fromB, beta, target);
        });
    }
}
