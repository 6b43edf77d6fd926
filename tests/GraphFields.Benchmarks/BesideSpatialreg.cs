using System.Text.Json.Nodes;
using static GraphFields.Benchmarks.Workspace;

namespace GraphFields.Benchmarks;

/// <summary>
/// Times whole processes that fit a SAR field on a lattice, beside the fit alone in R's spatialreg, on its data.
/// </summary>
internal static class BesideSpatialreg
{
    private const int Side = 300, Rounds = 3, RunsPerRound = 5;

    public static void Run(Workspace space)
    {
        string data = space.Scratch("sar.csv");
        string[] fit = [space.Tool, "fit", "--graph", $"lattice:{Side}x{Side}", "--data", data, "--json",
            .. "--density sar --operator symmetric --weights none --equal-variance no --noise none --likelihood".Split(' ')];
        OrderedDictionary<string, List<(double Seconds, double Theta)>> peer = [],
            ours = new() { ["whittle"] = [], ["exact"] = [] };

        // The peer and the tool take turns, so that a change in the machine's load falls on both.
        for (int round = 0; round < Rounds; round++)
        {
            string output = new Command(["Rscript", space.Peer("spatialreg.R"), $"{Side}", data]).Run().Output;
            foreach (string[] words in output.Trim().Split('\n').Select(line => line.Split(' ')))
            {
                peer.TryAdd(words[0], []);
                peer[words[0]].Add((double.Parse(words[1], provider: null), double.Parse(words[2], provider: null)));
            }

            foreach (var (likelihood, runs) in Enumerable.Repeat(ours, RunsPerRound).SelectMany(all => all))
            {
                var run = new Command([.. fit, likelihood]).Run();
                runs.Add((run.Seconds, (double)JsonNode.Parse(run.Output)!["parameters"]!["theta"]!["value"]!));
            }
        }

        static double Seconds(List<(double Seconds, double Theta)> runs) => Median(runs.Select(run => run.Seconds));
        Console.WriteLine("| fit | seconds | theta | times faster |\n|---|---|---|---|");
        foreach (var (method, runs) in peer)
            Console.WriteLine($"| spatialreg, {method} | {Seconds(runs):F2} | {runs[0].Theta:F5} | |");
        foreach (var (likelihood, runs) in ours)
        {
            string rival = likelihood == "exact" ? "Matrix" : peer.MinBy(method => Seconds(method.Value)).Key;
            Console.WriteLine(
                $"| {likelihood} | {Seconds(runs):F3} | {runs[0].Theta:F5} | {Seconds(peer[rival]) / Seconds(runs):F1} "
                + $"than {rival} |");
        }
    }
}
