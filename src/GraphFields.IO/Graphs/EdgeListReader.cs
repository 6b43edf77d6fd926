namespace GraphFields.IO;

/// <summary>Reads rows of arcs, with every column that could weight them.</summary>
internal static class EdgeListReader
{
    public static GraphFile Read(TextTable table, string? weightColumn, CancellationToken cancellation)
    {
        var layout = EdgeListLayout.Recognise(table);
        var columns = WeightColumns(table, layout, weightColumn);
        var ends = new EdgeEnds(table, layout);
        var ids = ends.Ids;
        var arcs = new ArcList();
        var (linkIds, oneWay) = (TextColumn.OfIds(layout), TextColumn.OfOneWay(layout));
        List<int>? lines = layout.HasHeader && table.Width > 2 ? [] : null;
        using (var rows = table.Open(layout.HasHeader, cancellation))
        {
            while (table.Next(rows))
            {
                if (rows[layout.From].IsEmpty || rows[layout.To].IsEmpty)
                {
                    if (table.SkipsAsTotals(rows, 0))
                        continue;
                    throw rows.Error(
                        "an edge needs an id at each end. "
                        + "Remove any row of units, and write an island as an edge to itself.");
                }
                if (layout.HasHeader && rows[layout.From].SequenceEqual(layout.Names[layout.From])
                    && rows[layout.To].SequenceEqual(layout.Names[layout.To])
                    && (layout.Label < 0 || rows[layout.Label].SequenceEqual(layout.Names[layout.Label])))
                    continue;
                int source = ends.Vertex(rows, layout.From), target = ends.Vertex(rows, layout.To);
                if (source < 0 || target < 0)
                    continue;
                arcs.Add(source, target);
                lines?.Add((int)rows.Line);
                linkIds?.Add(rows[linkIds.Position]);
                oneWay?.Add(rows[oneWay.Position]);
                for (int i = columns.Count - 1; i >= 0; i--)
                {
                    if (!TryAdd(columns[i], table, rows, isLoop: source == target))
                        columns.RemoveAt(i);
                }
            }
        }

        if (arcs.Count == 0)
            throw table.File.Error(ids.Count == 0 ? "there is a header, and no edges below it." : "no edge has both its ends.");
        ends.WarnOfGaps();
        var topology = arcs.Build(ids.Count, [.. columns.Select(column => (column.Name, column.Values))]);
        if (!layout.HasHeader && ids.Count > 2 && topology.Degree(0) == 1 && topology.Degree(1) == 1 && !arcs.IsLoop(0)
            && !table.FirstRow.Any(table.Numbers.IsNumber))
            table.File.Warn(
                table.FirstLine,
                "this row was read as an edge, and no other touches it. If it is a header, write it as from,to.");
        return new ArcNetwork(table.File, ids.Name(topology), arcs)
        {
            Ids = linkIds,
            OneWay = oneWay,
            Attributes = lines is null ? null : RoadTable.Of(table),
            Lines = lines,
        }.ToFile("edge list");
    }

    /// <summary>Why a cell cannot be a weight, as the end of a sentence about it; or null.</summary>
    public static string? WeightFault(CellKind kind, double value) => kind switch
    {
        CellKind.Number when value is >= 0 and < double.PositiveInfinity => null,
        CellKind.Number => $"is {(value < 0 ? "negative" : "infinite")}, and a weight must be finite and at least zero.",
        CellKind.Gap => "is missing, and every edge needs a weight.",
        _ => NumberReader.Fault(kind),
    };

    private static bool TryAdd(Column column, TextTable table, RowReader rows, bool isLoop)
    {
        var kind = table.Numbers.Read(rows[column.Position], out double value);
        column.Values.Add(value);
        if (isLoop || WeightFault(kind, value) is not { } fault)
            return true;
        string cause = $"{column.Name} {InputFile.Quote(rows[column.Position])} {fault}";
        if (column.IsRequired)
            throw rows.Error($"{cause} Correct it, or pass --weights none.");
        table.File.Warn(rows.Line, $"{cause} The column was left out.");
        return false;
    }

    private static List<Column> WeightColumns(TextTable table, EdgeListLayout layout, string? weightColumn)
    {
        int required = weightColumn is null ? -1 : ColumnNames.Find(layout.Names, weightColumn);
        List<Column> columns = [];
        for (int i = 0; i < table.Width; i++)
        {
            string name = layout.Names[i];
            if (i == layout.From || i == layout.To || (i != required && (layout.IsLabel(i) || LinkNames.IsOneWay(name))))
                continue;
            if (i != required && table.IsTextColumn(i))
            {
                string? things = name.Equals(Topology.WeightColumn, StringComparison.OrdinalIgnoreCase) ? "weights"
                    : LinkNames.IsLength(name) ? "lengths" : null;
                if (things is not null && table.Below(i).Any(cell => cell.Any(char.IsDigit)))
                    table.File.Warn($"the column of {things} holds text, and was left out.");
                continue;
            }

            name = i == required
                ? weightColumn!
                : name.Equals(Topology.WeightColumn, StringComparison.OrdinalIgnoreCase) ? Topology.WeightColumn : name;
            if (columns.Exists(column => column.Name == name))
                throw table.HeaderError($"two columns are named {InputFile.Quote(name)}. Rename one.");
            columns.Add(new(i, name, IsRequired: i == required, []));
        }

        return columns;
    }

    private sealed record Column(int Position, string Name, bool IsRequired, List<double> Values);
}
