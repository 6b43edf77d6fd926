using System.Text.Json.Nodes;
using static GraphFields.Benchmarks.Workspace;

namespace GraphFields.Benchmarks;

/// <summary>
/// Times whole processes that fit a simulated SAR field by Whittle's likelihood, on a million and ten million vertices.
/// </summary>
internal static class Scaling
{
    private const int Rounds = 5;
    private const string WithoutData = "inspect, without the readings";

    public static void Run(Workspace space)
    {
        string[] model = "--density sar --operator symmetric --weights none --equal-variance no".Split(' ');
        string[][] inputs = [.. ((int[])[1000, 3163]).Select(side =>
            (string[])["--graph", $"lattice:{side}x{side}", "--data", space.Scratch($"{side}.csv")])];
        foreach (string[] input in inputs)
        {
            new Command([space.Tool, "simulate", .. input[..2], .. model, "--set", "theta=0.8", "--set", "scale=1",
                "--engine", "iterative", "--seed", "1", "--out", input[^1]]).Run();
        }

        (string Name, string[] Words)[] jobs =
        [
            ("whittle, no noise", ["fit", .. model, "--likelihood", "whittle", "--noise", "none", "--json"]),
            ("whittle, noise fitted", ["fit", .. model, "--likelihood", "whittle", "--json"]),
            ("inspect", ["inspect", "--json"]),
            (WithoutData, ["inspect", "--json"]),
        ];
        Console.WriteLine(
            "| job | seconds, 1e6 | seconds, 1e7 | ratio | peak GiB, 1e7 | theta, 1e7 |\n|---|---|---|---|---|---|");
        foreach (var (name, words) in jobs)
        {
            Run[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ =>
                Array.ConvertAll(inputs, input =>
                    new Command([space.Tool, .. words, .. name == WithoutData ? input[..2] : input]).Run()))];
            double small = Median(rounds.Select(runs => runs[0].Seconds)), large = Median(rounds.Select(runs => runs[1].Seconds));
            Console.WriteLine(
                $"| {name} | {small:F2} | {large:F2} | {large / small:F1} | {rounds.Max(runs => runs[1].PeakGibibytes):F2} "
                + $"| {(double?)JsonNode.Parse(rounds[0][1].Output)!["parameters"]?["theta"]!["value"]:F5} |");
        }
    }
}
