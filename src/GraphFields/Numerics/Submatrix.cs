namespace GraphFields.Numerics;

/// <summary>A symmetric matrix without some of its rows and columns.</summary>
/// <param name="Structure">The structure of what is left.</param>
/// <param name="Positions">Each original row's new position, or −1. Null if nothing was removed.</param>
internal sealed record Submatrix(SparseStructure Structure, int[]? Positions)
{
    public int Size => Structure.Pattern.Size;

    /// <param name="pattern">The whole pattern.</param>
    /// <param name="rows">Some of its rows.</param>
    /// <param name="keep">Whether those are the rows to keep, or to remove.</param>
    /// <param name="linkAcrossRemoved">Whether to make room for every pair of rows that touch one removed row.</param>
    public static Submatrix Of(SparsePattern pattern, int[] rows, bool keep, bool linkAcrossRemoved = false)
    {
        var positions = new int[pattern.Size];
        Array.Fill(positions, keep ? -1 : 0);
        foreach (int row in rows)
            positions[row] = keep ? 0 : -1;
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

        return new(new SparseStructure(
            SparsePatterns.FromRows(kept.Count, (row, columns) => AddKept(kept[row], columns, linkAcrossRemoved))), positions);
    }

    public int PositionOf(int row) => Positions is null ? row : Positions[row];

    /// <summary>
    /// aᵀ Z a, for a removed row a of the whole matrix and a matrix Z on this pattern, which links across removed rows.
    /// </summary>
    public double QuadraticForm(SparsePattern whole, double[] values, int removed, double[] z)
    {
        double sum = 0;
        for (int a = whole.RowStarts[removed]; a < whole.RowStarts[removed + 1]; a++)
        {
            int row = PositionOf(whole.Columns[a]);
            for (int b = whole.RowStarts[removed]; b < whole.RowStarts[removed + 1] && row >= 0; b++)
            {
                if (PositionOf(whole.Columns[b]) is >= 0 and int column)
                    sum += values[a] * z[Structure.Pattern.Find(row, column)] * values[b];
            }
        }

        return sum;
    }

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
            for (int entry = whole.RowStarts[row],
                at = pattern.RowStarts[Positions[row]]; entry < whole.RowStarts[row + 1]; entry++)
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
