namespace GraphFields.IO;

/// <summary>Copies a table cell by cell, putting estimates in its gaps.</summary>
internal sealed class FilledTableWriter(
    TableReader source, RegularSeries? series, int rowCount, TextWriter output, GapFiller filler)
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

    /// <summary>A snapshot is completed with the graph's vertices, and a long table with its own sensors.</summary>
    private bool IsSnapshot => layout.Shape == TableShape.Snapshot;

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
            if (isSorted && source.TimedRows[count].Sensor >= 0)
                AddAbsentRows(row, cancellation);
            count++;
            if (layout.Shape != TableShape.Wide)
            {
                vertices[layout.Value] = source.Finder.Find(source.Nodes.Id(rows));
                (listed[row] ??= []).Add(IsSnapshot ? vertices[layout.Value] : source.Nodes.Sensor(rows, vertices[layout.Value]));
                examples[row] ??= rows.ToArray();
            }

            for (int column = 0; column < vertices.Length; column++)
            {
                if (vertices[column] >= 0 && filler.IsGap(row, vertices[column], source.Values.Reading(rows, column)))
                    cells.Rounded(filler.Estimate(row, vertices[column]));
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
        && Enumerable.Range(0, source.TimedRows.Count).Where(position => source.TimedRows[position].Sensor >= 0)
            .Select(series.RowOf) is var order
        && order.Zip(order.Skip(1)).All(pair => pair.First <= pair.Second);

    private void FillEmptyRow(int row, string[]? time)
    {
        for (int column = 0; column < vertices.Length; column++)
        {
            if (vertices[column] >= 0)
                cells.Rounded(filler.Estimate(row, vertices[column]));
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
        wanted ??= IsSnapshot
            ? [.. Enumerable.Range(0, source.Graph.VertexCount)]
            : [.. source.TimedRows.OrderBy(each => each.Label).Select(each => each.Sensor).Where(each => each >= 0).Distinct()];
        foreach (int absent in wanted.Except(listed[row] ?? []))
        {
            var (vertex, node, to) = IsSnapshot ? source.Nodes.SpellVertex(absent) : source.Nodes.SpellSensor(absent);
            for (int column = 0; column < table.Width; column++)
            {
                if (column == layout.Node || column == layout.To)
                    cells.Text(column == layout.Node ? node : to);
                else if (column == layout.Value)
                    cells.Rounded(filler.Estimate(row, vertex));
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
