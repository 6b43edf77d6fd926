using System.Text.Json.Nodes;
using GraphFields.IO;
using GraphFields.Tests;
using static System.FormattableString;

namespace GraphFields.Benchmarks;

/// <summary>Scores and times whole processes on Los-loop, with no model flags, and times filling on simulated networks.</summary>
internal static class Traffic
{
    public static void LosLoop(Workspace space)
    {
        string[] graph = ["--graph", space.Data("los-loop/edges.csv"), "--ignore-unknown"];
        var truth = DataFile.Read(space.Data("los-loop/speeds.csv"), GraphFile.Read(graph[1]), new() { IgnoreUnknown = true });
        var rows = truth.Times!.Index().ToDictionary(time => time.Item, time => truth.Observed(time.Index));
        Console.WriteLine(
            "| task | RMSE | MAE | coverage | where the estimate is under 40 | seconds | peak GiB "
            + "|\n|---|---|---|---|---|---|---|");
        foreach (string task in (string[])["points", "blocks", "sensors"])
        {
            var run = new Command([space.Tool, "fill", .. graph, "--data", space.Data($"los-loop/gaps-{task}.csv"),
                "--out", space.Scratch("filled.csv")]).Run();
            var cells = (from line in File.ReadLines(space.Scratch("filled.csv")).Skip(1)
                         let cell = line.Split(',')
                         where cell[2].Length == 0
                         let numbers = Array.ConvertAll(cell[3..], text => double.Parse(text, provider: null))
                         let value = rows[cell[1]][truth.Graph.IndexOf(cell[0])]
                         select (Mean: numbers[0], Error: value - numbers[0], Covered: numbers[2] <= value
                             && value <= numbers[3] ? 100.0 : 0)).ToArray();
            Console.WriteLine(
                $"| {task} | {Math.Sqrt(cells.Average(cell => cell.Error * cell.Error)):F3} | "
                + $"{cells.Average(cell => Math.Abs(cell.Error)):F3} "
                + $"| {cells.Average(cell => cell.Covered):F1}% | "
                + $"{cells.Where(cell => cell.Mean < 40).Average(cell => cell.Covered):F1}% "
                + $"| {run.Seconds:F1} | {run.PeakGibibytes:F2} |");
        }

        var future = new Command([space.Tool, "evaluate", .. graph, "--data", space.Data("los-loop/speeds.csv"),
            "--holdout", "future", "--steps", "3", "--json"]).Run();
        var scores = JsonNode.Parse(future.Output)!["model"]!;
        Console.WriteLine(
            $"| future | {(double)scores["rmse"]!:F3} | {(double)scores["mae"]!:F3} | "
            + $"{100 * (double)scores["coverage95"]!:F1}% | "
            + $"| {future.Seconds:F1} | {future.PeakGibibytes:F2} |");
    }

    /// <summary>
    /// A tenth of the vertices is never read, and the rest lose 5% of their readings singly and 5% in three-hour outages.
    /// </summary>
    public static void Growth(Workspace space)
    {
        Console.WriteLine("| vertices | rows | seconds | peak GiB |\n|---|---|---|---|");
        foreach (var (side, days) in new[] { (36, 7), (36, 14), (72, 7) })
        {
            var graph = Simulated.Streets(side, seed: 1);
            File.WriteAllLines(space.Scratch("roads.csv"),
                graph.Edges.Select(edge => Invariant($"{edge.Source},{edge.Target}")).Prepend("from,to"));
            var random = new Random(2);
            int[] sensors = [.. Enumerable.Range(0, graph.VertexCount).Where(_ => random.Next(10) > 0)],
                outUntil = new int[graph.VertexCount];
            string Cell(double[] speeds, int row, int vertex)
            {
                outUntil[vertex] = random.Next(20 * 36) == 0 ? row + 36 : outUntil[vertex];
                return row < outUntil[vertex] || random.Next(20) == 0 ? "" : Invariant($"{speeds[vertex]:F1}");
            }

            File.WriteAllLines(space.Scratch("speeds.csv"), SimulatedTraffic.Speeds(graph, period: 288, days, seed: 1)
                .Select((speeds, row) => Invariant($"{SimulatedTraffic.Clock(288).ClockAt(row):s},")
                    + string.Join(',', sensors.Select(vertex => Cell(speeds, row, vertex))))
                .Prepend("time," + string.Join(',', sensors.Select(vertex => graph.Index[vertex]))));
            var run = new Command([space.Tool, "fill", "--graph", space.Scratch("roads.csv"), "--data",
                space.Scratch("speeds.csv"), "--out", space.Scratch("filled.csv")]).Run();
            Console.WriteLine($"| {graph.VertexCount} | {288 * days} | {run.Seconds:F1} | {run.PeakGibibytes:F2} |");
        }
    }
}
