using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>A sensor with its coordinates in the right order, and the nearest place on a road, however far that is.</summary>
internal sealed record FoundSensor(string Id, MapPoint Position, RoadPlace Place, bool IsSwapped);

/// <summary>Finds each sensor's road, with the coordinates in whichever order puts the sensors on the network.</summary>
/// <param name="list">The sensors.</param>
/// <param name="index">The roads.</param>
/// <param name="inDegrees">Whether the roads are in degrees.</param>
/// <param name="reach">The metres within which a sensor is on a road.</param>
internal sealed class SensorSearch(PointList list, RoadIndex index, bool inDegrees, double reach)
{
    public FoundSensor[] Run(CancellationToken cancellation)
    {
        FoundSensor[] Find(Func<MapPoint, MapPoint> order) => [.. list.Points.Select(sensor =>
        {
            cancellation.ThrowIfCancellationRequested();
            var position = order(sensor.Value);
            return new FoundSensor(sensor.Key, position, index.Nearest(position, reach), IsSwapped: false);
        })];

        var (usual, other) = (Find(point => point), Find(PointList.Swapped));
        if (list.Axes == Axes.Unnamed && inDegrees)
            (usual, other) = (other, usual);
        RequireSameKind(usual, other);

        // Names are overruled only by a clear majority, since on a map near the diagonal both orders find roads.
        bool turns = list.Axes == Axes.Unnamed ? Misfit(other) < Misfit(usual) : other.Count(IsNear) > 2 * usual.Count(IsNear);
        if (turns)
            (usual, other) = (other, usual);
        if (!usual.Any(IsNear) && !other.Any(IsNear))
            throw NoneNear(usual.Concat(other).MinBy(sensor => sensor.Place.Metres)!);

        string axes = inDegrees ? "latitude and longitude" : "x and y";
        int nearEitherWay = other.Where((sensor, i) => IsNear(sensor) && IsNear(usual[i])).Count();
        bool isFileSwapped = turns && list.Axes != Axes.Unnamed;
        if (isFileSwapped)
            list.File.Warn($"{axes} are swapped in the file as a whole. They were read the other way round.");
        else if (list.Axes == Axes.Unnamed && 2 * nearEitherWay > usual.Length)
            list.File.Warn($"the sensors are near roads with {axes} in either order. The nearer was taken; a header settles it.");

        // Where the other order fits many sensors that need no repair, it fits a stray one by chance.
        bool isTelling = nearEitherWay <= usual.Length / 10;
        bool IsOdd(int i) => isTelling && !IsNear(usual[i]) && IsNear(other[i]);
        FoundSensor[] found =
            [.. usual.Select((sensor, i) => (IsOdd(i) ? other[i] : sensor) with { IsSwapped = IsOdd(i) != isFileSwapped })];
        if (found.Where((_, i) => IsOdd(i)).Select(sensor => sensor.Id).ToList() is [_, ..] odd)
            list.File.Warn($"{list.Some(odd.Count)} had {axes} swapped, which was put right: {PointList.Listed(odd)}.");
        WarnOfFar(found);
        return found;
    }

    private static string Distance(double metres) =>
        !double.IsFinite(metres) ? "off the map"
        : metres < 10_000 ? Invariant($"{metres:0.#} m")
        : Invariant($"{metres / 1000:0} km");

    private bool IsNear(FoundSensor sensor) => sensor.Place.Metres <= reach;

    private double Misfit(FoundSensor[] sensors) => sensors.Sum(sensor => Math.Min(sensor.Place.Metres, 2 * reach));

    private void WarnOfFar(FoundSensor[] found)
    {
        var far = found.Where(sensor => !IsNear(sensor)).ToDictionary(sensor => sensor.Id, sensor => sensor.Place.Metres);
        if (far.Count > 0)
        {
            list.File.Warn(
                Invariant($"left out {list.Some(far.Count)} too far from any road (over {reach} m): ")
                + $"{PointList.Listed(far.Keys, id => $" ({Distance(far[id])})")}. "
                + "Correct the coordinates, or raise --max-snap.");
        }
    }

    private void RequireSameKind(FoundSensor[] usual, FoundSensor[] other)
    {
        int fitting = usual.Zip(other)
            .Count(orders => MapDistance.FitsDegrees(orders.First.Position) || MapDistance.FitsDegrees(orders.Second.Position));
        if (inDegrees && fitting == 0)
        {
            throw list.File.Error(
                "the sensors' coordinates are projected, and the network is in degrees. Give their latitudes and longitudes.");
        }

        // A projected map may begin at 0, where any point in degrees would be near a corner of it.
        bool isMapSmall = MapDistance.FitsDegrees(new(index.Bounds.MaxX, index.Bounds.MaxY));
        if (!inDegrees && fitting == usual.Length
            && ((list.Axes == Axes.Degrees && !isMapSmall) || (!usual.Any(IsNear) && !other.Any(IsNear) && !isMapSmall)))
        {
            throw list.File.Error(
                Invariant($"the sensors are in degrees, and the network is projected: its x runs from {index.Bounds.MinX:0} to ")
                + Invariant($"{index.Bounds.MaxX:0}. Give the sensors' x and y in that projection, or the network in degrees."));
        }
    }

    private GraphFieldsException NoneNear(FoundSensor nearest) => list.File.Error(
        Invariant($"no sensor is within {reach} m of a road, with its coordinates in either order. The nearest is ")
        + $"{InputFile.Quote(nearest.Id)} ({Distance(nearest.Place.Metres)}). Check that both files cover the same area in the "
        + "same coordinates, and that longitudes in the west are negative; or raise --max-snap.");
}
