using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Matches the ids in a table to vertices, and explains or counts those that the graph lacks.</summary>
internal sealed class RowNodes(TextTable table, TableLayout layout, VertexFinder finder, bool graphHasIds, DataOptions options)
{
    private readonly IdList unknown = new();
    private readonly IdList aliases = new();
    private readonly List<(string Node, string To)> spellings = [];
    private Dictionary<int, (string From, string To)>? ends;

    /// <summary>The id in a row of a snapshot or a long table.</summary>
    [MethodImpl(Hot.Path)]
    public ReadOnlySpan<char> Id(RowReader rows) =>
        layout.IsByPlace ? CoordinateColumns.IdOf(rows[layout.Node], rows[layout.To])
        : layout.To < 0 || rows[layout.To].IsEmpty ? rows[layout.Node]
        : string.Concat(rows[layout.Node], [LinkColumns.Joint], rows[layout.To]);

    /// <summary>The vertex with an id; −1 if the graph lacks it, and that is allowed.</summary>
    public int Vertex(ReadOnlySpan<char> id, long line)
    {
        int vertex = finder.Find(id);
        if (vertex < 0 && !options.IgnoreUnknown && options.LeftOut?.Contains(id.ToString()) != true)
            throw table.File.Error(line, WhyUnknown(id.ToString()));
        if (vertex < 0)
            unknown.Add(id);
        return vertex;
    }

    /// <summary>
    /// A number for the sensor that a row is from, or −1. It is the vertex, unless several ids can lead to one, as a road's two
    /// directions do: each of those has a series of its own.
    /// </summary>
    public int Sensor(RowReader rows, int vertex)
    {
        if (!finder.HasAliases || vertex < 0)
            return vertex;
        int sensor = aliases.Add(Id(rows));
        if (sensor == spellings.Count)
            spellings.Add((rows[layout.Node].ToString(), layout.To < 0 ? "" : rows[layout.To].ToString()));
        return sensor;
    }

    /// <summary>A <see cref="Sensor"/>'s vertex, and its cells as the file spells them.</summary>
    public (int Vertex, string Node, string To) SpellSensor(int sensor) => finder.HasAliases
        ? (finder.Find(aliases.Ids[sensor]), spellings[sensor].Node, spellings[sensor].To)
        : SpellVertex(sensor);

    /// <summary>A vertex with the cells that name it. A link that its ends do not name has its id in the first.</summary>
    public (int Vertex, string Node, string To) SpellVertex(int vertex) =>
        layout.IsByPlace && CoordinateColumns.CellsOf(finder.Index[vertex]) is [var x, var y] ? (vertex, x, y)
        : layout.To >= 0 && (ends ??= LinkColumns.Ends(finder)).TryGetValue(vertex, out var pair) ? (vertex, pair.From, pair.To)
        : (vertex, finder.Index[vertex], "");

    /// <param name="dropped">The number of readings that unknown ids had.</param>
    public void WarnOfUnknown(long dropped)
    {
        if (unknown.Count == 0)
            return;
        table.File.Warn(
            Invariant($"dropped {dropped} reading{(dropped == 1 ? "" : "s")} of {unknown.Count} ")
            + Invariant($"id{(unknown.Count == 1 ? "" : "s")} that the graph lacks: {ColumnNames.List(unknown.Ids)}."));
    }

    private string WhyUnknown(string id)
    {
        if (id.Length == 0)
            return "a node's id is empty. Fill it in, remove any row of units, or pass --ignore-unknown.";
        string nearest = finder.Nearest(id);
        string accents =
            Accents.AreLoose(id) != Accents.AreLoose(nearest) ? "; one of the two stores its accents as separate characters" : "";
        string hint = graphHasIds || finder.Index is not NumberedIds
            ? $"The nearest id is {InputFile.Quote(nearest)}{accents}."
            : Invariant($"The matrix has no ids, so its vertices are 0 to {finder.Index.Count - 1}, ")
                + Invariant($"unless a wide table names all {finder.Index.Count} in order.");
        bool isLink = LinkColumns.IsPair(id, finder)
            || (!finder.HasAliases && layout is { HasHeader: true, Node: >= 0 }
                && (ColumnNames.IsRoad(table.FirstRow[layout.Node])
                    || ColumnNames.Key(table.FirstRow[layout.Node]) is "fid" or "objectid"));
        return $"{(layout.To < 0 || layout.IsByPlace ? "node" : "link")} {InputFile.Quote(id)} is not in the graph. {hint} "
            + $"Fix it, or pass --ignore-unknown.{(isLink ? " " + LinkColumns.WayOut : "")}";
    }
}
