using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Matches the rows of a file that has one for each vertex with the vertices.</summary>
internal static class RowOrder
{
    private static readonly (string Prefix, int First)[] CountingNames = [("", 0), ("", 1), ("V", 1), ("X", 1)];

    /// <summary>Each row's vertex.</summary>
    public static int[] Vertices(InputFile file, IReadOnlyList<string>? ids, int count, FieldGraph<string> graph)
    {
        if (count != graph.VertexCount)
            throw file.Error(
                Invariant($"it must have a row for each of the graph's {graph.VertexCount} nodes, and it has {count}."));
        if (ids is not null)
        {
            int[] vertices = [.. ids.Select(graph.Index.Find)];
            if (ids.CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key is { } twice)
                throw file.Error($"each node must have one row, and {InputFile.Quote(twice)} has more.");
            if (Array.IndexOf(vertices, -1) is not (>= 0 and int unknown))
                return vertices;
            if (!OnlyCount(ids))
                throw file.Error(
                    $"node {InputFile.Quote(ids[unknown])} is not in the graph. Correct it, or use the file's own graph.");
        }

        if (Numbered(graph) is { } numbered)
            return numbered;
        file.Warn("its rows do not name the graph's nodes, so they are taken in the order in which the graph first names them.");
        return [.. Enumerable.Range(0, count)];
    }

    /// <summary>The vertices in ascending order, if their ids are the whole numbers from 0 or from 1.</summary>
    public static int[]? Numbered(FieldGraph<string> graph)
    {
        int first = graph.ContainsVertex("0") ? 0 : 1;
        int[] vertices = [.. Enumerable.Range(first, graph.VertexCount).Select(id => graph.Index.Find(Invariant($"{id}")))];
        return vertices.Contains(-1) ? null : vertices;
    }

    /// <summary>Whether they are the names that R and pandas give to rows or columns that have none.</summary>
    private static bool OnlyCount(IReadOnlyList<string> ids) =>
        CountingNames.Any(style => ids.Index().All(id => id.Item == Invariant($"{style.Prefix}{style.First + id.Index}")));
}
