using System.Globalization;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Reads the network files of Transportation Networks for Research. Lines <c>&lt;TAG&gt; value</c> declare the sizes, and
/// <c>~</c> starts a comment. Then each link has a line: its two nodes, its numbers, and usually a semicolon.
/// </summary>
internal sealed class TntpReader
{
    private readonly InputFile file;
    private readonly NumberReader numbers;
    private readonly int width;
    private readonly List<Column> columns;
    private readonly List<(long From, long To)> links = [];

    private TntpReader(InputFile file, string? header, List<string[]> sample, string? weightColumn)
    {
        this.file = file;
        numbers = new('\t', sample);
        width = Math.Max(2, sample.CountBy(row => row.Length).MaxBy(length => (length.Value, length.Key)).Key);
        string[]? named = header is null ? null : TntpColumns.FromHeader(header, width);
        if (header is not null && named is null)
            file.Warn(Invariant($"the header does not name the links' {width} columns, so the standard order was assumed."));
        string[] names = (named ?? TntpColumns.InStandardOrder(width))[2..];
        int required = weightColumn is null ? -1 : ColumnNames.Find(names, weightColumn);
        columns = [.. names.Select((name, i) => new Column(i + 2, i == required ? weightColumn! : name, i == required, []))
            .Where(column => column.IsRequired || !LinkNames.IsCode(column.Name))];
    }

    public static bool Recognises(InputFile file) =>
        file.Extension == ".tntp"
        || file.Start.Split('\r', '\n')
            .Any(line => line.TrimStart().StartsWith("<NUMBER OF ", StringComparison.OrdinalIgnoreCase));

    public static GraphFile Read(InputFile file, string? weightColumn, CancellationToken cancellation)
    {
        var lines = Lines(file, cancellation);
        var declared = TntpPreamble.Read(file, lines.TakeWhile(line => !StartsLink(line.Text)));

        var rows = lines.SkipWhile(line => !StartsLink(line.Text)).Where(line => line.Text[0] is not ('~' or '#' or '`'));
        List<string[]> sample = [.. rows.Take(200).Select(row => Cells(row.Text))];
        if (sample.Count == 0)
            throw CutShort(file, declared, 0);
        var reader = new TntpReader(file, declared.Header, sample, weightColumn);
        reader.ReadLinks(rows, declared);
        DeclaredSizes.CheckNodes(file, declared.Nodes, reader.links.Count);
        reader.AddFlows(weightColumn, cancellation);
        var (graph, arcs) = reader.Build(declared.Nodes);
        var positions = TntpCompanions.Positions(file, graph, cancellation);
        return new ArcNetwork(file, graph, arcs)
        {
            Positions = positions,
            InDegrees = TntpLengths.AreDegrees(positions.Values),
            Measure = (roads, warn) => TntpLengths.Measure(roads, declared.MetresPerLength, positions, warn),
        }.ToFile("TNTP network");
    }

    /// <summary>The words of a line, up to its semicolon or comment.</summary>
    public static string[] Cells(string line) => Body(line).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static string Body(string line) => line.AsSpan().IndexOfAny(';', '~') is >= 0 and int end ? line[..end] : line;

    public static bool StartsLink(string line) => char.IsAsciiDigit(line[0]);

    private static GraphFieldsException CutShort(InputFile file, TntpPreamble declared, int found) => file.Error(
        Invariant($"the header declares {declared.Links} links, and the file has {found}. ")
        + "It may be cut short, or its header wrong.");

    /// <summary>The lines that are not blank, trimmed. Each enumeration reads the file anew.</summary>
    public static IEnumerable<(long Number, string Text)> Lines(InputFile file, CancellationToken cancellation)
    {
        using var reader = file.OpenText();
        for (long number = 1; reader.ReadLine() is { } line; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (line.AsSpan().Trim("\0\u001a\ufeff").Trim() is { IsEmpty: false } text and not ";")
                yield return (number, text.ToString());
        }
    }

