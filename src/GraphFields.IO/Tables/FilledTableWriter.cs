namespace GraphFields.IO;

/// <summary>Copies a table cell by cell, putting estimates in its gaps.</summary>
internal sealed class FilledTableWriter(TableReader source, TextWriter output, Func<int, int, double> estimate)
{
    private readonly TextTable table = source.Table;
    private readonly TableLayout layout = source.Layout;
    private readonly CellWriter cells = new(output, source.Table.Separator, source.Table.Numbers.UsesDecimalComma);

    public void Write(int rowCount, CancellationToken cancellation)
    {
        if (layout.HasHeader)
        {
            cells.Texts(table.FirstRow);
            cells.EndRow();
        }

        var vertices = new int[table.Width];
        Array.Fill(vertices, -1);
        foreach (var (column, id) in layout.Sensors.Zip(layout.SensorIds))
            vertices[column] = source.Finder.Find(id);
        var listed = new List<int>[rowCount];
        var examples = new string[rowCount][];
        using var rows = table.Open(layout.HasHeader, cancellation);
        for (int count = 0; table.Next(rows);)
        {
            if (source.IsNoReading(rows))
                continue;
            for (int i = 0; layout.IsTimedByPosition && i < rows.EmptyRowsAbove; i++)
                FillEmptyRow(count++, vertices);
            int row = source.RowOf(rows, count++, add: false);
            if (layout.Shape != TableShape.Wide)
            {
                vertices[layout.Value] = source.Finder.Find(rows[layout.Node]);
                (listed[row] ??= []).Add(vertices[layout.Value]);
                examples[row] ??= rows.ToArray();
            }

            for (int column = 0; column < vertices.Length; column++)
            {
                if (vertices[column] >= 0 && double.IsNaN(source.Reading(rows, column)))
                    cells.Rounded(estimate(row, vertices[column]));
                else
                    cells.Text(rows[column]);
            }

            cells.EndRow();
        }

        if (layout.Shape != TableShape.Wide)
            AddAbsentRows(listed, examples, cancellation);
        cells.Flush();
    }

    private void FillEmptyRow(int row, int[] vertices)
    {
        foreach (int vertex in vertices)
        {
            if (vertex >= 0)
                cells.Rounded(estimate(row, vertex));
            else
                cells.Text("");
        }

        cells.EndRow();
    }

    private void AddAbsentRows(List<int>[] listed, string[][] examples, CancellationToken cancellation)
    {
        int[] wanted = layout.Shape == TableShape.Snapshot
            ? [.. Enumerable.Range(0, source.Graph.VertexCount)]
            : [.. listed.SelectMany(row => row).Where(vertex => vertex >= 0).Distinct()];
        for (int row = 0; row < listed.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int vertex in wanted.Except(listed[row]))
            {
                for (int column = 0; column < table.Width; column++)
                {
                    if (column == layout.Node)
                        cells.Id(source.Graph.Index, vertex);
                    else if (column == layout.Value)
                        cells.Rounded(estimate(row, vertex));
                    else
                        cells.Text(layout.Times.Contains(column) ? examples[row][column] : "");
                }

                cells.EndRow();
            }
        }
    }
}
