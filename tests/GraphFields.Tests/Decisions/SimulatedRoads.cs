namespace GraphFields.Tests.Decisions;

/// <summary>Simulated towns, their speeds in km/h, and trips through them.</summary>
internal static class SimulatedRoads
{
    public static RouteOptions Options { get; } = new(SpeedUnit.KilometresPerHour);

    /// <summary>A street grid in which a sixth of the streets are missing, and a fifth of the rest are one-way.</summary>
    public static RoadNetwork Town(int side, int seed)
    {
        var random = new Random(seed);
        return new(FieldGraph.Lattice(side, side).Edges.Where(_ => random.Next(6) > 0)
            .Select(edge => new Road($"{edge.Source}", $"{edge.Target}"))
            .Select(road => random.Next(2) == 0 ? road : new(road.Target, road.Source))
            .Select(road => road with { Length = random.Next(50, 500), IsOneWay = random.Next(5) == 0 }));
    }

    public static GraphField<string> Speeds(FieldGraph<string> graph) =>
        GraphField.Create(graph, [new SpectralComponent(SpectralDensity.Car(0.97, scale: 30))], new(45), noiseVariance: 4);

    /// <summary>A draw of the field, and noisy readings of a share of it.</summary>
    public static (Func<string, double> Truth, Dictionary<string, double> Readings) Read(
        GraphField<string> field, int seed, double share)
    {
        var (truth, noisy, random) = (field.Sample(seed), field.Samples(seed, 1, withNoise: true).First(), new Random(seed));
        return (node => truth[field.Graph.IndexOf(node)], field.Graph.Vertices.Where(_ => random.NextDouble() < share)
            .ToDictionary(node => node, node => noisy[field.Graph.IndexOf(node)]));
    }

    public static double VarianceLeft(GraphField<string> field, IEnumerable<string> sensors) =>
        field.Given(sensors.ToDictionary(node => node, _ => 0.0)).Variances().Sum();

    public static double Seconds(Road road, Func<string, double> speed) =>
        road.Length * ((1.8 / Math.Max(speed(road.Source), 5)) + (1.8 / Math.Max(speed(road.Target), 5)));

    /// <summary>The share of trips, each on a new draw of the speeds, whose true time lies in their interval.</summary>
    /// <param name="side">The side of the town.</param>
    /// <param name="trips">How many trips there are.</param>
    /// <param name="model">Makes the model from the readings; null for the true one.</param>
    public static double Coverage(int side, int trips, Func<Dataset<string>, Model<string>>? model = null)
    {
        var (network, random) = (Town(side, seed: 1), new Random(1));
        var field = Speeds(network.Graph);
        string Any() => network.Nodes[random.Next(network.Nodes.Count)];
        List<bool> covered = [];
        while (covered.Count < trips)
        {
            var (from, to) = (Any(), Any());
            if (from == to || !Reaches(network, from, to))
                continue;
            var (truth, readings) = Read(field, seed: covered.Count, share: 0.3);
            var data = Dataset.From(network.Graph, readings);
            var stops = (model?.Invoke(data) ?? Model.From(field)).Given(data)
                .FastestRoute(network, from, to, Options with { Seed = -1 - covered.Count }).Stops;
            double seconds = stops.Skip(1).Sum(stop => Seconds(stop.Road!, truth));
            covered.Add(seconds >= stops[^1].Lower && seconds <= stops[^1].Upper);
        }

        return covered.Average(isCovered => isCovered ? 1 : 0);
    }

    private static bool Reaches(RoadNetwork network, string from, string to)
    {
        HashSet<string> reached = [from];
        for (int before = 0; before < reached.Count;)
        {
            before = reached.Count;
            foreach (var road in network.Roads)
            {
                if (reached.Contains(road.Source) || (!road.IsOneWay && reached.Contains(road.Target)))
                    reached.UnionWith([road.Source, road.Target]);
            }
        }

        return reached.Contains(to);
    }
}
