namespace GraphFields.IO;

/// <summary>Tells a wide table's columns of readings from those that label its rows.</summary>
internal static class WideColumns
{
    /// <summary>The columns that make up a row's time, such as a date and an hour, and the columns of readings.</summary>
    public static (int[] Times, int[] Readings) Split(TextTable table, Func<string, bool> isId)
    {
        string[] header = table.FirstRow;
        List<int> times = [], readings = [];
        int rowNames = -1;
        for (int i = 0; i < header.Length; i++)
        {
            if (isId(header[i]))
                readings.Add(i);
            else if (ColumnNames.IsTime(header[i]))
                times.Add(i);
            else if (i == 0 && (ColumnNames.IsRowName(header[0]) || table.IsTextColumn(0) || CountsUp(table)))
                rowNames = 0;
            else if (!table.IsTextColumn(i) && (header[i].Length > 0 || table.Below(i).Any(cell => cell.Length > 0)))
                readings.Add(i);
            else if (header[i].Length == 0 && table.IsTextColumn(i))
                rowNames = i;
        }

        return (times.Count == 0 && rowNames >= 0 ? [rowNames] : [.. times], [.. readings]);
    }

    /// <summary>
    /// A bare matrix's graph with a wide table's ids, or null if the table is not wide or has another number of them.
    /// </summary>
    public static FieldGraph<string>? LendIds(TextTable table, FieldGraph<string> graph)
    {
        string[] header = table.FirstRow;
        if (header.Any(ColumnNames.IsNode) || header.Any(ColumnNames.IsValue) || header.Any(table.Numbers.IsFraction))
            return null;
        var finder = new VertexFinder(graph);
        int[] columns = Split(table, finder.Contains).Readings;
        var ids = new IdList();
        foreach (int column in columns)
            ids.Add(header[column]);
        if (columns.Length != graph.VertexCount || ids.Count != columns.Length || ids.Find("") >= 0)
            return null;
        if (ids.Ids.All(finder.Contains) && !ids.Ids.SequenceEqual(graph.Vertices))
        {
            table.File.Warn(
                "the matrix has no ids, so its rows were taken to be in the order of these columns, not in the order 0, 1, 2...");
        }
        return ids.Name(graph.Topology);
    }

    // Evenly spaced whole numbers under a word are a clock, not a sensor.
    private static bool CountsUp(TextTable table)
    {
        var steps = table.Below(0).Select(
            cell => table.Numbers.Read(cell, out double value) == CellKind.Number ? value : double.NaN).ToList();
        return table.Numbers.IsText(table.FirstRow[0]) && steps.Count > 2 && steps[1] > steps[0]
            && steps.Index().All(
                step => double.IsInteger(step.Item) && step.Item == steps[0] + (step.Index * (steps[1] - steps[0])));
    }
}
