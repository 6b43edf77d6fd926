using System.Text.RegularExpressions;

namespace GraphFields.IO;

/// <summary>Reads what networkx's write_edgelist writes by default: two ids and a dictionary of the edge's attributes.</summary>
internal static partial class NetworkxReader
{
    private static readonly NumberReader Numbers = new(',', []);

    public static bool Recognises(InputFile file) => Lines(file).Take(1).Any(line => EdgePattern().IsMatch(line.Text));

    public static GraphFile Read(InputFile file, string? weightColumn, CancellationToken cancellation)
    {
        var ids = new IdList();
        List<(int Source, int Target, long Line)> arcs = [];
        OrderedDictionary<string, List<double>> columns = [];
        var oneWay = new TextColumn("oneway", position: 2);
        foreach (var (line, text) in Lines(file))
        {
            cancellation.ThrowIfCancellationRequested();
            if (EdgePattern().Match(text) is not { Success: true, Groups: var parts })
                throw file.Error(line, "this is not two ids and their attributes, as in 0 1 {'weight': 2.0}. Correct the row.");
            foreach (Match attribute in AttributePattern().Matches(parts["attributes"].Value))
            {
                string name = attribute.Groups["name"].Value;
                name = name.Equals(weightColumn, StringComparison.OrdinalIgnoreCase) ? weightColumn : name;
                if (!columns.TryGetValue(name, out var values))
                    columns[name] = values = [];
                Pad(values, arcs.Count + 1);
                Numbers.Read(attribute.Groups["value"].ValueSpan, out double value);
                values[^1] = value;
            }

            oneWay.Add(OneWayPattern().Match(text).Groups["value"].ValueSpan);
            arcs.Add((ids.Add(parts["from"].ValueSpan), ids.Add(parts["to"].ValueSpan), line));
        }

        var kept = columns.Where(column => CanWeight(file, arcs, column.Key, column.Value, column.Key == weightColumn)).ToList();
        var list = new ArcList();
        arcs.ForEach(arc => list.Add(arc.Source, arc.Target));
        var graph = ids.Name(list.Build(ids.Count, [.. kept.Select(column => (column.Key, column.Value))]));
        return new ArcNetwork(file, graph, list) { OneWay = oneWay.IsBlank ? null : oneWay }.ToFile("edge list");
    }

    private static bool CanWeight(
        InputFile file, List<(int Source, int Target, long Line)> arcs, string name, List<double> values, bool isRequired)
    {
        if (!isRequired && (ColumnNames.IsLabel(name) || LinkNames.IsOneWay(name)))
            return false;
        Pad(values, arcs.Count);
        foreach (var (arc, value) in arcs.Zip(values).Where(pair => pair.First.Source != pair.First.Target))
        {
            if (EdgeListReader.WeightFault(double.IsNaN(value) ? CellKind.Gap : CellKind.Number, value) is not { } fault)
                continue;
            if (isRequired)
                throw file.Error(arc.Line, $"{name} {fault} Correct it, or pass --weights none.");
            file.Warn(arc.Line, $"{name} {fault} The attribute was left out.");
            return false;
        }

        return true;
    }

    private static void Pad(List<double> values, int count) =>
        values.AddRange(Enumerable.Repeat(double.NaN, count - values.Count));

    private static IEnumerable<(long Line, string Text)> Lines(InputFile file)
    {
        using var reader = file.OpenText();
        for (long line = 1; reader.ReadLine() is { } text; line++)
        {
            if (text.Trim() is [not '#', ..] trimmed)
                yield return (line, trimmed);
        }
    }

    [GeneratedRegex(@"^(?<from>[^\s,;]+)[\s,;]+(?<to>[^\s,;]+)[\s,;]+\{(?<attributes>('.*)?)\}$", RegexOptions.ExplicitCapture)]
    private static partial Regex EdgePattern();

    [GeneratedRegex(@"'oneway': *'?(?<value>[\w.-]+)", RegexOptions.ExplicitCapture)]
    private static partial Regex OneWayPattern();

    // NumPy's numbers are written as np.float64(2.0).
    [GeneratedRegex(@"'(?<name>[^']+)': *(np\.\w+\()?(?<value>-?(\d[\d.e+-]*|inf|nan))\)?(,|$)", RegexOptions.ExplicitCapture)]
    private static partial Regex AttributePattern();
}
