using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace GraphFields.IO;

/// <summary>The place on a road that is nearest to some point.</summary>
/// <param name="Road">The road's position in the network.</param>
/// <param name="Share">How far along the road it is, from 0 to 1.</param>
/// <param name="Metres">Its distance from the point.</param>
internal readonly record struct RoadPlace(int Road, double Share, double Metres);

/// <summary>Finds the road nearest to a point, in metres, through an R-tree of the roads' boxes.</summary>
internal sealed class RoadIndex : IItemDistance<Envelope, int>
{
    private static readonly double[] UnitsInMetres = [1, 0.3048, 1000, 1609.344];

    private readonly RoadNetwork network;
    private readonly STRtree<int> tree = new();
    private readonly Dictionary<int, Course> courses = [];

    /// <param name="network">The network.</param>
    /// <param name="isOpen">Whether a road, by its position, may be found.</param>
    /// <param name="cancellation">Stops the work.</param>
    public RoadIndex(RoadNetwork network, Func<int, bool> isOpen, CancellationToken cancellation)
    {
        this.network = network;
        foreach (var (i, road) in network.Roads.Index().Where(road => isOpen(road.Index)))
        {
            cancellation.ThrowIfCancellationRequested();
            var box = new Envelope();
            foreach (var point in network.Course(road))
                box.ExpandToInclude(point.X, point.Y);
            Bounds.ExpandToInclude(box);
            if (!box.IsNull)
                tree.Insert(box, i);
        }

        MetresPerUnit = network.InDegrees ? 1 : PlanarUnit(network);
    }

    /// <summary>The box round all the roads, which is null if none has a course.</summary>
    public Envelope Bounds { get; } = new();

    /// <summary>The metres in one unit of <see cref="MapDistance"/>.</summary>
    public double MetresPerUnit { get; }

    public Course CourseOf(int road) => courses.TryGetValue(road, out var course)
        ? course
        : courses[road] = new(network.Course(network.Roads[road]), network.InDegrees);

    /// <summary>The nearest place if one is within reach, and otherwise one that is about as near as any.</summary>
    public RoadPlace Nearest(MapPoint point, double reachInMetres)
    {
        if (network.InDegrees && Math.Abs(point.Y) > 90)
            return new(-1, 0, double.PositiveInfinity);

        // The road of the nearest box bounds the search for the nearest road.
        var box = new Envelope(point.X, point.X, point.Y, point.Y);
        var best = Measure(tree.NearestNeighbour(box, -1, this), point);
        double radius = (1.01 * Math.Min(best.Metres, reachInMetres) / MetresPerUnit) + 1e-6;
        var (east, north) = network.InDegrees ? MapDistance.MetresPerDegree(point.Y) : (1, 1);
        box.ExpandBy(radius / Math.Max(east, 1), radius / north);
        return tree.Query(box).Select(road => Measure(road, point)).Append(best).MinBy(place => (place.Metres, place.Road));
    }

    double IItemDistance<Envelope, int>.Distance(IBoundable<Envelope, int> item1, IBoundable<Envelope, int> item2) =>
        item1.Bounds.Distance(item2.Bounds);

    // The roads' lengths show the unit. A road that is drawn straight is somewhat longer than its line.
    private static double PlanarUnit(RoadNetwork network)
    {
        double[] ratios = [.. network.Roads
            .Select(road => road.Length / MapDistance.Along(network.Course(road), inDegrees: false))
            .Where(ratio => ratio is > 0 and < double.PositiveInfinity).Order()];
        double ratio = ratios.Length == 0 ? 1 : ratios[ratios.Length / 2];
        return network.Roads.Any(road => road.Shape.Count > 0)
            ? ratio
            : UnitsInMetres.FirstOrDefault(unit => ratio / unit is > 0.95 and < 1.5, ratio);
    }

    private RoadPlace Measure(int road, MapPoint point)
    {
        var course = CourseOf(road);
        double share = course.Nearest(point);
        return new(road, share, MetresPerUnit * MapDistance.Between(point, course.At(share), network.InDegrees));
    }
}
