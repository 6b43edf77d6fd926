using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads a square table of numbers. Its size is known, so a further row or column can only hold ids.</summary>
internal static class SquareTable
{
    /// <summary>The entries by column, in the order of the graph's vertices.</summary>
    public static double[] Read(TextTable table, FieldGraph<string> graph, CancellationToken cancellation)
    {
        List<string> firstCells = [];
        using (var counted = table.Open(skipFirstRow: false, cancellation))
        {
            while (table.Next(counted))
                firstCells.Add(counted[0].ToString());
        }

        int size = graph.VertexCount, top = firstCells.Count - size, left = table.Width - size;
        bool isOneTooLarge = (top, left) == (1, 1) && table.Numbers.IsNumber(firstCells[0]);
        if (top is not (0 or 1) || left is not (0 or 1) || isOneTooLarge)
        {
            throw table.File.Error(
                Invariant($"the graph's {size} nodes need a {size}×{size} matrix, with or without ids, ")
                + Invariant($"and this table has {firstCells.Count} rows of {table.Width} cells."));
        }

        string[]? rowIds = left == 1 ? [.. firstCells[top..]] : null, columnIds = top == 1 ? table.FirstRow[left..] : null;
        bool Names(string[]? ids) => ids is not null && Array.TrueForAll(ids, graph.ContainsVertex);

        // One side may only count, or be spelled otherwise, as R writes X7 above 7. It then follows the other.
        int[] rowVertices = RowOrder.Vertices(
            table.File, Names(rowIds) || !Names(columnIds) ? rowIds ?? columnIds : columnIds, size, graph);
        int[] columnVertices = Names(columnIds) ? RowOrder.Vertices(table.File, columnIds, size, graph) : rowVertices;
        var entries = new double[size * size];
        using var rows = table.Open(skipFirstRow: top == 1, cancellation);
        for (int row = 0; row < size && table.Next(rows); row++)
        {
            for (int column = 0; column < size; column++)
                entries[rowVertices[row] + (columnVertices[column] * size)] = Finite(table.Numbers, rows, left + column);
        }

        return entries;
    }

    /// <summary>A cell that must be a finite number.</summary>
    public static double Finite(NumberReader numbers, RowReader row, int column) =>
        numbers.Read(row[column], out double value) is var kind && kind == CellKind.Number && double.IsFinite(value) ? value
        : throw row.Error(Invariant($"{InputFile.Quote(row[column])} in column {column + 1} ")
            + (kind == CellKind.Ambiguous ? NumberReader.Fault(kind) : "must be a finite number. Correct it."));
}
