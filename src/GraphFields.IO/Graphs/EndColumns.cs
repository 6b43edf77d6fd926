using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Finds the two columns of an edge list that hold the ends, where they need not be the first two.</summary>
internal static class EndColumns
{
    /// <summary>The ends, if the first row is a header that names them.</summary>
    public static (int From, int To)? ByName(TextTable table)
    {
        string[] first = table.FirstRow;
        if (ColumnNames.FindEnds(first) is var (from, to) && !(table.Width > 3 && Dates.Fill(table, from)))
            return (from, to);
        if (first.Any(table.Numbers.IsNumber))
            return null;
        if (ColumnNames.FindLetterEnds(first) is var (u, v) && !Recurs(table, u, v))
            return (u, v);
        foreach (var (start, end) in ColumnNames.FindWordEnds(first))
        {
            // In a,b,start_zone,end_zone the names describe the ends, and the first two columns hold them.
            bool describesOthers = Math.Min(start, end) > 1 && ShareMany(table, 0, 1) && !table.CountsRows(0)
                && !ColumnNames.IsRoad(first[0]) && !ColumnNames.IsLabel(first[0]) && CouldBeIds(table, 0);
            if (CouldBeIds(table, start) && CouldBeIds(table, end) && !Recurs(table, start, end) && !describesOthers)
                return (start, end);
        }

        return null;
    }

    /// <summary>Whether a column labels each edge, and the two after it are the ends. It warns where that is a guess.</summary>
    public static bool FollowLabel(TextTable table, int label, bool hasHeader)
    {
        var (first, from, to) = (table.FirstRow, label + 1, label + 2);
        if (to >= table.Width || !CouldBeIds(table, from) || !CouldBeIds(table, to)
            || table.IsTextColumn(from) != table.IsTextColumn(to) || (hasHeader && ColumnNames.IsWeight(first[to])))
            return false;
        if (hasHeader && ColumnNames.AreTwins(first[from], first[to]) && !ColumnNames.AreTwins(first[label], first[from]))
        {
            if (ColumnNames.IsRoad(first[label]) || ColumnNames.IsLabel(first[label]) || ShareMany(table, from, to))
                return true;
        }

        bool isRoad = hasHeader && ColumnNames.IsRoad(first[label]), areJoined = ShareMany(table, from, to);
        bool isApart = table.Sample.Count > 2 && !table.Below(label).Intersect(table.Below(from)).Any()
            && (hasHeader || !Recurs(table, label, label));
        bool isLabel = isApart && (isRoad || !table.Repeats(label));

        // Row numbers overlap with numbered ids. So do a path's or a tree's first ends, but those are more like the second ends
        // than its weights are.
        bool isCounter = table.CountsRows(label) && (hasHeader || to + 1 < table.Width) && (isRoad || table.Sample.Count > 10)
            && Share(table, from, to) > Math.Max(Share(table, label, from), 0.75);

        // Without a header, whole weights can pass for ids.
        if ((isCounter && isRoad) || (isLabel && areJoined && (hasHeader || table.IsTextColumn(label) || table.IsTextColumn(to))))
            return Guess(table, from);
        if (isCounter || (isLabel && (isRoad || areJoined)))
            Guess(table, label);
        return false;
    }

    /// <summary>Whether either of two cells in the first row appears again as an end, and so is an id.</summary>
    public static bool Recurs(TextTable table, int from, int to) =>
        table.Below(from).Concat(table.Below(to)).Any(id => id == table.FirstRow[from] || id == table.FirstRow[to]);

    private static bool Guess(TextTable table, int from)
    {
        table.File.Warn(
            table.FirstLine,
            Invariant($"columns {from + 1} and {from + 2} were taken as the edges' ends. If they are not, or to be sure, ")
            + "name the right ones from and to in a header.");
        return true;
    }

    private static bool CouldBeIds(TextTable table, int column) =>
        !table.Below(column).Any(table.Numbers.IsFraction) && !Dates.Fill(table, column);

    private static bool ShareMany(TextTable table, int left, int right) => 3 * Share(table, left, right) >= 1;

    /// <summary>The fraction of the more varied column's ids that the other has too; 0 if both are constant.</summary>
    private static double Share(TextTable table, int left, int right)
    {
        int most = Math.Max(table.Below(left).Distinct().Count(), table.Below(right).Distinct().Count());
        return most > 1 ? (double)table.Below(left).Intersect(table.Below(right)).Count() / most : 0;
    }
}
