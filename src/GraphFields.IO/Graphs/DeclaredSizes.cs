using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Checks the sizes that a header declares, before anything is allocated for them.</summary>
internal static class DeclaredSizes
{
    /// <summary>A vertex's id, and its entry in the index of ids.</summary>
    private const double BytesPerNode = 120;

    /// <summary>More nodes than this beyond the reach of the links are a fault in the header, rather than islands.</summary>
    private const long MaxIslands = 1_000_000;

    /// <summary>Reads a header's number of nodes.</summary>
    public static int Nodes(WordLines lines, int word) => Count(lines, word, 1, Topology.MaxVertices, "vertices");

    /// <summary>Reads a header's number of links.</summary>
    public static int Links(WordLines lines, int word) => Count(lines, word, 0, Topology.MaxEdges, "edges");

    /// <summary>Call once the links are read, and before the nodes are made.</summary>
    public static void CheckNodes(InputFile file, int nodes, long links)
    {
        if (nodes - (2 * links) > MaxIslands)
        {
            throw file.Error(Invariant($"the header declares {nodes:N0} nodes for {links:N0} links, ")
                + Invariant($"and at most {MaxIslands:N0} may have none. Correct the header."));
        }

        MemoryBudget.Require(BytesPerNode * nodes, Invariant($"{file.Name}: a graph of {nodes:N0} nodes"), "Use a part of it.");
    }

    public static void CheckLinks(InputFile file, long declared, long found, string things)
    {
        string counts = Invariant($"the header declares {declared} {things}, and the file has {found}.");
        if (found < declared)
            throw file.Error($"{counts} It may be cut short, or its header wrong.");
        if (found > declared)
            file.Warn($"{counts} All were read.");
    }

    private static int Count(WordLines lines, int word, int least, int limit, string things)
    {
        double count = lines.Whole(word);
        if (!(count >= least))
            throw lines.Error(
                Invariant($"the number of {things} must be whole and at least {least}, and is {InputFile.Quote(lines[word])}."));
        return count <= limit
            ? (int)count
            : throw lines.Error(Invariant($"the header declares {count:N0} {things}, and a graph may have at most {limit:N0}."));
    }
}
