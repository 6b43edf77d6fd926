using System.Globalization;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads the node and flow files beside a TNTP network. One that is faulty is left out, with a warning.</summary>
internal static class TntpCompanions
{
    /// <summary>The positions in the node file, whose lines are <c>node x y</c>.</summary>
    public static Dictionary<string, MapPoint> Positions(
        InputFile net, FieldGraph<string> graph, CancellationToken cancellation) =>
        Try(net, "node", isNeeded: false, file =>
        {
            string[] header = TntpReader.Cells(Preamble(file, cancellation).LastOrDefault("").TrimStart('~'));
            bool isLatitudeFirst = header is [_, ['Y' or 'y', ..] or ['L' or 'l', 'A' or 'a', ..], _, ..];
            Dictionary<string, MapPoint> positions = [];
            foreach (var (line, numbers) in Rows(file, cancellation))
            {
                if (numbers is not [var node, var x, var y, ..] || !CoordinateSystem.IsSound(new(x, y)))
                    throw file.Error(line, "this line should be a node's number, its x and its y.");
                if (node.ToString(CultureInfo.InvariantCulture) is var id && graph.ContainsVertex(id))
                    positions[id] = isLatitudeFirst ? new(y, x) : new(x, y);
            }

            if (positions.Count < graph.VertexCount)
                net.Warn(Invariant($"{file.Name} places only {positions.Count} of its {graph.VertexCount} nodes."));
            return positions;
        }) ?? [];

    /// <summary>The columns of the flow file, whose lines are <c>from to volume cost</c>, in the order of the links.</summary>
    public static (string Name, List<double> Values)[] Flows(
        InputFile net, List<(long From, long To)> links, bool areNeeded, CancellationToken cancellation) =>
        Try(net, "flow", areNeeded, file =>
        {
            var rows = Rows(file, cancellation).ToList();
            int width = rows.Count == 0 ? 0 : rows[0].Numbers.Length;
            foreach (var (line, _) in rows.Where(row =>
                width < 3 || row.Numbers.Length != width || !row.Numbers.All(RoadAttributes.IsWeight)))
                throw file.Error(line, "this line should be a link's two nodes and its flows, none of them negative.");

            // Parallel links take their lines in turn.
            var unused = rows.GroupBy(row => ((long)row.Numbers[0], (long)row.Numbers[1]), row => row.Numbers)
                .ToDictionary(link => link.Key, link => new Queue<double[]>(link));
            var matched = links.ConvertAll(link => unused.TryGetValue(link, out var queue) && queue.TryDequeue(out double[]? row)
                ? row
                : throw file.Error(Invariant($"the link from {link.From} to {link.To} has no line.")));
            string[] names = [.. TntpColumns.OfFlows(Preamble(file, cancellation).LastOrDefault(TntpColumns.IsHeader) ?? "")];

            // Several published files name a capacity that they do not have.
            if (names.Length != width - 2)
                names = width == 4 ? ["volume", "cost"] : ["volume"];
            return names.Select((name, i) => (name, matched.ConvertAll(row => row[i + 2]))).ToArray();
        }) ?? [];

    private static T? Try<T>(InputFile net, string kind, bool isNeeded, Func<InputFile, T> read)
        where T : class
    {
        string stem = Companions.Stem(net);
        int at = stem.LastIndexOf("net", StringComparison.OrdinalIgnoreCase);
        string Sibling(string word) => at < 0 ? $"{stem}_{word}" : stem[..at] + word + stem[(at + 3)..];
        string[] names = [.. from word in new[] { kind, kind + 's' }
                             from extension in new[] { net.Extension, ".tntp", ".txt" }
                             select Sibling(word) + extension];
        try
        {
            return Companions.Find(net, names) is { } path ? read(new InputFile(path)) : null;
        }
        catch (GraphFieldsException failure) when (!isNeeded)
        {
            net.Warn($"its {kind} file was left out. {failure.Message}");
            return null;
        }
    }

    private static IEnumerable<string> Preamble(InputFile file, CancellationToken cancellation) =>
        TntpReader.Lines(file, cancellation).Select(line => line.Text).TakeWhile(text => !TntpReader.StartsLink(text));

    private static IEnumerable<(long Line, double[] Numbers)> Rows(InputFile file, CancellationToken cancellation)
    {
        var numbers = new NumberReader('\t', WordLines.FirstLines(file));
        return TntpReader.Lines(file, cancellation).Where(line => TntpReader.StartsLink(line.Text)).Select(line => (line.Number,
            TntpReader.Cells(line.Text).Where(cell => cell != ":")
                .Select(cell => numbers.Read(cell, out double value) == CellKind.Number ? value : double.NaN).ToArray()));
    }
}
