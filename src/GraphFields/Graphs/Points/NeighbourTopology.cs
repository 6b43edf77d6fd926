using QuikGraph.Collections;

namespace GraphFields;

/// <summary>Joins points to their nearest neighbours, and the clusters that this leaves to one another.</summary>
internal static class NeighbourTopology
{
    /// <param name="points">Each vertex's point.</param>
    /// <param name="idOf">A vertex's id, which orders those that share a place.</param>
    /// <param name="neighbours">How many places each place is joined to, at least.</param>
    /// <param name="inDegrees">Whether the points are longitudes and latitudes.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Topology Of(
        IReadOnlyList<MapPoint> points, Func<int, string> idOf, int neighbours, bool inDegrees, CancellationToken cancellation)
    {
        var places = new Places([.. points.Select(point => SpacePoint.Of(point, inDegrees))], idOf);
        Topology.RequireSize(points.Count, points.Count * (Math.Min(neighbours, points.Count - 1) / 2.0));
        var builder = new TopologyBuilder([RoadTopology.LengthColumn]);
        void Join(int first, int second) =>
            builder.Add(first, second, MapDistance.Between(points[first], points[second], inDegrees));

        // Vertices that share a place are all joined, and share its links. But each is joined to no more of a crowd than it has
        // neighbours, or a thousand addresses that were geocoded to one town centre would make half a million edges.
        for (int place = 0; place < places.Points.Length; place++)
        {
            var crowd = places.VerticesAt(place);
            for (int i = 0; i < crowd.Length; i++)
            {
                for (int j = i + 1; j < crowd.Length && j - i <= neighbours; j++)
                    Join(crowd[i], crowd[j]);
            }
        }

        foreach (long pair in Pairs(places.Points, neighbours, cancellation))
        {
            var (first, second) = Unpack(pair);
            bool isFirstLarger = places.VerticesAt(first).Length >= places.VerticesAt(second).Length;
            var larger = places.VerticesAt(isFirstLarger ? first : second);
            var smaller = places.VerticesAt(isFirstLarger ? second : first);
            for (int i = 0; i < larger.Length; i++)
            {
                for (int j = 0; j < Math.Min(neighbours, smaller.Length); j++)
                    Join(larger[i], smaller[(i + j) % smaller.Length]);
            }
        }

        cancellation.ThrowIfCancellationRequested();
        return builder.Build(points.Count, directed: false);
    }

    /// <summary>Each pair of places that is joined, once.</summary>
    private static IEnumerable<long> Pairs(SpacePoint[] places, int neighbours, CancellationToken cancellation)
    {
        var tree = new PointTree(places, cancellation);
        var clusters = new ForestDisjointSet<int>(places.Length);
        for (int place = 0; place < places.Length; place++)
            clusters.MakeSet(place);
        List<long> pairs = [];
        foreach (var (place, neighbour) in tree.Nearest(neighbours))
        {
            cancellation.ThrowIfCancellationRequested();
            pairs.Add(Pack(place, neighbour));
            clusters.Union(place, neighbour);
        }

        // Borůvka's rounds give the clusters' minimum spanning tree. The largest, usually nearly all, waits to be found.
        while (clusters.SetCount > 1)
        {
            int[] groups = [.. Enumerable.Range(0, places.Length).Select(clusters.FindSet)];
            int largest = groups.CountBy(group => group).MaxBy(group => group.Value).Key;
            foreach (var link in tree.ShortestLinks(groups, largest, cancellation))
            {
                pairs.Add(Pack(link.First, link.Second));
                clusters.Union(link.First, link.Second);
            }
        }

        pairs.Sort();
        return pairs.Where((pair, i) => i == 0 || pair != pairs[i - 1]);
    }

    private static long Pack(int one, int other) => ((long)Math.Min(one, other) << 32) + Math.Max(one, other);

    private static (int First, int Second) Unpack(long pair) => ((int)(pair >> 32), (int)pair);

    /// <summary>The distinct points, sorted, so that the order in which they were given has no say in anything.</summary>
    private sealed class Places
    {
        private readonly int[] vertices, starts;

        /// <summary>Sorts the array that it is given.</summary>
        public Places(SpacePoint[] points, Func<int, string> idOf)
        {
            vertices = [.. Enumerable.Range(0, points.Length)];
            Array.Sort(points, vertices);
            starts = [.. Enumerable.Range(0, points.Length).Where(i => i == 0 || points[i] != points[i - 1]), points.Length];
            Points = Array.ConvertAll(starts[..^1], start => points[start]);
            Comparison<int> byId = (one, other) => string.CompareOrdinal(idOf(one), idOf(other));
            for (int place = 0; place < Points.Length; place++)
                VerticesAt(place).Sort(byId);
        }

        public SpacePoint[] Points { get; }

        public Span<int> VerticesAt(int place) => vertices.AsSpan(starts[place]..starts[place + 1]);
    }
}
