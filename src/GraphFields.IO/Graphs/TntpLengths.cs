using System.Text.RegularExpressions;

namespace GraphFields.IO;

/// <summary>Finds the unit of a TNTP network's lengths, which the format leaves open.</summary>
internal static partial class TntpLengths
{
    private static readonly string[] Units = ["miles", "kilometres", "metres", "feet"];

    /// <summary>The metres in the unit that a line gives, as in <c>Length (ft)</c>; or null.</summary>
    public static double? StatedUnit(string line) => Unit().Matches(line.ToLowerInvariant())
        .Select(match => LengthUnits.Metres(match.Groups["unit"].Value)).FirstOrDefault(metres => metres is not null);

    /// <summary>Several published networks have small planar coordinates, which as degrees would lie at sea.</summary>
    public static bool AreDegrees(IReadOnlyCollection<MapPoint> points) =>
        CoordinateSystem.SuggestDegrees(points) && points.All(point => Math.Abs(point.X) + Math.Abs(point.Y) > 5);

    /// <summary>Each road's metres.</summary>
    public static Func<Road, double> Measure(
        Road[] roads, double? stated, Dictionary<string, MapPoint> positions, Action<string> warn)
    {
        if (LinkNames.FindLength(roads[0].Columns.Keys) is not var (column, _))
            return _ => double.NaN;
        if (stated is not { } metres)
        {
            string? fitting = FromPositions(roads, column, positions);
            string unit = fitting ?? (Median(roads.Select(road => road.Columns[column])) < 30 ? "miles" : "metres");
            warn($"the header gives no unit for the lengths, and they were taken as {unit}"
                + $"{(fitting is null ? "" : ", which fits the nodes' positions")}. "
                + "To settle it, name the column as in \"length (km)\".");
            metres = LengthUnits.Metres(unit)!.Value;
        }

        return road => metres * road.Columns[column];
    }

    /// <summary>The one unit in which links are about as long as the straight lines between their ends; or null.</summary>
    private static string? FromPositions(Road[] roads, string column, Dictionary<string, MapPoint> positions)
    {
        bool inDegrees = AreDegrees(positions.Values);
        double ratio = Median(
            from road in roads
            where road.Columns[column] > 0 && positions.ContainsKey(road.Source) && positions.ContainsKey(road.Target)
            select MapDistance.Between(positions[road.Source], positions[road.Target], inDegrees) / road.Columns[column]);
        double[] mapUnits = inDegrees ? [1] : [1, LengthUnits.Foot];
        return Array.FindAll(Units, unit => mapUnits.Any(map => ratio * map / LengthUnits.Metres(unit) is > 0.75 and < 1.15))
            is [var only] ? only : null;
    }

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : double.NaN;

    [GeneratedRegex(@"(length|distance)s?[\s_(\[:>]*(units?[\s:>]*|in\s)?(?<unit>[a-z]+)", RegexOptions.ExplicitCapture)]
    private static partial Regex Unit();
}
