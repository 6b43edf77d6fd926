using GraphFields.Numerics;
using MathNet.Numerics.Statistics;

namespace GraphFields;

/// <summary>Finds routes on a field of speeds.</summary>
public static class Routes
{
    private const int DrawCount = 4000;

    /// <summary>
    /// The path that is fastest at the estimated speeds, and its travel time over 4,000 joint draws of them. A road's pace,
    /// the inverse of a speed, is the mean of the paces at its two ends.
    /// </summary>
    /// <param name="speeds">The speeds at the network's nodes.</param>
    /// <param name="network">The roads, all with lengths. One-way roads are respected.</param>
    /// <param name="from">The node to start at.</param>
    /// <param name="to">The node to reach.</param>
    /// <param name="options">The unit of the speeds, and their floor.</param>
    /// <param name="row">The row whose speeds are used, which may be a future one; by default the data's last.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">A node or a length is unknown, or there is no path.</exception>
    public static Route FastestRoute(
        this Posterior<string> speeds, RoadNetwork network, string from, string to, RouteOptions options,
        int? row = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(speeds);
        ArgumentNullException.ThrowIfNull(network);
        int[] vertices = Vertices(speeds, network.Nodes, "node");
        return Find(
            speeds, network, road => (vertices[network.Ends[road].Source], vertices[network.Ends[road].Target]),
            (from, to), options, row, cancellation);
    }

    /// <summary>
    /// The path that is fastest at the estimated speeds, and its travel time over 4,000 joint draws of them. A road is driven
    /// at the speed of its segment.
    /// </summary>
    /// <param name="speeds">The speeds on the segments.</param>
    /// <param name="segments">The segments of roads that all have lengths. One-way roads are respected.</param>
    /// <param name="from">The node to start at.</param>
    /// <param name="to">The node to reach.</param>
    /// <param name="options">The unit of the speeds, and their floor.</param>
    /// <param name="row">The row whose speeds are used, which may be a future one; by default the data's last.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">A node or a length is unknown, or there is no path.</exception>
    public static Route FastestRoute(
        this Posterior<string> speeds, RoadSegments segments, string from, string to, RouteOptions options,
        int? row = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(speeds);
        ArgumentNullException.ThrowIfNull(segments);
        int[] vertices = Vertices(speeds, segments.Graph.Vertices, "segment");
        return Find(
            speeds, segments.Network, road => (vertices[segments.SegmentOf[road]], vertices[segments.SegmentOf[road]]),
            (from, to), options, row, cancellation);
    }

    private static int[] Vertices(Posterior<string> speeds, IReadOnlyList<string> ids, string noun) =>
        [.. ids.Select(id => speeds.Graph.ContainsVertex(id)
            ? speeds.Graph.IndexOf(id)
            : throw new GraphFieldsException(
                $"The field has no speed for the {noun} \"{id}\". Give a field on the graph of the network's {noun}s."))];

    // A road's pace is the mean of those at the two vertices that verticesOf gives for it.
    private static Route Find(
        Posterior<string> speeds, RoadNetwork network, Func<int, (int First, int Second)> verticesOf,
        (string From, string To) ends, RouteOptions options, int? givenRow, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(options);
        int row = givenRow ?? Math.Max(speeds.RowCount - 1, 0);
        var means = speeds.Means(row, cancellation);
        double Pace(double speed) => 1 / (Math.Max(speed, options.MinSpeed) * options.MetresPerSecond);
        double Seconds(int road, Func<int, double> speedAt) =>
            network.Roads[road].Length * (Pace(speedAt(verticesOf(road).First)) + Pace(speedAt(verticesOf(road).Second))) / 2;
        var legs = FastestPath.Find(network, ends.From, ends.To, road => Seconds(road, means.At), cancellation);

        int[] passed = [.. legs.Select(leg => verticesOf(leg.Road)).SelectMany(at => new[] { at.First, at.Second }).Distinct()];
        var places = passed.Index().ToDictionary(place => place.Item, place => place.Index);
        MemoryBudget.Require(
            8.0 * DrawCount * passed.Length, "Drawing the speeds on the route", "Ask for the route in shorter stages.");
        double[][] draws = speeds.DrawsAt(
            Array.ConvertAll(passed, vertex => new Cell(row, vertex)), DrawCount, options.Seed, withNoise: false, cancellation);
        var elapsed = new double[draws.Length];
        List<RouteStop> stops = [new(ends.From, null)];
        foreach (var (road, node) in legs)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var (i, draw) in draws.Index())
                elapsed[i] += Seconds(road, vertex => draw[places[vertex]]);
            double[] sorted = [.. elapsed];
            Array.Sort(sorted);
            stops.Add(new(network.Nodes[node], network.Roads[road])
            {
                Metres = stops[^1].Metres + network.Roads[road].Length,
                Seconds = stops[^1].Seconds + Seconds(road, means.At),
                Median = SortedArrayStatistics.Median(sorted),
                Lower = SortedArrayStatistics.Quantile(sorted, 0.025),
                Upper = SortedArrayStatistics.Quantile(sorted, 0.975),
            });
        }

        return new([.. stops], draws.Average(draw => Array.Exists(draw, speed => speed < options.MinSpeed) ? 1 : 0));
    }
}
