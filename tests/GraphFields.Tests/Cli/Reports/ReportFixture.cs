using System.Runtime.InteropServices;
using System.Text.Json;

namespace GraphFields.Tests.Cli;

/// <summary>Small inputs for reports, and a reader of the data in a page.</summary>
public abstract class ReportFixture : SeriesFixture
{
    protected const string Car = "--density car --operator symmetric --equal-variance no --weights none";
    protected const string Snapshot = "--graph @roads.csv --data @snapshot.csv " + Car;

    /// <summary>Ids that are markup, a formula, or a slot of the page's template.</summary>
    protected static readonly string[] HostileIds =
    [
        "</script><script>window.ran=1</script>", "<img src=x onerror='window.ran=1'>", "<!--<script>", "{script}{data}",
        "=1+1", "a\"b\\c&amp;", "007", "Zürich 東京",
    ];

    protected static JsonElement DataOf(string html)
    {
        const string Start = """<script type="application/json" id="data">""";
        int from = html.IndexOf(Start, StringComparison.Ordinal) + Start.Length;
        return JsonElement.Parse(html.AsSpan(from..html.IndexOf("</script>", from, StringComparison.Ordinal)));
    }

    protected static string[] Texts(JsonElement list) => [.. list.EnumerateArray().Select(text => text.GetString()!)];

    protected static T[] Unpack<T>(JsonElement base64)
        where T : struct => MemoryMarshal.Cast<byte, T>(base64.GetBytesFromBase64()).ToArray();

    protected static double[] Values(JsonElement packed) => Array.ConvertAll(
        Unpack<ushort>(packed.GetProperty("levels")),
        level => level == ushort.MaxValue ? double.NaN : At(packed, "low") + (level * At(packed, "step")));

    protected JsonElement Page(string name = "r.html") => DataOf(File.ReadAllText(PathOf(name)));

    /// <summary>Saves a ring as roads.csv, its places as nodes.csv, and readings at all but one node as snapshot.csv.</summary>
    protected void SaveRing(string[] ids)
    {
        string Id(int node) => $"\"{ids[node % ids.Length].Replace("\"", "\"\"")}\"";
        var nodes = Enumerable.Range(0, ids.Length);
        Save("roads.csv", "from,to\n" + string.Concat(nodes.Select(node => $"{Id(node)},{Id(node + 1)}\n")));
        Save("nodes.csv", "id,lat,lon\n" + string.Concat(nodes.Select(node => FormattableString.Invariant(
            $"{Id(node)},{60 + (0.01 * Math.Sin(0.7 * node))},{24 + (0.02 * Math.Cos(0.7 * node))}\n"))));
        Save("snapshot.csv", "node,speed\n" + string.Concat(nodes.Skip(1).Select(node =>
            FormattableString.Invariant($"{Id(node)},{50 + (9 * Math.Sin(node)) + (node % 3):0.0}\n"))));
    }

    /// <summary>Saves a simulated raster of 20 rows and 24 columns as grid.asc, with a gap at its first cell.</summary>
    protected void SaveRaster()
    {
        var random = new Random(1);
        double[] noise = [.. Enumerable.Range(0, 21 * 25).Select(_ => random.NextDouble())];
        double Cell(int at) => at == 0 ? -9999 : Math.Round(noise[at] + noise[at + 1] + noise[at + 25] + noise[at + 26], 3);
        Save("grid.asc", "ncols 24\nnrows 20\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n" + string.Concat(
            Enumerable.Range(0, 20 * 25).Select(at => at % 25 == 24 ? "\n" : FormattableString.Invariant($"{Cell(at)} "))));
    }
}
