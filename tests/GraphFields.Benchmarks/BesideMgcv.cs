using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using static System.FormattableString;
using static GraphFields.Benchmarks.Workspace;

namespace GraphFields.Benchmarks;

/// <summary>
/// Times whole processes that fit simulated counts: beside the fit alone in R's mgcv, and on a graph too large for it.
/// </summary>
internal static class BesideMgcv
{
    private const double Intercept = -0.2, Sigma = 0.6, Rho = 0.8;

    private const int Runs = 5;

    public static void Run(Workspace space)
    {
        _ = space.Tool;
        Console.WriteLine("| areas | fit | seconds | peak GiB | intercept | times faster |\n|---|---|---|---|---|---|");
        var (edges, data) = Simulate(space, rows: 40, columns: 50);
        Command Tool(string command, params string[] flags) =>
            new([space.Tool, command, "--graph", edges, "--data", data, "--value", "count", "--exposure", "exposure", .. flags]);
        string[] bym2 = ["--family", "poisson", "--density", "bym2", "--json"];
        static double Fitted(Run run) => (double)JsonNode.Parse(run.Output)!["posterior"]!["intercept"]!["mean"]!;

        double[] peer = new Command(["Rscript", Peer("mgcv.R"), edges, data]).Run().Numbers;
        Run[] runs = [.. Enumerable.Range(0, Runs).Select(_ => Tool("fit", bym2).Run())];
        double seconds = Median(runs.Select(run => run.Seconds));
        Console.WriteLine($"| 2,000 | mgcv | {peer[0]:F1} | | {peer[1]:F3} | |");
        Console.WriteLine(
            $"| 2,000 | `fit`, bym2 | {seconds:F2} | {runs[0].PeakGibibytes:F2} | {Fitted(runs[0]):F3} | "
            + $"{peer[0] / seconds:F0} |");

        (edges, data) = Simulate(space, rows: 250, columns: 400);
        var large = Tool("fit", bym2).Run();
        Console.WriteLine($"| 100,000 | `fit`, bym2 | {large.Seconds:F1} | {large.PeakGibibytes:F2} | {Fitted(large):F3} | |");
        large = Tool("fill", "--family", "poisson", "--out", space.Scratch("filled.csv")).Run();
        Console.WriteLine($"| 100,000 | `fill --family poisson` | {large.Seconds:F1} | {large.PeakGibibytes:F2} | | |");
    }

    private static (string Edges, string Data) Simulate(Workspace space, int rows, int columns)
    {
        var (graph, random) = (FieldGraph.Lattice(rows, columns), new Random(1));
        var risks = GraphField.Create(graph, [new Bym2Component(Sigma, Rho)], new(Intercept)).Sample(seed: 1).PointwiseExp();
        var (edges, data) = (space.Scratch("areas.csv"), space.Scratch("counts.csv"));
        File.WriteAllLines(edges, graph.Edges.Select(edge => Invariant($"{edge.Source},{edge.Target}")).Prepend("from,to"));
        File.WriteAllLines(data, graph.Vertices.Select(area =>
        {
            double exposure = Math.Round(LogNormal.Sample(random, 1.5, 0.7), 3);
            return Invariant($"{area},{Poisson.Sample(random, exposure * risks[graph.IndexOf(area)])},{exposure}");
        }).Prepend("node,count,exposure"));
        return (edges, data);
    }
}
