using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>A matrix over the cells of a rectangle, which links those within a reach of each other along both axes.</summary>
internal sealed class WindowMatrix
{
    private readonly int rows, columns, reach;

    public WindowMatrix(int rows, int columns, int reach)
    {
        (this.rows, this.columns, this.reach) = (rows, columns, reach);
        Pattern = SparsePatterns.FromRows(rows * columns, (cell, near) =>
        {
            var (row, column) = Math.DivRem(cell, columns);
            for (int i = First(row); i <= Last(row, rows); i++)
            {
                for (int j = First(column); j <= Last(column, columns); j++)
                    near.Add((i * columns) + j);
            }
        });
        Values = new double[Pattern.EntryCount];
    }

    public SparsePattern Pattern { get; }

    public double[] Values { get; }

    /// <summary>Adds to every cell's own entry, and more in the end rows and end columns of an axis longer than 1.</summary>
    public void AddDiagonal(double everywhere, double inEndRows, double inEndColumns)
    {
        static int IsEnd(int at, int side) => side > 1 && (at == 0 || at == side - 1) ? 1 : 0;
        for (int cell = 0; cell < rows * columns; cell++)
        {
            var (row, column) = Math.DivRem(cell, columns);
            Values[Entry(row, column, row, column)] +=
                everywhere + (inEndRows * IsEnd(row, rows)) + (inEndColumns * IsEnd(column, columns));
        }
    }

    /// <summary>
    /// Adds Σ DᵀMD, where each D takes a difference in every square of four cells. Along an axis of one cell, a square's two
    /// sides coincide.
    /// </summary>
    /// <param name="squares">M, which is over the squares, and whose reach is one less.</param>
    /// <param name="energy">Σ ddᵀ, where d holds D's weights for the four corners, row by row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDifferences(WindowMatrix squares, double[] energy)
    {
        int down = Math.Min(1, rows - 1), across = Math.Min(1, columns - 1);
        for (int square = 0; square < squares.Pattern.Size; square++)
        {
            var (row, column) = Math.DivRem(square, squares.columns);
            for (int entry = squares.Pattern.RowStarts[square]; entry < squares.Pattern.RowStarts[square + 1]; entry++)
            {
                var (otherRow, otherColumn) = Math.DivRem(squares.Pattern.Columns[entry], squares.columns);
                double weight = squares.Values[entry];
                for (int corner = 0; corner < 4; corner++)
                {
                    int i = row + (corner / 2 * down), j = column + (corner % 2 * across);
                    int upper = Entry(i, j, otherRow, otherColumn), lower = Entry(i, j, otherRow + down, otherColumn);
                    Values[upper] += weight * energy[4 * corner];
                    Values[upper + across] += weight * energy[(4 * corner) + 1];
                    Values[lower] += weight * energy[(4 * corner) + 2];
                    Values[lower + across] += weight * energy[(4 * corner) + 3];
                }
            }
        }
    }

    private int First(int at) => Math.Max(at - reach, 0);

    private int Last(int at, int side) => Math.Min(at + reach, side - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Entry(int row, int column, int otherRow, int otherColumn) => Pattern.RowStarts[(row * columns) + column]
        + ((otherRow - First(row)) * (Last(column, columns) - First(column) + 1)) + otherColumn - First(column);
}
