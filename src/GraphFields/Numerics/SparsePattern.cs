namespace GraphFields.Numerics;

/// <summary>
/// Where a symmetric matrix may be non-zero, as compressed rows. Both triangles and the whole diagonal are stored, and each
/// row's columns ascend. A matrix is a pattern and one value for each entry of <see cref="Columns"/>.
/// </summary>
internal sealed class SparsePattern(int[] rowStarts, int[] columns)
{
    public int[] RowStarts { get; } = rowStarts;

    public int[] Columns { get; } = columns;

    public int Size => RowStarts.Length - 1;

    public int EntryCount => RowStarts[^1];

    public ReadOnlySpan<int> Row(int row) => Columns.AsSpan(RowStarts[row], RowStarts[row + 1] - RowStarts[row]);

    /// <summary>The position of an entry among the values, or a negative number if the pattern lacks it.</summary>
    public int Find(int row, int column) =>
        Array.BinarySearch(Columns, RowStarts[row], RowStarts[row + 1] - RowStarts[row], column);
}
