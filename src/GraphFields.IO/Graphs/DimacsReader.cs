using System.Text.RegularExpressions;

namespace GraphFields.IO;

/// <summary>
/// Reads the graphs of the DIMACS challenges: a line <c>p sp nodes arcs</c> and lines <c>a from to weight</c>, or a line
/// <c>p edge nodes edges</c> and lines <c>e one other</c>. Comments start with <c>c</c>.
/// </summary>
internal static partial class DimacsReader
{
    public const string CommentMarks = "cC";

    public static bool Recognises(InputFile file) =>
        file.Extension is ".gr" or ".co" or ".col" or ".clq" or ".dimacs"
        || WordLines.FirstLines(file).FirstOrDefault(line => !CommentMarks.Contains(line[0][0], StringComparison.Ordinal))
            is ["p" or "P", var kind, _, _, ..] && (kind is "aux" || IsDirected(kind) is not null);

    public static GraphFile Read(InputFile file, string? weightColumn, CancellationToken cancellation)
    {
        using var lines = new WordLines(file, CommentMarks, cancellation);
        if (lines.Read() && lines[1] is "aux")
            throw file.Error("this DIMACS file has no arcs. Pass the .gr file: the .co file beside it is read with it.");
        if (lines[0] is not ("p" or "P") || lines.Count != 4 || IsDirected(lines[1].ToString()) is not bool isDirected)
            throw lines.Error("a DIMACS graph starts with its comments, and then \"p sp nodes arcs\" or \"p edge nodes edges\".");
        var (nodes, declared) = (DeclaredSizes.Nodes(lines, 2), DeclaredSizes.Links(lines, 3));
        var (arcs, weights) = (new ArcList(), new ArcWeights(file, weightColumn, LinkNames.Length));
        ReadArcs(lines, nodes, isDirected, arcs, weights);

        // Some of the colouring benchmarks count each edge from both its ends.
        if (!isDirected && declared == 2 * arcs.Count)
            file.Warn(
                "the header declares twice the edges that the file has. It counts both directions, or the file is cut short.");
        else
            DeclaredSizes.CheckLinks(file, declared, arcs.Count, isDirected ? "arcs" : "edges");
        DeclaredSizes.CheckNodes(file, nodes, arcs.Count);

        FieldGraph<string> graph = new(arcs.Build(nodes, weights.Columns), new IdsFromOne(nodes));
        var (positions, inDegrees) = DimacsCoordinates.Beside(file, graph, cancellation);
        string? metres = graph.EdgeColumns.Count > 0 && SaysMetres().IsMatch(file.Start) ? weights.Name : null;
        return new ArcNetwork(file, graph, arcs)
        {
            Direction = isDirected ? Direction.Forward : null,
            Positions = positions,
            InDegrees = inDegrees,

            // Weights may be times, or lengths in any unit.
            Measure = metres is not null ? (_, _) => road => road.Columns[metres]
                : inDegrees ? (_, _) => road => MapDistance.Between(positions[road.Source], positions[road.Target], inDegrees)
                : null,
        }.ToFile("DIMACS");
    }

    private static bool? IsDirected(string kind) => kind.ToLowerInvariant() switch
    {
        "sp" or "max" => true,
        "edge" or "edges" or "col" => false,
        _ => null,
    };

    private static void ReadArcs(WordLines lines, int nodes, bool isDirected, ArcList arcs, ArcWeights weights)
    {
        for (int width = isDirected ? 4 : 0; lines.Read();)
        {
            if (lines[0] is "n" or "N")
                continue;
            width = width == 0 ? Math.Clamp(lines.Count, 3, 4) : width;
            if (lines[0] is not ("a" or "A" or "e" or "E") || lines.Count != width)
            {
                throw lines.Error(
                    $"this line should be \"{(isDirected ? 'a' : 'e')} from to{(width == 4 ? " weight" : "")}\". "
                    + "Correct it, or start it with c to make it a comment.");
            }

            var (source, target) = (lines.Node(1, nodes), lines.Node(2, nodes));
            arcs.Add(source, target);
            if (width == 4)
                weights.Add(lines, 3, isLoop: source == target);
        }
    }

    [GeneratedRegex(@"\b(distance|length)s? (are )?in met(er|re)s\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SaysMetres();
}
