using System.Globalization;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Reads the GWT and KWT weights of GeoDa, PySAL and spdep. The header is <c>0 n layer key</c> or <c>n</c>, and then each arc has
/// a line <c>from to weight</c>.
/// </summary>
internal static class GwtReader
{
    public static bool Recognises(InputFile file) =>
        file.Extension is ".gwt" or ".kwt"
        || (WordLines.FirstLines(file).Take(2).ToArray() is [["0", var count, var layer, _, ..], [_, _, var weight]]
            && count.All(char.IsAsciiDigit) && layer.Any(char.IsLetter) && char.IsAsciiDigit(weight[0]));

    public static GraphFile Read(InputFile file, string? weightColumn, CancellationToken cancellation)
    {
        using var lines = new WordLines(file, "", cancellation);
        if (!lines.Read()
            || (lines.Count > 1 && (lines[0] is not "0" || (lines.Count == 3 && lines.Numbers.IsNumber(lines[2].ToString())))))
            throw lines.Error("a GWT file starts with its number of vertices, or with \"0 number layer key\". Add that line.");
        int declared = DeclaredSizes.Nodes(lines, lines.Count == 1 ? 0 : 1);
        var (arcs, weights) = (new ArcList(), new ArcWeights(file, weightColumn, "distance"));
        IdList seen = new(), origins = new();
        while (lines.Read())
        {
            if (lines.Count != 3)
                throw lines.Error("this line should be two ids and a weight, parted by spaces. Correct it.");
            origins.Add(lines[0]);
            arcs.Add(seen.Add(lines[0]), seen.Add(lines[1]));
            weights.Add(lines, 2, arcs.IsLoop(arcs.Count - 1));
        }

        if (arcs.Count == 0)
            throw file.Error("there is a header, and no neighbours below it.");
        DeclaredSizes.CheckNodes(file, declared, arcs.Count);
        var ids = Vertices(file, declared, seen, origins);
        var graph = ids.Name(arcs.Build(ids.Count, weights.Columns, [.. seen.Ids.Select(id => ids.Find(id))]));
        return new ArcNetwork(file, graph, arcs).ToFile("GWT");
    }

    /// <summary>The vertices in the order of their own lines. An island has no line, so only a numbering can name it.</summary>
    private static IdList Vertices(InputFile file, int declared, IdList seen, IdList origins)
    {
        int first = seen.Find("0") >= 0 ? 0 : 1;
        var numbering = new NumberedIds(declared + first);
        if (seen.Count < declared && seen.Ids.All(id => numbering.Find(id) >= 0))
        {
            file.Warn(Invariant($"{declared - seen.Count} of its {declared} vertices have no line, and were taken as islands, ")
                + Invariant($"with the ids that are left from {first} to {declared + first - 1}."));
            var numbered = new IdList();
            foreach (int number in Enumerable.Range(first, declared))
                numbered.Add(number.ToString(CultureInfo.InvariantCulture));
            return numbered;
        }

        if (seen.Count != declared)
        {
            file.Warn(Invariant($"the header declares {declared} vertices, and the lines name {seen.Count}. ")
                + "To keep an island, give it a line to itself.");
        }

        foreach (string id in seen.Ids)
            origins.Add(id);
        return origins;
    }
}
