using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads a dense adjacency matrix, keeping only its edges. A zero or an empty cell is no edge.</summary>
internal static class MatrixReader
{
    public static GraphFile Read(TextTable table, MatrixLayout layout, string? weightColumn, CancellationToken cancellation)
    {
        int left = layout.HasRowIds ? 1 : 0, side = table.Width - left, count = 0;
        var ids = layout.HasHeader ? HeaderIds(table, left) : new IdList();

        // R writes X7 above 7 and A.b above A b: where the ids differ but their order does not, the rows' are the real ones.
        bool isSpelledOtherwise = table.Below(0).Zip(ids.Ids).All(pair => pair.First == pair.Second || ids.Find(pair.First) < 0);
        bool matchesRows = layout is { HasHeader: true, HasRowIds: true } && !isSpelledOtherwise;
        if (layout.HasRowIds && !matchesRows)
            ids = new IdList();

        bool isRenamed = Topology.WeightColumn.Equals(weightColumn, StringComparison.OrdinalIgnoreCase);
        var arcs = new ArcList();
        List<double> weights = [];
        var isRead = new bool[side];
        using var rows = table.Open(layout.HasHeader, cancellation);
        for (; table.Next(rows); count++)
        {
            if (count == side)
            {
                throw rows.Error(
                    Invariant($"an adjacency matrix must be square, and this one has {side} columns and more rows. ")
                    + "If it is an edge list, add the header from,to.");
            }
            int vertex = !layout.HasRowIds ? count : matchesRows ? ids.Find(rows[0]) : ids.Add(rows[0]);
            if (vertex < 0 || isRead[vertex] || (layout.HasRowIds && rows[0].IsEmpty))
            {
                throw rows.Error(
                    $"the rows' ids must be those of the columns, each once, and {InputFile.Quote(rows[0])} is not.");
            }
            isRead[vertex] = true;
            for (int column = 0; column < side; column++)
            {
                var kind = table.Numbers.Read(rows[left + column], out double weight);
                if (kind == CellKind.Text && Truth(rows[left + column]) is bool isEdge)
                    (kind, weight) = (CellKind.Number, isEdge ? 1 : 0);
                if (weight == 0 || rows[left + column].IsEmpty || (column == vertex && kind == CellKind.Gap))
                    continue;
                if (column != vertex && EdgeListReader.WeightFault(kind, weight) is { } fault)
                {
                    throw rows.Error(Invariant(
                        $"the entry {InputFile.Quote(rows[left + column])} in column {left + column + 1} {fault}"));
                }
                arcs.Add(vertex, column);
                weights.Add(weight);
            }
        }

        if (count < side)
        {
            throw table.File.Error(
                Invariant($"an adjacency matrix must be square, and this one has {side} columns and {count} rows. ")
                + "If it is an edge list, add the header from,to.");
        }
        var topology = arcs.Build(side, [(isRenamed ? weightColumn! : Topology.WeightColumn, weights)]);
        bool hasIds = layout.HasHeader || layout.HasRowIds;
        var graph = hasIds ? ids.Name(topology) : new(topology, new NumberedIds(side));
        return new ArcNetwork(table.File, graph, arcs).ToFile("adjacency matrix", hasIds);
    }

    /// <summary>An entry of a logical matrix, as R, pandas and spreadsheets write it; or null.</summary>
    public static bool? Truth(ReadOnlySpan<char> cell) => bool.TryParse(cell, out bool truth) ? truth : null;

    private static IdList HeaderIds(TextTable table, int left)
    {
        var ids = new IdList();
        foreach (var (position, id) in table.FirstRow.Skip(left).Index())
        {
            if (id.Length == 0 || ids.Add(id) != position)
            {
                throw table.HeaderError(
                    "every column of a matrix needs an id of its own, "
                    + Invariant($"and column {left + position + 1} has {InputFile.Quote(id)}."));
            }
        }

        return ids;
    }
}
