using System.Globalization;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>What a TNTP network file says above its first link.</summary>
/// <param name="Nodes">The declared number of nodes.</param>
/// <param name="Links">The declared number of links.</param>
/// <param name="Header">The line that names the columns, if there is one.</param>
/// <param name="MetresPerLength">The unit of the lengths, if a header or a remark states it.</param>
internal sealed record TntpPreamble(int Nodes, int Links, string? Header, double? MetresPerLength)
{
    private const string NodesTag = "NUMBER OF NODES", LinksTag = "NUMBER OF LINKS";

    /// <summary>Reads the lines above the first link, and refuses the other kinds of TNTP file.</summary>
    public static TntpPreamble Read(InputFile file, IEnumerable<(long Number, string Text)> lines)
    {
        Dictionary<string, (long Line, string Value)> tags = [];
        string? header = null;
        double? unit = null;
        foreach (var (number, text) in lines)
        {
            unit = TntpLengths.StatedUnit(text) ?? unit;
            if (text[0] == '<' && text.IndexOf('>', StringComparison.Ordinal) is > 0 and int end)
                tags[string.Join(' ', TntpReader.Cells(text[1..end])).ToUpperInvariant()] = (number, text[(end + 1)..]);
            else if (TntpColumns.IsHeader(text))
                header = text.Split(';')[0];
            else if (text.StartsWith("Origin", StringComparison.OrdinalIgnoreCase))
                throw NotANetwork(file, "this is a TNTP trips file, which has no links.");
            else if (tags.Count == 0 && TntpReader.Cells(text.ToUpperInvariant()) is [_, "X", "Y", ..])
                throw NotANetwork(file, "this is a TNTP node file, which has no links.");
        }

        if (header is null && tags.TryGetValue("ORIGINAL HEADER", out var original) && TntpColumns.IsHeader(original.Value))
            header = original.Value.Split(';')[0];
        if (header is not null && TntpColumns.IsOfFlows(header))
            throw NotANetwork(file, "this is a TNTP flow file.");
        return new(
            Declared(NodesTag, "vertices", Topology.MaxVertices), Declared(LinksTag, "edges", Topology.MaxEdges), header, unit);

        int Declared(string tag, string things, int limit)
        {
            if (!tags.TryGetValue(tag, out var found))
                throw NotANetwork(file, $"there is no line <{tag}>, so this is not a TNTP network file, or it is cut short.");
            string cell = TntpReader.Cells(found.Value).FirstOrDefault("");
            if (!double.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out double count) || !(count >= 1))
                throw file.Error(found.Line, $"<{tag}> must be a whole number of at least 1, and is {InputFile.Quote(cell)}.");
            return count <= limit
                ? (int)count
                : throw file.Error(
                    found.Line, Invariant($"<{tag}> is {count:N0}, and a graph may have at most {limit:N0} {things}."));
        }
    }

    private static GraphFieldsException NotANetwork(InputFile file, string cause) =>
        file.Error(
            $"{cause} Pass the network file, whose name ends in _net.tntp: the node and flow files beside it are read with it.");
}
