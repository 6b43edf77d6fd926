using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphFields.IO;

/// <summary>Reads the coordinate files of DIMACS, with lines <c>v id x y</c>, and of TNTP, with lines <c>id x y ;</c>.</summary>
internal static partial class SpacedPoints
{
    /// <summary>The DIMACS road networks are in millionths of a degree.</summary>
    private const double Million = 1e6;

    public static bool Recognises(InputFile file) => DimacsLine().IsMatch(file.Start) || TntpLine().IsMatch(file.Start);

    public static void Read(PointList list, CancellationToken cancellation)
    {
        bool isDimacs = DimacsLine().IsMatch(list.File.Start);
        List<(long Line, string Id, MapPoint Point)> rows = [];
        using var text = list.File.OpenText();
        for (long line = 1; text.ReadLine() is { } content; line++)
        {
            cancellation.ThrowIfCancellationRequested();
            string[] cells = content.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);
            if (cells is [] || (isDimacs ? cells[0] is ['c' or 'p', ..] : cells[0] is ['~' or '<', ..]))
                continue;
            cells = !isDimacs ? cells : cells[0] == "v" ? cells[1..] : [];
            if (cells is [var id, var first, var second, ..] && (Number(first), Number(second)) is (double x, double y))
            {
                rows.Add((line, id, new(x, y)));
            }
            else if (isDimacs || rows.Count > 0 || cells.Any(cell => Number(cell) is not null))
            {
                throw list.File.Error(
                    line,
                    $"{InputFile.Quote(content)} is not of the form {(isDimacs ? "v " : "")}id x y. Correct it, or remove it.");
            }
        }

        static MapPoint Scaled(MapPoint point) => new(point.X / Million, point.Y / Million);
        bool isScaled = isDimacs && rows.TrueForAll(row => MapDistance.FitsDegrees(Scaled(row.Point)))
            && rows.Exists(row => Math.Abs(row.Point.Y) > Million);
        list.Axes = isScaled ? Axes.Degrees : Axes.Named;
        foreach (var (line, id, point) in rows)
            list.Add(id, isScaled ? Scaled(point) : point, cause => list.File.Error(line, cause));
    }

    private static double? Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    [GeneratedRegex(@"^(p aux sp co |v[ \t]+\d+[ \t]+-?[\d.]+[ \t]+-?\d)", RegexOptions.Multiline)]
    private static partial Regex DimacsLine();

    [GeneratedRegex(@"\A[\s~]*node[ \t]+x[ \t]+y[ \t]*;|^<END OF METADATA>", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex TntpLine();
}
