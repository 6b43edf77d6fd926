namespace GraphFields.Tests.Graphs;

public sealed class PointGraphTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(6, false)]
    [InlineData(2, true)]
    [InlineData(6, true)]
    public void ItIsThePlainNeighbourGraphJoinedByKruskalsLinks(int neighbours, bool inDegrees)
    {
        // Clusters, of which some lie across the date line and around the poles if these are degrees.
        var random = new Random(neighbours);
        MapPoint[] centres = [new(180, 10), new(-180, 11), new(0, 89), new(170, 89), new(90, -89), new(13, 52), new(20, 52)];
        MapPoint[] points = [.. from centre in centres
                                from _ in Enumerable.Range(0, 40)
                                select new MapPoint(centre.X + random.NextDouble() - 0.5, centre.Y + random.NextDouble())];
        double Distance(int i, int j) => MapDistance.Between(points[i], points[j], inDegrees);
        int[] all = [.. Enumerable.Range(0, points.Length)], cluster = [.. all];
        HashSet<(int, int)> expected = [];
        void Join(int i, int j)
        {
            expected.Add((Math.Min(i, j), Math.Max(i, j)));
            cluster.AsSpan().Replace(cluster[i], cluster[j]);
        }

        foreach (int i in all)
        {
            foreach (int j in all.Except([i]).OrderBy(j => Distance(i, j)).Take(neighbours))
                Join(i, j);
        }

        Assert.True(cluster.Distinct().Count() > 2);
        foreach (var (i, j) in from i in all from j in all[..i] orderby Distance(i, j) select (i, j))
        {
            if (cluster[i] != cluster[j])
                Join(i, j);
        }

        var graph = FieldGraph.FromPoints(Numbered(points), neighbours, inDegrees);
        Assert.Equal(expected.Order(), Pairs(graph));
        double[] lengths = graph.Topology.Weights(EdgeWeighting.From("length"));
        Assert.All(graph.Topology.Edges(), edge => Assert.Equal(Distance(edge.Source, edge.Target), lengths[edge.Entry]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void TheOrderOfThePointsHasNoSay(int neighbours)
    {
        // Islands on a grid, full of ties and of points at one place.
        var random = new Random(neighbours);
        double Coordinate() => (10 * random.Next(3)) + random.Next(3);
        var points = Numbered([.. Enumerable.Range(0, 400).Select(_ => new MapPoint(Coordinate(), Coordinate()))]);
        var graph = FieldGraph.FromPoints(points, neighbours);
        random.Shuffle(points);
        var shuffled = FieldGraph.FromPoints(points, neighbours);
        Assert.Equal(Pairs(graph), Pairs(shuffled));
        Assert.Equal(points.Select(point => point.Key), shuffled.Vertices);
        Assert.Equal((1, 0), (graph.ComponentCount, graph.Repairs.ParallelEdges));
    }

    [Fact]
    public void RoundingBreaksNoTies()
    {
        var grid = Enumerable.Range(0, 49).Select(i => new MapPoint(500_000 + (0.1 * (i % 7)), 0.1 * (i / 7)));
        Assert.Equal(Pairs(FieldGraph.Lattice(7, 7)), Pairs(FieldGraph.FromPoints(Numbered([.. grid]), neighbours: 1)));
    }

    [Theory]
    [InlineData(1, 6, 0)]
    [InlineData(2, 6, 1)]
    [InlineData(3, int.MaxValue, 3)]
    [InlineData(100, 1, 99)]
    public void PointsOnALineAreJoined(int count, int neighbours, int edges)
    {
        var points = Numbered([.. Enumerable.Range(0, count).Select(i => new MapPoint(i * i, 0))]);
        var graph = FieldGraph.FromPoints(points, neighbours);
        Assert.Equal((count, edges, 1), (graph.VertexCount, graph.EdgeCount, graph.ComponentCount));
    }

    [Theory]
    [InlineData(8, 2)]
    [InlineData(64, 4)]
    [InlineData(1000, 8)]
    public void FewerPointsGetFewerNeighbours(int count, int neighbours)
    {
        var ring = Enumerable.Range(0, count).Select(i => double.SinCosPi(2.0 * i / count));
        var graph = FieldGraph.FromPoints(Numbered([.. ring.Select(at => new MapPoint(at.CosPi, at.SinPi))]));
        Assert.All(graph.Vertices, vertex => Assert.Equal(neighbours, graph.AdjacentDegree(vertex)));
    }

    [Fact]
    public void ACrowdAtOnePlaceMakesFewEdges()
    {
        var graph = FieldGraph.FromPoints(Numbered([.. Enumerable.Range(0, 4000).Select(i => new MapPoint(i % 2, 0))]), 3);
        Assert.Equal(1, graph.ComponentCount);
        Assert.All(graph.Vertices, vertex => Assert.InRange(graph.AdjacentDegree(vertex), 6, 9));
    }

    [Fact]
    public void BadPointsAreRefused()
    {
        static string Error(KeyValuePair<int, MapPoint>[] points, bool inDegrees = false) =>
            Assert.Throws<GraphFieldsException>(() => FieldGraph.FromPoints(points, inDegrees: inDegrees)).Message;
        Assert.Contains("at least one vertex", Error([]));
        Assert.Contains("7 occurs twice", Error([new(7, new(0, 0)), new(7, new(1, 1))]));
        Assert.Contains("(NaN, 0)", Error([new(0, new(double.NaN, 0))]));
        Assert.Contains("longitude and then a latitude", Error([new(0, new(37, -122))], inDegrees: true));
        Assert.Throws<ArgumentOutOfRangeException>(() => FieldGraph.FromPoints(Numbered([new(0, 0)]), neighbours: 0));
        Assert.Throws<OperationCanceledException>(() => FieldGraph.FromPoints(Numbered([new(0, 0)]), cancellation: new(true)));
    }

    private static KeyValuePair<int, MapPoint>[] Numbered(MapPoint[] points) =>
        [.. points.Select((point, i) => KeyValuePair.Create(i, point))];

    private static IEnumerable<(int, int)> Pairs(FieldGraph<int> graph) =>
        graph.Edges.Select(edge => (Math.Min(edge.Source, edge.Target), Math.Max(edge.Source, edge.Target))).Order();
}