    private void ReadLinks(IEnumerable<(long Number, string Text)> rows, TntpPreamble declared)
    {
        long lastLine = 0, endedRows = 0;
        bool lastIsEnded = false;
        foreach (var (line, text) in rows)
        {
            // Only tabs can show an empty cell.
            string[] cells = Cells(text);
            if (cells.Length < width && Body(text).Split('\t', StringSplitOptions.TrimEntries) is var tabbed
                && tabbed.Length >= width && tabbed.Skip(width).All(cell => cell.Length == 0))
                cells = tabbed[..width];
            if (cells.Length != width)
            {
                throw file.Error(line, Invariant($"a link needs {width} entries here, and this line has {cells.Length}. ")
                    + (cells.Length < width ? "The file may be cut short." : "Put each link on a line of its own."));
            }

            links.Add((Node(cells[0], line), Node(cells[1], line)));
            for (int i = 0; i < columns.Count; i++)
            {
                if (!TryAdd(columns[i], cells[columns[i].Position], line))
                    columns.RemoveAt(i--);
            }

            (lastLine, lastIsEnded) = (line, text.Contains(';', StringComparison.Ordinal));
            endedRows += lastIsEnded ? 1 : 0;
        }

        if (links.Count < declared.Links)
            throw CutShort(file, declared, links.Count);
        if (!lastIsEnded && endedRows > 0 && endedRows == links.Count - 1)
            throw file.Error(lastLine, "only this last link has no semicolon, so it may be cut short. If it is whole, add one.");
        if (links.Count > declared.Links)
            file.Warn(Invariant($"the header declares {declared.Links} links, and the file has {links.Count}. All were read."));
    }

    private long Node(string cell, long line) =>
        numbers.Read(cell, out double value) == CellKind.Number && value is >= 0 and < 9e15 && double.IsInteger(value)
            ? (long)value
            : throw file.Error(line, $"a link starts with two node numbers, and {InputFile.Quote(cell)} is not one.");

    private bool TryAdd(Column column, string cell, long line)
    {
        var kind = numbers.Read(cell, out double value);
        column.Values.Add(value);
        if (links[^1].From == links[^1].To || EdgeListReader.WeightFault(kind, value) is not { } fault)
            return true;
        string cause = $"{column.Name} {InputFile.Quote(cell)} {fault}";
        if (column.IsRequired)
            throw file.Error(line, $"{cause} Correct it, or pass --weights none.");
        file.Warn(line, $"{cause} The column was left out.");
        return false;
    }

    private void AddFlows(string? weightColumn, CancellationToken cancellation)
    {
        bool areNeeded = weightColumn is not null && !columns.Exists(column => column.IsRequired);
        foreach (var (name, values) in TntpCompanions.Flows(file, links, areNeeded, cancellation))
        {
            if (!columns.Exists(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
                columns.Add(
                    new(-1, name.Equals(weightColumn, StringComparison.OrdinalIgnoreCase) ? weightColumn : name, false, values));
        }
    }

    /// <summary>The nodes are 1 to the declared number, linked or not, unless the links show another numbering.</summary>
    private (FieldGraph<string> Graph, ArcList Arcs) Build(int declaredNodes)
    {
        long[] nodes = [.. links.Select(link => link.From).Concat(links.Select(link => link.To)).Distinct().Order()];
        if (nodes[0] >= 1 && nodes[^1] <= declaredNodes)
            nodes = [.. Enumerable.Range(1, declaredNodes).Select(node => (long)node)];
        else if (nodes.Length != declaredNodes)
            file.Warn(Invariant($"the header declares {declaredNodes} nodes, and the links name {nodes.Length}."));
        var ids = new IdList();
        foreach (long node in nodes)
            ids.Add(node.ToString(CultureInfo.InvariantCulture));

        var arcs = new ArcList();
        foreach (var (from, to) in links)
            arcs.Add(Array.BinarySearch(nodes, from), Array.BinarySearch(nodes, to));
        return (ids.Name(arcs.Build(ids.Count, [.. columns.Select(column => (column.Name, column.Values))])), arcs);
    }

    private sealed record Column(int Position, string Name, bool IsRequired, List<double> Values);
}
