using System.Globalization;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>The keys and values that open an ESRI ASCII grid, in any order and letter case.</summary>
internal sealed class AsciiGridHeader(InputFile file)
{
    private static readonly string[] Keys =
        ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    private static readonly char[] Blanks = [' ', '\t', '\r', '\n', '\u00a0', '\ufeff'];

    private readonly Dictionary<string, (string Text, long Line)> entries = [];

    /// <summary>The gap's code as the file spells it, which may be a word.</summary>
    public string NoData => entries.TryGetValue("nodata_value", out var entry) ? entry.Text : "-9999";

    public static bool Begins(InputFile file)
    {
        string[] words = file.Start.Split(Blanks, StringSplitOptions.RemoveEmptyEntries);
        return words.Length > 1 && words.Take(40).Select(Key).ToList() is var keys
            && (keys[0] is "ncols" or "nrows" || (keys.Contains("ncols") && keys.Contains("nrows")));
    }

    /// <summary>The usual spelling of a key; null if the word is none.</summary>
    public static string? Key(string word) => word.ToLowerInvariant() switch
    {
        "nodata" or "nodatavalue" => "nodata_value",
        "xllcentre" => "xllcenter",
        "yllcentre" => "yllcenter",
        var key => Keys.Contains(key) ? key : null,
    };

    /// <summary>A number with a decimal point or comma; NaN for anything else.</summary>
    public static double Number(string text) =>
        double.TryParse(text.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture,
            out double value) ? value : double.NaN;

    public void Add(string key, string value, long line)
    {
        if (!entries.TryAdd(key, (value, line)))
            throw file.Error(line, $"the header gives {key} twice. Remove one.");
    }

    public Raster ToRaster()
    {
        double rows = Side("nrows"), columns = Side("ncols");
        if (rows * columns > Topology.MaxVertices)
        {
            throw file.Error(
                Invariant($"a raster may have at most {Topology.MaxVertices:N0} cells, and this one declares {rows}x{columns}. ")
                + "Use a part of it.");
        }

        if (rows * columns > file.Length)
        {
            throw file.Error(
                Invariant($"the header declares {rows}x{columns} cells, which {file.Length} bytes cannot hold. ")
                + "Correct nrows and ncols, or get the whole file.");
        }

        double? size = Size("cellsize");
        var (x, y) = (Finite("xllcenter"), Finite("yllcenter"));
        var place = new Georeference(
            x ?? Finite("xllcorner") ?? 0, y ?? Finite("yllcorner") ?? 0, Size("dx") ?? size ?? 1, Size("dy") ?? size ?? 1,
            x is not null, y is not null);
        bool isPlaced = entries.Keys.Any(key => key is not ("ncols" or "nrows" or "nodata_value"));
        return new((int)rows, (int)columns, isPlaced ? place with { NoData = Number(NoData) } : null);
    }

    private double Side(string key) => Value(key, "a whole number from 1", side => side >= 1 && double.IsInteger(side))
        ?? throw file.Error($"an ESRI ASCII grid's header needs {key}, and this one has none. Add it above the cells.");

    private double? Size(string key) => Value(key, "a number above 0", size => size > 0 && double.IsFinite(size));

    private double? Finite(string key) => Value(key, "a finite number", double.IsFinite);

    private double? Value(string key, string rule, Func<double, bool> obeys) =>
        !entries.TryGetValue(key, out var entry) ? null
        : obeys(Number(entry.Text)) ? Number(entry.Text)
        : throw file.Error(entry.Line, $"{key} must be {rule}, and it is {InputFile.Quote(entry.Text)}. Correct it.");
}
