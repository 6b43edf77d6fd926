namespace GraphFields.Tests.Decisions;

public class PlacementTests
{
    [Theory]
    [InlineData(FieldEngine.Sparse, 0.5, null)]
    [InlineData(FieldEngine.Sparse, 0, null)]
    [InlineData(FieldEngine.Dense, 0.5, null)]
    [InlineData(FieldEngine.Iterative, 0.5, null)]
    [InlineData(FieldEngine.Sparse, 0.5, 1)]
    [InlineData(FieldEngine.Dense, 0, 1)]
    public void EachChoiceIsTheBestByBruteForce(FieldEngine engine, double noise, int? probeSeed)
    {
        var graph = Simulated.Streets(side: 6, seed: 3);
        SpectralComponent[] parts = [new(SpectralDensity.Car(0.9)) { Weighting = EdgeWeighting.Parse("1/length") }];
        var field = GraphField.Create(graph, parts, null, noise, engine);
        var plain = new PlainGaussian(field.Means(), field.Covariance(graph.Vertices));
        PlainGaussian With(int vertex) => plain.Given([new(graph.IndexOf(vertex), 0)], noise);
        List<int> open = [.. graph.Vertices.Skip(3)];
        foreach (int vertex in graph.Vertices.Take(3))
            plain = With(vertex);

        var sites = SensorPlacement.Place(
            field.Given(graph.Vertices.Take(3).ToDictionary(vertex => vertex, _ => 7.0)), count: 1000, probeSeed, default);

        Assert.Equal(open.Count, sites.Count);
        foreach (var site in sites)
        {
            Close.To(open.Min(vertex => With(vertex).Covariance.Trace()), site.Remaining, 1e-7);
            Close.To(plain.Covariance.Trace() - site.Remaining, site.Gain, 1e-7);
            plain = With(site.Vertex);
            Close.To(plain.Covariance.Trace(), site.Remaining, 1e-7);
            Assert.True(open.Remove(site.Vertex));
        }
    }

    [Fact]
    public void ProbesGiveExactGainsThatAreNearlyTheBest()
    {
        var field = SimulatedRoads.Speeds(SimulatedRoads.Town(side: 30, seed: 4).Graph);

        var sites = SensorPlacement.Place(field, count: 12, seed: 0, default);

        Close.To(SimulatedRoads.VarianceLeft(field, sites.Select(site => site.Vertex)), sites[^1].Remaining);
        Assert.InRange(sites.Sum(site => site.Gain) / field.PlaceSensors(12).Sum(site => site.Gain), 0.98, 1.02);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ItBeatsRandomAndHighestDegreePlacement(int seed)
    {
        const int Count = 10;
        var (graph, random) = (SimulatedRoads.Town(side: 14, seed).Graph, new Random(seed));
        var field = SimulatedRoads.Speeds(graph);
        string[] chosen = [.. field.PlaceSensors(Count).Select(site => site.Vertex)];
        string[] Shuffled() => [.. graph.Vertices.OrderBy(_ => random.Next())];

        for (int trial = 0; trial < 5; trial++)
        {
            foreach (string[] rival in (string[][])[Shuffled(), [.. Shuffled().OrderByDescending(graph.AdjacentDegree)]])
            {
                Assert.True(SimulatedRoads.VarianceLeft(field, chosen) < SimulatedRoads.VarianceLeft(field, rival[..Count]));
                Assert.True(SquaredError(field, chosen) < SquaredError(field, rival[..Count]));
            }
        }
    }

    [Fact]
    public void ALargeGraphNeedsNoDenseMatrix()
    {
        var field = GraphField.Create(FieldGraph.Path(100_000), SpectralDensity.Car(0.9));

        var site = Assert.Single(field.PlaceSensors(1));

        Close.To(field.Variances().Sum() - field.Given([new(site.Vertex, 0)]).Variances().Sum(), site.Gain, 1e-6);
        Assert.ThrowsAny<OperationCanceledException>(() => field.PlaceSensors(1, cancellation: new(canceled: true)));
    }

    /// <summary>The mean, over simulated fields, of the summed squared error of the estimates from some sensors.</summary>
    internal static double SquaredError(GraphField<string> field, string[] sensors) =>
        field.Samples(seed: 5, count: 200).Zip(field.Samples(seed: 5, count: 200, withNoise: true)).Average(draw =>
            Math.Pow((draw.First - field.Given(sensors.ToDictionary(node => node, node => draw.Second[field.Graph.IndexOf(node)]))
                .Means()).L2Norm(), 2));
}
