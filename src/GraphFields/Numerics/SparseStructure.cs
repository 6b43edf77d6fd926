using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>A pattern, with what is worth finding only once for all the matrices that share it.</summary>
internal sealed class SparseStructure(SparsePattern pattern)
{
    private readonly Once<int[]> diagonal = new();
    private readonly Once<CholeskyAnalysis> analysis = new();
    private readonly ConditionalWeakTable<int[], Submatrix> submatrices = [];

    public SparsePattern Pattern => pattern;

    /// <summary>The position of each diagonal entry among the values.</summary>
    public int[] Diagonal => diagonal.Get(() => SparsePatterns.DiagonalEntries(pattern));

    public CholeskyAnalysis Analysis(CancellationToken cancellation) => analysis.Get(() => CholeskyAnalysis.Of(pattern, cancellation));

    /// <summary>What is left without some rows and columns. It is remembered for as long as that very array lives.</summary>
    public Submatrix Without(int[] removed) => removed.Length == 0
        ? new Submatrix(this, null)
        : submatrices.GetValue(removed, _ => Submatrix.Without(pattern, removed, linkAcrossRemoved: false));
}

/// <summary>A symmetric matrix without some of its rows and columns.</summary>
/// <param name="Structure">The structure of what is left.</param>
/// <param name="Positions">Each original row's new position, or −1. Null if nothing was removed.</param>
internal sealed record Submatrix(SparseStructure Structure, int[]? Positions)
{
    public int Size => Structure.Pattern.Size;

    /// <param name="pattern">The whole pattern.</param>
    /// <param name="removed">The rows to remove.</param>
    /// <param name="linkAcrossRemoved">Whether to make room for every pair of rows that touch one removed row.</param>
    public static Submatrix Without(SparsePattern pattern, int[] removed, bool linkAcrossRemoved)
    {
        var positions = new int[pattern.Size];
        foreach (int row in removed)
            positions[row] = -1;
        List<int> kept = [];
        for (int row = 0; row < positions.Length; row++)
        {
            if (positions[row] < 0)
                continue;
            positions[row] = kept.Count;
            kept.Add(row);
        }

        void AddKept(int row, SparsePatterns.RowCollector columns, bool link)
        {
            foreach (int column in pattern.Row(row))
            {
                if (positions[column] >= 0)
                    columns.Add(positions[column]);
                else if (link)
                    AddKept(column, columns, link: false);
            }
        }

        return new(new SparseStructure(SparsePatterns.FromRows(kept.Count, (row, columns) => AddKept(kept[row], columns, linkAcrossRemoved))), positions);
    }

    public int PositionOf(int row) => Positions is null ? row : Positions[row];

    /// <summary>A copy of the values that are left.</summary>
    public double[] Values(SparsePattern whole, double[] values)
    {
        if (Positions is null)
            return [.. values];
        var pattern = Structure.Pattern;
        var result = new double[pattern.EntryCount];
        for (int row = 0; row < whole.Size; row++)
        {
            if (Positions[row] < 0)
                continue;
            for (int entry = whole.RowStarts[row], at = pattern.RowStarts[Positions[row]]; entry < whole.RowStarts[row + 1]; entry++)
            {
                int column = Positions[whole.Columns[entry]];
                if (column < 0)
                    continue;
                while (pattern.Columns[at] != column)
                    at++;
                result[at] = values[entry];
            }
        }

        return result;
    }
}
