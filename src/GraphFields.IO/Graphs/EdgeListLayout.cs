using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Which columns of an edge list hold the ends, and what the columns are called.</summary>
internal sealed record EdgeListLayout(bool HasHeader, int From, int To, string[] Names, int Label = -1)
{
    public static EdgeListLayout Recognise(TextTable table)
    {
        string[] first = table.FirstRow;
        if (table.Width < 2)
        {
            throw table.HeaderError(
                "an edge list needs two columns, from and to, separated by commas, semicolons, tabs or spaces.");
        }
        if (EndColumns.ByName(table) is var (from, to))
            return new(true, from, to, first);

        if (table.Sample.Count == 1 && table.Width > 2 && first.All(table.Numbers.IsText))
            return new(true, 0, 1, first);

        int left = table.Width > 2 && ColumnNames.IsRowName(first[0]) ? 1 : 0;
        bool IsName(int column) =>
            table.Numbers.IsText(first[column]) && table.Below(column).Any() && !table.Below(column).Any(table.Numbers.IsText);
        bool hasNames = !first.Any(table.Numbers.IsNumber);
        bool hasHeader = left == 1
            || (hasNames && table.Width > 2 && ColumnNames.IsRoad(first[0]) && !EndColumns.Recurs(table, 0, 0))
            || (hasNames && !EndColumns.Recurs(table, 0, 1) && Enumerable.Range(0, table.Width).Any(IsName));
        if (EndColumns.FollowLabel(table, left, hasHeader))
            return new(hasHeader, left + 1, left + 2, hasHeader ? first : DefaultNames(table, left + 2), Label: left);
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

        return new(hasHeader, left, left + 1, hasHeader ? first : DefaultNames(table, left + 1));
    }

    /// <summary>Whether a column says which edge a row is, and so cannot weight it.</summary>
    public bool IsLabel(int column) => column == Label || ColumnNames.IsLabel(Names[column]) || ColumnNames.IsRoad(Names[column]);

    private static string[] DefaultNames(TextTable table, int to) =>
        [.. Enumerable.Range(0, table.Width).Select(i => i == to + 1 ? Topology.WeightColumn : Invariant($"column{i + 1}"))];
}
