using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Decides whether a node file is in degrees, and which of its coordinates is the longitude.</summary>
internal static class NodeAxes
{
    private const int SampleRoads = 2000;

    public static (Dictionary<string, MapPoint> Positions, bool InDegrees) Settle(PointList list, RoadNetwork network)
    {
        Dictionary<string, MapPoint> given = new(list.Points, StringComparer.Ordinal);
        var swapped = given.ToDictionary(node => node.Key, node => PointList.Swapped(node.Value), StringComparer.Ordinal);
        bool fits = given.Values.All(MapDistance.FitsDegrees), fitsSwapped = swapped.Values.All(MapDistance.FitsDegrees);
        if (list.Axes == Axes.Degrees && !fits && !fitsSwapped)
        {
            throw list.File.Error(
                $"{PointList.Listed([.. given.Where(node => !MapDistance.FitsDegrees(node.Value)).Select(node => node.Key)])} "
                + "must have a latitude within 90 degrees and a longitude within 180. "
                + "Correct that, or name the columns x and y.");
        }

        var roads = Sample(network, given);
        if (list.Axes != Axes.Degrees && !((fits || fitsSwapped) && SeemDegrees(list, roads, fits ? given : swapped)))
            return (given, false);
        if (!fits && list.Axes != Axes.Unnamed)
            list.File.Warn("latitude and longitude are swapped in the whole file. They were read the other way round.");
        if (!fits || !fitsSwapped || list.Axes != Axes.Unnamed)
            return (fits ? given : swapped, true);

        // Read the wrong way round, the map is stretched, and its distances stop being in proportion to the lengths.
        double spread = Misfits(roads, given, true).InterquartileRange();
        double rival = Misfits(roads, swapped, true).InterquartileRange();
        bool isLatitudeFirst = rival < spread;
        list.File.Warn($"the columns have no names, and were read as {(isLatitudeFirst ? "id,lat,lon" : "id,lon,lat")}. "
            + "If that is wrong, add a header.");
        return (isLatitudeFirst ? swapped : given, true);
    }

    /// <summary>Warns if the roads' lengths are out of all proportion to the distances between positions in degrees.</summary>
    public static void CheckLengths(PointList list, RoadNetwork network, Dictionary<string, MapPoint> positions)
    {
        if (Math.Exp(Misfits(Sample(network, positions), positions, true).Median()) is (< 0.5 or > 3) and double ratio)
        {
            list.File.Warn(
                Invariant($"the roads' lengths, taken as metres, are about {ratio:G2} times the distances between their ends. ")
                + "If they have another unit, name their column length_km, length_mi or length_ft.");
        }
    }

    private static Road[] Sample(RoadNetwork network, Dictionary<string, MapPoint> positions) =>
        [.. network.Roads.Where(road => positions.ContainsKey(road.Source) && positions.ContainsKey(road.Target)
            && positions[road.Source] != positions[road.Target]).Take(SampleRoads)];

    private static bool SeemDegrees(PointList list, Road[] roads, Dictionary<string, MapPoint> positions)
    {
        // A planar unit is a metre or so, and a degree 100 km. Lengths in another unit, or a mere drawing, fit neither.
        double asDegrees = Math.Abs(Misfits(roads, positions, true).Median());
        double asPlanar = Math.Abs(Misfits(roads, positions, false).Median());
        if (Math.Min(asDegrees, asPlanar) < 1)
            return asDegrees < asPlanar;
        double step = roads.Select(road => MapDistance.Between(positions[road.Source], positions[road.Target], false)).Median();
        bool inDegrees = step < 0.5;
        list.File.Warn(inDegrees
            ? "the coordinates were taken for degrees. Name the columns lon and lat to say so; if they are planar, give metres."
            : "the coordinates were taken for planar ones, in metres. If they are degrees, name the columns lon and lat.");
        return inDegrees;
    }

    /// <summary>The logarithm of each known length over the distance between the road's ends.</summary>
    private static double[] Misfits(Road[] roads, Dictionary<string, MapPoint> positions, bool inDegrees) =>
        [.. roads.Select(road => road.Length / MapDistance.Between(positions[road.Source], positions[road.Target], inDegrees))
            .Select(ratio => Math.Log(ratio)).Where(double.IsFinite)];
}
