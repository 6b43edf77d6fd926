using MathNet.Numerics.Distributions;

namespace GraphFields.Tests.Decisions;

public class RouteTests
{
    private static readonly RouteOptions Metric = new(SpeedUnit.MetresPerSecond);

    private static readonly RoadNetwork Triangle = new(
        [new("a", "b") { Length = 100, IsOneWay = true }, new("b", "c") { Length = 200 }, new("c", "a") { Length = 400 }],
        ["a", "b", "c", "island"]);

    [Theory]
    [InlineData("a", "b", "a b", 7.5)]
    [InlineData("b", "a", "b c a", 7.5 + 25)]
    [InlineData("a", "c", "a b c", 7.5 + 7.5)]
    [InlineData("a", "a", "a", 0)]
    public void KnownSpeedsGiveTheTimeOnPaper(string from, string to, string path, double seconds)
    {
        var route = Known(Triangle.Graph, 10, 20, 40).FastestRoute(Triangle, from, to, Metric);

        var end = route.Stops[^1];
        Assert.Equal(path.Split(' '), route.Stops.Select(stop => stop.Node));
        Assert.All([end.Seconds, end.Median, end.Lower, end.Upper], time => Close.To(seconds, time));
        Assert.Equal(0, route.FlooredShare);
    }

    [Theory]
    [InlineData(SpeedUnit.KilometresPerHour, 36, 10)]
    [InlineData(SpeedUnit.MilesPerHour, 36, 100 * 3600 / (36 * 1609.344))]
    [InlineData(SpeedUnit.MilesPerHour, -4, 72)]
    [InlineData(SpeedUnit.MetresPerSecond, 0, 72)]
    public void SpeedsAreConvertedAndRaisedToWalkingPace(SpeedUnit unit, double speed, double seconds)
    {
        var route = Known(Triangle.Graph, speed, speed, speed).FastestRoute(Triangle, "a", "b", new(unit));

        Close.To(seconds, route.Stops[^1].Seconds);
        Close.To(seconds, route.Stops[^1].Upper);
        Assert.Equal(speed > 0 ? 0 : 1, route.FlooredShare);
    }

    [Fact]
    public void OnSegmentsEachRoadHasItsOwnSpeed()
    {
        var network = new RoadNetwork(
        [
            new("a", "b") { Id = "lane", Length = 100 }, new("a", "b") { Id = "bypass", Length = 300, IsOneWay = true },
            new("b", "b") { Length = 1 }, new("b", "c") { Id = "on", Length = 60 },
        ]);
        var speeds = Known(network.Segments.Graph, 5, 30, 20);

        var there = speeds.FastestRoute(network.Segments, "a", "c", Metric);
        var back = speeds.FastestRoute(network.Segments, "c", "a", Metric);

        Assert.Equal([null, "bypass", "on"], there.Stops.Select(stop => stop.Road?.Id));
        Assert.Equal([null, "on", "lane"], back.Stops.Select(stop => stop.Road?.Id));
        Close.To(13, there.Stops[^1].Seconds);
        Close.To(23, back.Stops[^1].Seconds);
        Assert.Contains("no speed for the node", Refusal(() => speeds.FastestRoute(network, "a", "c", Metric)));
    }

    [Fact]
    public void WhatCannotBeDrivenIsExplained()
    {
        var speeds = Known(Triangle.Graph, 10, 20, 40);
        var (oneWay, unmeasured) = (new RoadNetwork([Triangle.Roads[0]]), new RoadNetwork([new("a", "b")]));

        Assert.Contains("no road joins", Refusal(() => speeds.FastestRoute(Triangle, "a", "island", Metric)));
        Assert.Contains("against a one-way road", Refusal(() => speeds.FastestRoute(oneWay, "b", "a", Metric)));
        Assert.Contains("every road's length", Refusal(() => speeds.FastestRoute(unmeasured, "a", "b", Metric)));
        Assert.Contains("\"z\" is not in", Refusal(() => speeds.FastestRoute(Triangle, "a", "z", Metric)));
        Assert.Throws<ArgumentOutOfRangeException>(() => Metric with { MinSpeed = 0 });
        Assert.ThrowsAny<OperationCanceledException>(() => speeds.FastestRoute(Triangle, "a", "c", Metric, new(canceled: true)));
    }

    [Fact]
    public void ThePathIsAsFastAsBellmanAndFordFind()
    {
        var network = SimulatedRoads.Town(side: 7, seed: 1);
        var speeds = SimulatedRoads.Speeds(network.Graph);
        speeds = speeds.Given(SimulatedRoads.Read(speeds, seed: 2, share: 0.6).Readings);
        var best = network.Nodes.ToDictionary(node => node, node => node == "24" ? 0 : double.PositiveInfinity);
        foreach (var road in network.Nodes.SelectMany(_ => network.Roads))
        {
            double seconds = SimulatedRoads.Seconds(road, speeds.Mean);
            best[road.Target] = Math.Min(best[road.Target], best[road.Source] + seconds);
            if (!road.IsOneWay)
                best[road.Source] = Math.Min(best[road.Source], best[road.Target] + seconds);
        }

        Assert.All(best, end =>
        {
            double Time() => speeds.FastestRoute(network, "24", end.Key, SimulatedRoads.Options).Stops[^1].Seconds;
            if (double.IsFinite(end.Value))
                Close.To(end.Value, Time());
            else
                Assert.Contains("no route", Refusal(() => Time()));
        });
    }

    // At a high speed and a small spread, the time is nearly linear in the speeds, and so normal.
    [Theory]
    [InlineData(40)]
    [InlineData(JointDraws.MaxDense + 1)]
    public void TheIntervalHasTheWidthOfTheJointCovariance(int nodes)
    {
        var network = new RoadNetwork(Enumerable.Range(1, nodes - 1).Select(i => new Road($"{i - 1}", $"{i}") { Length = 1e6 }));
        var speeds = GraphField.Create(network.Graph, [new SpectralComponent(SpectralDensity.Car(0.95))], new(1000));
        var slopes = speeds.Means().MapIndexed((i, _) => i == 0 || i == nodes - 1 ? 0.5 : 1);
        double deviation = Math.Sqrt(slopes * speeds.MultiplyCovariance(slopes));

        var end = speeds.FastestRoute(network, "0", $"{nodes - 1}", Metric).Stops[^1];

        // The standard error of this ratio is 0.015.
        Assert.InRange((end.Upper - end.Lower) / (2 * Normal.InvCDF(0, deviation, 0.975)), 0.95, 1.05);
        Assert.InRange((end.Median - end.Seconds) / deviation, -0.1, 0.1);
    }

    [Fact]
    public void IntervalsCoverSimulatedTrips() => Assert.InRange(SimulatedRoads.Coverage(side: 6, trips: 500), 0.92, 0.98);

    private static string Refusal(Action call) => Assert.Throws<GraphFieldsException>(call).Message;

    private static GraphField<string> Known(FieldGraph<string> graph, params double[] speeds) =>
        GraphField.Create(graph, SpectralDensity.Car(0.5)).Given(graph.Vertices.Zip(speeds, KeyValuePair.Create));
}
