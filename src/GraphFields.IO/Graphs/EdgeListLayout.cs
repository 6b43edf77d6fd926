using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Which columns of an edge list hold the ends, and what the columns are called.</summary>
internal sealed record EdgeListLayout(bool HasHeader, int From, int To, string[] Names)
{
    public static EdgeListLayout Recognise(TextTable table)
    {
        string[] first = table.FirstRow;
        if (table.Width < 2)
        {
            throw table.HeaderError(
                "an edge list needs two columns, from and to, separated by commas, semicolons, tabs or spaces.");
        }
        if (ColumnNames.FindEnds(first) is var (from, to))
            return new(true, from, to, first);
        if (ColumnNames.FindLetterEnds(first) is var (u, v) && !Recurs(table, u, v) && !first.Any(table.Numbers.IsNumber))
            return new(true, u, v, first);

        if (table.Sample.Count == 1 && table.Width > 2 && first.All(table.Numbers.IsText))
            return new(true, 0, 1, first);

        int left = table.Width > 2 && ColumnNames.IsRowName(first[0]) ? 1 : 0;
        bool IsName(int column) =>
            table.Numbers.IsText(first[column]) && table.Below(column).Any() && !table.Below(column).Any(table.Numbers.IsText);
        bool hasHeader = left == 1
            || (!first.Any(table.Numbers.IsNumber) && !Recurs(table, 0, 1) && Enumerable.Range(0, table.Width).Any(IsName));
        if (hasHeader && table.Width > left + 2 && ColumnNames.IsLabel(first[left]) && !ColumnNames.IsLabel(first[left + 1])
            && !table.Below(left + 2).Any(table.Numbers.IsFraction))
            throw table.HeaderError("it is not clear which columns hold the edges' ends. Name them from and to.");
        foreach (int column in (int[])[left, left + 1])
        {
            if (table.Below(column).FirstOrDefault(table.Numbers.IsFraction) is { } cell)
            {
                throw table.HeaderError(
                    Invariant($"this does not look like a graph: column {column + 1} holds numbers such as {cell}, not ids. ")
                    + "If it is an edge list, name the columns of its ends from and to.");
            }
        }

        string[] names = hasHeader
            ? first
            : [.. Enumerable.Range(1, table.Width).Select(i => i == 3 ? Topology.WeightColumn : Invariant($"column{i}"))];
        return new(hasHeader, left, left + 1, names);
    }

    /// <summary>Whether either of two cells in the first row appears again as an end, and so is an id.</summary>
    private static bool Recurs(TextTable table, int from, int to) =>
        table.Below(from).Concat(table.Below(to)).Any(id => id == table.FirstRow[from] || id == table.FirstRow[to]);
}
