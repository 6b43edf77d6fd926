using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>A view of a column-major matrix in memory that does not move. Nothing is bounds-checked.</summary>
internal readonly unsafe struct Block(double* data, int rows, int columns, nint stride)
{
    public readonly double* Data = data;

    public readonly int Rows = rows;

    public readonly int Columns = columns;

    /// <summary>The distance from one column to the next.</summary>
    public readonly nint Stride = stride;

    /// <summary>A tightly packed matrix.</summary>
    public Block(double* data, int rows, int columns)
        : this(data, rows, columns, Math.Max(rows, 1))
    {
    }

    public ref double this[int row, int column] => ref Data[column * Stride + row];

    public double* Column(int column) => Data + column * Stride;

    public Span<double> ColumnSpan(int column) => new(Column(column), Rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Slice(int row, int column, int rowCount, int columnCount) =>
        new(Column(column) + row, rowCount, columnCount, Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block RowRange(int first, int count) => new(Data + first, count, Columns, Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block ColumnRange(int first, int count) => new(Column(first), Rows, count, Stride);

    public void Clear()
    {
        for (int column = 0; column < Columns; column++)
            ColumnSpan(column).Clear();
    }

    public void CopyTo(Block target)
    {
        for (int column = 0; column < Columns; column++)
            ColumnSpan(column).CopyTo(target.ColumnSpan(column));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TransposeTo(Block target)
    {
        // A few columns at a time, so that both matrices are walked by whole cache lines.
        const int Band = 8;
        for (int first = 0; first < Columns; first += Band)
        {
            int count = Math.Min(Band, Columns - first);
            for (int row = 0; row < Rows; row++)
            {
                double* from = Column(first) + row, to = target.Column(row) + first;
                for (int offset = 0; offset < count; offset++, from += Stride)
                    to[offset] = *from;
            }
        }
    }

    /// <summary>Copies the lower triangle of a square matrix onto the upper.</summary>
    public void Mirror() => Mirror(0, Columns);

    /// <summary>Copies the given columns of the lower triangle onto the matching rows of the upper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mirror(int firstColumn, int count)
    {
        const int Band = 8;
        for (int first = firstColumn; first < firstColumn + count; first += Band)
        {
            int end = Math.Min(first + Band, firstColumn + count);
            for (int column = first; column < end; column++)
            {
                for (int row = column + 1; row < end; row++)
                    this[column, row] = this[row, column];
            }

            Slice(end, first, Rows - end, end - first).TransposeTo(Slice(first, end, end - first, Rows - end));
        }
    }
}
