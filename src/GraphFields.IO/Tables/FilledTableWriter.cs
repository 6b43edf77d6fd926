namespace GraphFields.IO;

/// <summary>Copies a table cell by cell, putting estimates in its gaps.</summary>
internal sealed class FilledTableWriter(
    TableReader source, RegularSeries? series, int rowCount, TextWriter output, Func<int, int, double> estimate)
{
    private readonly TextTable table = source.Table;
    private readonly TableLayout layout = source.Layout;
    private readonly CellWriter cells = new(output, source.Table.Separator, source.Table.Numbers.UsesDecimalComma);
    private readonly int[] vertices = new int[source.Table.Width];
    private readonly List<int>?[] listed = new List<int>?[rowCount];
    private readonly string[]?[] examples = new string[]?[rowCount];
    private string[]? firstRow;
    private int[]? wanted;
    private int completed;

    public void Write(CancellationToken cancellation)
    {
        if (layout.HasHeader)
        {
            cells.Texts(table.FirstRow);
            cells.EndRow();
        }

        Array.Fill(vertices, -1);
        foreach (var (column, id) in layout.Sensors.Zip(layout.SensorIds))
            vertices[column] = source.Finder.Find(id);
        bool isSorted = IsSorted();
        using var rows = table.Open(layout.HasHeader, cancellation);
        for (int count = 0; table.Next(rows);)
        {
            if (source.IsNoReading(rows))
                continue;
            for (int i = 0; layout.IsTimedByPosition && i < rows.EmptyRowsAbove; i++)
                FillEmptyRow(count++, time: null);
            if (series is not null)
                source.RequireUnchanged(rows, count);
            int row = series?.RowOf(count) ?? source.RowOf(rows, count, add: false);
            firstRow ??= rows.ToArray();
            if (isSorted && source.TimedRows[count].Vertex >= 0)
                AddAbsentRows(row, cancellation);
            count++;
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

        AddAbsentRows(rowCount, cancellation);
        cells.Flush();
    }

    /// <summary>Whether the file is a series in time order, so that added rows have a place in it.</summary>
    private bool IsSorted() => series is not null
        && Enumerable.Range(0, source.TimedRows.Count).Where(position => source.TimedRows[position].Vertex >= 0)
            .Select(series.RowOf) is var order
        && order.Zip(order.Skip(1)).All(pair => pair.First <= pair.Second);

    private void FillEmptyRow(int row, string[]? time)
    {
        for (int column = 0; column < vertices.Length; column++)
        {
            if (vertices[column] >= 0)
                cells.Rounded(estimate(row, vertices[column]));
            else
                cells.Text(time?[column]);
        }

        cells.EndRow();
    }

    /// <summary>Adds what the file lacks of the rows before a given one.</summary>
    private void AddAbsentRows(int end, CancellationToken cancellation)
    {
        for (; completed < end; completed++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (layout.Shape != TableShape.Wide)
                AddAbsentVertices(completed, examples[completed] ?? TimeCells(completed));
            else if (series?.Lacks(completed) == true)
                FillEmptyRow(completed, TimeCells(completed));
        }
    }

    private void AddAbsentVertices(int row, string[] time)
    {
        wanted ??= layout.Shape == TableShape.Snapshot
            ? [.. Enumerable.Range(0, source.Graph.VertexCount)]
            : [.. source.TimedRows.OrderBy(each => each.Label).Select(each => each.Vertex).Where(each => each >= 0).Distinct()];
        foreach (int vertex in wanted.Except(listed[row] ?? []))
        {
            for (int column = 0; column < table.Width; column++)
            {
                if (column == layout.Node)
                    cells.Id(source.Graph.Index, vertex);
                else if (column == layout.Value)
                    cells.Rounded(estimate(row, vertex));
                else
                    cells.Text(layout.Times.Contains(column) ? time[column] : "");
            }

            cells.EndRow();
        }
    }

    /// <summary>A row with only a new time in it, whose words are shared among the time's columns as the file's are.</summary>
    private string[] TimeCells(int row)
    {
        var time = new string[table.Width];
        string[] words = series!.TimeAt(row).Split(' ');
        int taken = 0;
        foreach (int column in layout.Times)
        {
            int count = column == layout.Times[^1] ? words.Length : firstRow![column].Split(' ').Length;
            time[column] = string.Join(' ', words.Skip(taken).Take(count));
            taken += count;
        }

        return time;
    }
}
