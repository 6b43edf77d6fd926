namespace GraphFields.IO;

/// <summary>Tells a wide table's columns of readings from those that label its rows.</summary>
internal static class WideColumns
{
    /// <summary>The columns that make up a row's time, such as a date and an hour, and the columns of readings.</summary>
    public static (int[] Times, int[] Readings) Split(TextTable table, Func<string, bool> isId, DataOptions options)
    {
        string[] header = table.FirstRow;
        int[]? named = TimeColumns.Named(table, options);
        List<int> times = [], readings = [];
        int rowNames = -1;
        for (int i = 0; i < header.Length; i++)
        {
            if (named?.Contains(i) == true || (header[i].Length == 0 && table.Below(i).All(cell => cell.Length == 0)))
                continue;
            if (isId(header[i]))
                readings.Add(i);
            else if (ColumnNames.IsTime(header[i]) || (times.TrueForAll(table.Repeats) && TimeColumns.IsLikely(table, i)))
                times.Add(i);
            else if (i == 0 && (ColumnNames.IsRowName(header[0]) || table.IsTextColumn(0) || CountsUp(table)))
                rowNames = 0;
            else if (!table.IsTextColumn(i))
                readings.Add(i);
            else if (header[i].Length == 0)
                rowNames = i;
        }

        return (named ?? (times.Count == 0 && rowNames >= 0 ? [rowNames] : [.. times]), [.. readings]);
    }

    /// <summary>Whether the columns beside the row names or times are X7, X8... or V1, V2..., as R names a matrix's.</summary>
    public static bool AreNamedByR(TextTable table)
    {
        var names = table.FirstRow.SkipWhile((name, i) => ColumnNames.IsRowNumber(name) || TimeColumns.IsLikely(table, i));
        return names.Count() > 1 && names.All(name => name is ['X' or 'V', _, ..] && name.Skip(1).All(char.IsAsciiDigit))
            && Enumerable.Range(0, table.Width).All(i => !table.IsTextColumn(i) || TimeColumns.IsLikely(table, i));
    }

    /// <summary>The ids on top of some columns, without the X that R puts before a name that starts with a digit.</summary>
    public static string[] Ids(TextTable table, int[] columns, VertexFinder finder)
    {
        string[] names = Array.ConvertAll(columns, column => table.FirstRow[column]);
        if (names.Any(finder.Contains) || !names.All(name => name is ['X', >= '0' and <= '9', ..])
            || !names.Any(name => finder.Contains(name[1..])))
            return names;
        table.File.Warn($"the X that R puts before a number was dropped: {names[0]} is the node {names[0][1..]}, and so on.");
        return Array.ConvertAll(names, name => name[1..]);
    }

    /// <summary>
    /// A bare matrix's graph with a wide table's ids, or null if the table is not wide or has another number of them.
    /// </summary>
    public static FieldGraph<string>? LendIds(TextTable table, FieldGraph<string> graph, DataOptions options)
    {
        string[] header = table.FirstRow;
        if (header.Any(ColumnNames.IsNode) || header.Any(ColumnNames.IsValue) || header.Any(table.Numbers.IsFraction))
            return null;
        var finder = new VertexFinder(graph);
        int[] columns = Split(table, finder.Contains, options).Readings;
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

    /// <summary>Whether a column holds whole numbers that rise in equal steps.</summary>
    public static bool IsEvenlySpaced(TextTable table, int column)
    {
        var steps = table.Below(column).Select(
            cell => table.Numbers.Read(cell, out double value) == CellKind.Number ? value : double.NaN).ToList();
        return steps.Count > 2 && steps[1] > steps[0] && steps.Index().All(
            step => double.IsInteger(step.Item) && step.Item == steps[0] + (step.Index * (steps[1] - steps[0])));
    }

    // Evenly spaced whole numbers under a word are a clock, not a sensor.
    private static bool CountsUp(TextTable table) =>
        table.Numbers.IsText(table.FirstRow[0]) && table.FirstRow[0] is not ['X', >= '0' and <= '9', ..]
        && IsEvenlySpaced(table, 0);
}
