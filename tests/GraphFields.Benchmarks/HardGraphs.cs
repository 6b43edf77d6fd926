using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using QuikGraph;
using static System.FormattableString;

namespace GraphFields.Benchmarks;

/// <summary>
/// The tool's <c>fill</c>, with no flags, on simulated graphs whose sparse factors are too costly. It is scored on new readings
/// at the unread vertices.
/// </summary>
internal static class HardGraphs
{
    private const int Size = 20_000, Side = 30, Few = 300;

    /// <summary>The noise's share of the field's variance.</summary>
    private const double NoiseShare = 0.1;

    /// <summary>
    /// The default model; a smoother one with unequal variance; and one that the search does not hold, whose range is long
    /// enough to show even among hubs.
    /// </summary>
    private static readonly (string Name, SpectralComponent Component)[] Truths =
    [
        ("matern 2", new(SpectralDensity.Matern(0.1, 2)) { EqualVariance = true }),
        ("matern 3", new(SpectralDensity.Matern(0.2, 3))),
        ("heat", new(SpectralDensity.Heat(40))),
    ];

    public static void Run(Workspace space)
    {
        SampleGraph cube = new($"lattice {Side}×{Side}×{Side}", () => FieldGraph.Lattice(Side, Side, Side));
        (SampleGraph Graph, int Readings)[] cases =
        [
            (new("scale-free", () => From(PreferentialAttachment(links: 2))), Few),
            (new("small world", () => From(SmallWorld(reach: 2, rewired: 0.1))), Few),
            (cube, Few),
            (cube, Side * Side * Side / 2),
            (cube, Side * Side * Side),
        ];
        Console.WriteLine("| graph | simulated from | readings | seconds | peak GiB | RMSE | the true model's RMSE "
            + "| the mean's RMSE | 95% coverage |\n|---|---|---|---|---|---|---|---|---|");
        foreach (var (sample, count) in cases)
        {
            foreach (var (name, component) in Truths)
                Console.WriteLine($"| {sample.Name} | {name} | {count:N0} | {Fill(space, sample, component, count)} |");
        }
    }

    private static string Fill(Workspace space, SampleGraph sample, SpectralComponent component, int count)
    {
        var graph = sample.Build();
        var draw = GraphField.Create(graph, [component]).Sample(seed: 1);
        double noise = NoiseShare * draw.Variance();
        var random = new Random(2);
        double Read(int vertex) => Normal.Sample(random, draw[graph.IndexOf(vertex)], Math.Sqrt(noise));
        int[] order = [.. graph.Vertices];
        random.Shuffle(order);
        var readings = order[..count].ToDictionary(vertex => vertex, Read);

        string data = space.Scratch("readings.csv"), filled = space.Scratch("filled.csv");
        File.WriteAllLines(data, readings.Select(reading => Invariant($"{reading.Key},{reading.Value}")).Prepend("node,value"));
        var run = new Command([space.Tool, "fill", .. sample.Save(space).Flag, "--data", data, "--out", filled]).Run();
        string cost = $"{run.Seconds:F1} | {run.PeakGibibytes:F2}";
        if (count == order.Length)
            return $"{cost} | | | |";

        var fresh = order[count..].ToDictionary(vertex => vertex, Read);
        var best = GraphField.Create(graph, [component], null, noise).Given(readings);
        double mean = readings.Values.Average();
        var estimates = Estimates(filled, fresh);
        double Rmse(Func<int, double> estimate) => Math.Sqrt(fresh.Average(pair => Math.Pow(pair.Value - estimate(pair.Key), 2)));
        double coverage = fresh.Average(pair =>
            estimates[pair.Key].Lower <= pair.Value && pair.Value <= estimates[pair.Key].Upper ? 100.0 : 0);
        return $"{cost} | {Rmse(vertex => estimates[vertex].Mean):G3} | {Rmse(best.Mean):G3} "
            + $"| {Rmse(_ => mean):G3} | {coverage:F1}%";
    }

    private static Dictionary<int, (double Mean, double Lower, double Upper)> Estimates(
        string path, Dictionary<int, double> wanted)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        double Cell(string[] row, string column) => double.Parse(row[Array.IndexOf(rows[0], column)], provider: null);
        return rows.Skip(1).Where(row => wanted.ContainsKey((int)Cell(row, "node")))
            .ToDictionary(row => (int)Cell(row, "node"), row => (Cell(row, "mean"), Cell(row, "lower"), Cell(row, "upper")));
    }

    private static FieldGraph<int> From(IEnumerable<Edge<int>> edges) =>
        FieldGraph.From(edges.ToAdjacencyGraph<int, Edge<int>>());

    /// <summary>Each new vertex links to some earlier ones, chosen in proportion to their degrees.</summary>
    private static IEnumerable<Edge<int>> PreferentialAttachment(int links)
    {
        var random = new Random(1);
        List<int> ends = [.. Enumerable.Range(0, links)];
        for (int vertex = links; vertex < Size; vertex++)
        {
            SortedSet<int> targets = [];
            while (targets.Count < links)
                targets.Add(ends[random.Next(ends.Count)]);
            foreach (int target in targets)
            {
                ends.AddRange([vertex, target]);
                yield return new(vertex, target);
            }
        }
    }

    /// <summary>A ring on which each vertex links to the next few, with a share of the links led anywhere instead.</summary>
    private static IEnumerable<Edge<int>> SmallWorld(int reach, double rewired)
    {
        var random = new Random(1);
        return from vertex in Enumerable.Range(0, Size)
               from step in Enumerable.Range(1, reach)
               select new Edge<int>(vertex, (vertex + (random.NextDouble() < rewired ? random.Next(1, Size) : step)) % Size);
    }
}
