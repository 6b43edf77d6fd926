namespace GraphFields.IO;

/// <summary>Finds the two columns that key a table by link. On a line graph, the link from A to B is the vertex "A-B".</summary>
internal static class LinkColumns
{
    public const char Joint = '-';

    public const string WayOut = "If the readings are on roads, pass --on edges.";

    private const int MaxColumns = 64;

    /// <summary>The columns whose names say that they are a link's ends.</summary>
    public static (int From, int To)? Named(TextTable table) =>
        table.Width <= MaxColumns ? EndColumns.ByName(table) : ColumnNames.FindEnds(table.FirstRow[..MaxColumns]);

    /// <summary>The columns whose pairs of cells are the graph's vertices; null if the table is not keyed so.</summary>
    public static (int From, int To)? Find(TextTable table, VertexFinder finder)
    {
        if (!finder.HasAliases)
            return null;
        int Hits(int from, int to) => table.Sample.Count(row => finder.Contains(row[from] + Joint + row[to]));
        if (Named(table) is var (source, target) && Hits(source, target) > 0)
            return (source, target);

        // Without their names, only nearly all pairs will do: a time and a link's number can make one by chance.
        for (int from = 0; from < Math.Min(table.Width - 2, 4); from++)
        {
            bool areNamedOtherwise = table.FirstRow.Skip(from).Take(2)
                .Any(name => ColumnNames.IsNode(name) || ColumnNames.IsRoad(name) || ColumnNames.IsTime(name));
            if (!areNamedOtherwise && Hits(from, from + 1) >= Math.Max(1, 0.9 * (table.Sample.Count - 1)))
                return (from, from + 1);
        }

        return null;
    }

    /// <summary>Refuses a table that is keyed by pairs of nodes, where the graph's vertices are not links.</summary>
    /// <param name="table">The table.</param>
    /// <param name="finder">The graph's ids.</param>
    /// <param name="node">The column that is named as that of the nodes, if there is one.</param>
    public static void Refuse(TextTable table, VertexFinder finder, int? node)
    {
        if (Named(table) is not var (from, to) || finder.Contains(table.FirstRow[from]) || finder.Contains(table.FirstRow[to]))
            return;
        bool areNodes = 2 * table.Sample.Count(row =>
            finder.Contains(row[from]) && finder.Contains(row[to])) >= table.Sample.Count - 1;

        // The numbers of links pass for those of nodes.
        bool isKeyed = node is int column
            ? areNodes && (ColumnNames.IsRoad(table.FirstRow[column]) || ColumnNames.Key(table.FirstRow[column]) == "id")
            : areNodes || (ColumnNames.FindEnds(table.FirstRow) is not null && !Dates.Fill(table, from));
        if (!isKeyed)
            return;
        string pair = table.Sample is [_, var row, ..] ? $", such as {InputFile.Quote(row[from] + Joint + row[to])}," : "";
        throw table.HeaderError(
            $"this is an edge list, or a table keyed by link, and its links{pair} are not the graph's vertices. {WayOut} "
            + "Otherwise name the column of nodes with --node-column, or see if --graph and --data are the right way round.");
    }

    /// <summary>Whether an id is two of the graph's vertices, joined as a link's are.</summary>
    public static bool IsPair(string id, VertexFinder finder) =>
        Splits(id).Any(ends => finder.Contains(ends.From) && finder.Contains(ends.To));

    /// <summary>The two ends of each of a line graph's vertices that can be found by them.</summary>
    public static Dictionary<int, (string From, string To)> Ends(VertexFinder finder)
    {
        Dictionary<int, (string From, string To)> ends = [];
        foreach (string id in finder.Ids)
        {
            int vertex = finder.Find(id);
            foreach (var pair in Splits(id).Where(pair => finder.Find(pair.To + Joint + pair.From) == vertex))
                ends.TryAdd(vertex, pair);
        }

        return ends;
    }

    private static IEnumerable<(string From, string To)> Splits(string id) =>
        Enumerable.Range(0, id.Length).Where(at => id[at] == Joint).Select(at => (id[..at], id[(at + 1)..]));
}
