using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>As much of a coordinate system as it takes to measure lengths in metres.</summary>
/// <param name="InDegrees">Whether coordinates are longitudes and latitudes.</param>
/// <param name="MetresPerUnit">The unit of planar coordinates.</param>
/// <param name="IsMercator">Whether they are Web Mercator's, which stretches lengths away from the equator.</param>
internal sealed record CoordinateSystem(bool InDegrees = false, double MetresPerUnit = 1, bool IsMercator = false)
{
    private const double MercatorRadius = 6_378_137;

    public static CoordinateSystem Degrees { get; } = new(InDegrees: true);

    public static CoordinateSystem Metres { get; } = new();

    public static CoordinateSystem WebMercator { get; } = new(IsMercator: true);

    /// <summary>Whether a point could be a longitude and a latitude. Some files count longitudes from 0 to 360.</summary>
    public static bool FitsDegrees(MapPoint point) => point is { X: >= -180.001 and <= 360, Y: >= -90 and <= 90 };

    /// <summary>Whether points of an unknown system look like degrees. Whole numbers are those of a drawing or a grid.</summary>
    public static bool SuggestDegrees(IEnumerable<MapPoint> points) =>
        points.All(MapDistance.FitsDegrees) && !points.All(point => double.IsInteger(point.X) && double.IsInteger(point.Y));

    /// <summary>Whether a point is finite, and small enough that lengths are too.</summary>
    public static bool IsSound(MapPoint point) => Math.Abs(point.X) < 1e12 && Math.Abs(point.Y) < 1e12;

    /// <summary>The system that a file states, unless its numbers contradict it; else the one that they suggest.</summary>
    /// <param name="stated">The stated system, or null.</param>
    /// <param name="points">All the file's points.</param>
    /// <param name="silence">Why none is stated, as the start of a sentence.</param>
    /// <param name="warn">Is told what was assumed.</param>
    public static CoordinateSystem Settle(
        CoordinateSystem? stated, IEnumerable<MapPoint> points, string silence, Action<string> warn)
    {
        if (stated is { InDegrees: false } || (stated is not null && points.All(FitsDegrees)))
            return stated;
        if (stated is not null)
        {
            var stray = points.First(point => !FitsDegrees(point));
            silence = Invariant($"the coordinates should be a longitude and a latitude, but one pair is {stray.X}, {stray.Y}");
        }

        var (guess, words) = Guess(points);
        warn($"{silence}, so the coordinates were taken as {words}.");
        return guess;
    }

    /// <summary>Metres between two points.</summary>
    public double Distance(MapPoint from, MapPoint to) => IsMercator
        ? MapDistance.Between(Unproject(from), Unproject(to), inDegrees: true)
        : MetresPerUnit * MapDistance.Between(from, to, InDegrees);

    /// <summary>Metres along a line.</summary>
    public double Length(ReadOnlySpan<MapPoint> line)
    {
        double length = 0;
        for (int i = 1; i < line.Length; i++)
            length += Distance(line[i - 1], line[i]);
        return length;
    }

    private static (CoordinateSystem System, string Words) Guess(IEnumerable<MapPoint> points)
    {
        if (SuggestDegrees(points))
            return (Degrees, "degrees of longitude and latitude");

        // National and state grids keep their eastings near or above zero. Web Mercator puts the Americas far below it.
        return points.All(point => point.X is > -20_037_509 and < -3_800_000)
            ? (WebMercator, "Web Mercator's")
            : (Metres, "metres on a plane. If they are feet, lengths are 3.28 times too long");
    }

    private static MapPoint Unproject(MapPoint point) => new(
        double.RadiansToDegrees(point.X / MercatorRadius),
        double.RadiansToDegrees(Math.Atan(Math.Sinh(point.Y / MercatorRadius))));
}
