using System.Text.Json.Nodes;
using static GraphFields.Benchmarks.Workspace;

namespace GraphFields.Benchmarks;

/// <summary>Times whole processes that fit a simulated SAR field, beside the fit alone in R's spatialreg.</summary>
internal static class BesideSpatialreg
{
    private const int RunsPerRound = 5;

    public static void Run(Workspace space)
    {
        _ = space.Tool;
        Console.WriteLine("| graph | fit | seconds | θ | times faster | peak GiB |\n|---|---|---|---|---|---|");
        Compare(space, SampleGraph.Lattice(300), rounds: 3);
        Compare(space, SampleGraph.Lattice(949), rounds: 1);
        Compare(space, SampleGraph.Chicago(space, 1), rounds: 3);
        Compare(space, SampleGraph.Chicago(space, 10), rounds: 3);
    }

    private static void Compare(Workspace space, SampleGraph graph, int rounds)
    {
        var (edges, flag) = graph.Save(space);
        string data = space.Scratch("sar.csv");
        string[] model =
            [.. flag, .. "--density sar --operator symmetric --weights none --equal-variance no --noise none".Split(' ')];
        new Command([space.Tool, "simulate", .. model, "--set", "theta=0.8", "--seed", "1", "--out", data]).Run();
        OrderedDictionary<string, List<(Run Run, double Theta)>> peer =
            new() { ["Matrix"] = [], ["Chebyshev"] = [], ["MC"] = [] },
            ours = new() { ["exact"] = [], ["whittle"] = [] };

        // The peer and the tool take turns, so that a change in the machine's load falls on both.
        for (int round = 0; round < rounds; round++)
        {
            foreach (var (method, runs) in peer)
            {
                var run = new Command(["Rscript", Peer("spatialreg.R"), edges, data, method]).Run();
                runs.Add((run with { Seconds = run.Numbers[0] }, run.Numbers[1]));
            }

            foreach (var (likelihood, runs) in Enumerable.Repeat(ours, RunsPerRound).SelectMany(all => all))
            {
                var run = new Command([space.Tool, "fit", .. model, "--data", data, "--json", "--likelihood", likelihood]).Run();
                runs.Add((run, (double)JsonNode.Parse(run.Output)!["parameters"]!["theta"]!["value"]!));
            }
        }

        static double Seconds(List<(Run Run, double Theta)> runs) => Median(runs.Select(each => each.Run.Seconds));
        static void Print(string first, string name, List<(Run Run, double Theta)> runs, double? rival) => Console.WriteLine(
            $"| {first} | {name} | {Seconds(runs):G3} | {runs[0].Theta:F4} | {rival / Seconds(runs):F1} "
            + $"| {runs.Max(each => each.Run.PeakGibibytes):F2} |");
        var fastest = peer.MinBy(method => Seconds(method.Value));
        Print(graph.Name, "spatialreg, exact", peer["Matrix"], null);
        Print("", "`exact`", ours["exact"], Seconds(peer["Matrix"]));
        Print("", $"spatialreg's fastest, `{fastest.Key}`", fastest.Value, null);
        Print("", "`whittle`", ours["whittle"], Seconds(fastest.Value));
    }
}
