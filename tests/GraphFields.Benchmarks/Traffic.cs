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
            "| task | RMSE | MAE | coverage | where the estimate is under 40 | below | above | interval score | seconds "
            + "| peak GiB |\n|---|---|---|---|---|---|---|---|---|---|");
        foreach (string task in (string[])["points", "blocks", "sensors"])
        {
            var run = new Command([space.Tool, "fill", .. graph, "--data", space.Data($"los-loop/gaps-{task}.csv"),
                "--out", space.Scratch("filled.csv")]).Run();
            var cells = (from line in File.ReadLines(space.Scratch("filled.csv")).Skip(1)
                         let cell = line.Split(',')
                         where cell[2].Length == 0
                         let numbers = Array.ConvertAll(cell[3..], text => double.Parse(text, provider: null))
                         let value = rows[cell[1]][truth.Graph.IndexOf(cell[0])]
                         select new Filled(value, Mean: numbers[0], Lower: numbers[2], Upper: numbers[3])).ToArray();
            Console.WriteLine(
                $"| {task} | {Math.Sqrt(cells.Average(cell => cell.Error * cell.Error)):F3} | "
                + $"{cells.Average(cell => Math.Abs(cell.Error)):F3} "
                + $"| {Percent(cells, cell => cell.IsCovered):F1}% "
                + $"| {Percent(cells.Where(cell => cell.Mean < 40), cell => cell.IsCovered):F1}% "
                + $"| {Percent(cells, cell => cell.Value < cell.Lower):F1}% "
                + $"| {Percent(cells, cell => cell.Value > cell.Upper):F1}% "
                + $"| {cells.Average(cell => cell.IntervalScore):F1} | {run.Seconds:F1} | {run.PeakGibibytes:F2} |");
        }

        Evaluate(space, graph, "future", "--holdout", "future", "--steps", "3");
        Evaluate(space, graph, "each sensor in turn", "--holdout", "sensors");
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

    private static void Evaluate(Workspace space, string[] graph, string task, params string[] holdout)
    {
        var run = new Command(
            [space.Tool, "evaluate", .. graph, "--data", space.Data("los-loop/speeds.csv"), .. holdout, "--json"]).Run();
        var scores = JsonNode.Parse(run.Output)!["model"]!;
        Console.WriteLine(
            $"| {task} | {(double)scores["rmse"]!:F3} | {(double)scores["mae"]!:F3} "
            + $"| {100 * (double)scores["coverage95"]!:F1}% | "
            + $"| {100 * (double?)scores["below"]:F1}% | {100 * (double?)scores["above"]:F1}% "
            + $"| {(double?)scores["intervalScore"]:F1} | {run.Seconds:F1} | {run.PeakGibibytes:F2} |");
    }

    private static double Percent(IEnumerable<Filled> cells, Func<Filled, bool> isCounted) =>
        cells.Average(cell => isCounted(cell) ? 100.0 : 0);

    /// <summary>A true value, with its estimate and 95% interval.</summary>
    private sealed record Filled(double Value, double Mean, double Lower, double Upper)
    {
        public double Error => Value - Mean;

        public bool IsCovered => Lower <= Value && Value <= Upper;

        /// <summary>The width, plus 2/0.05 times any miss.</summary>
        public double IntervalScore => Upper - Lower + (40 * Math.Max(Math.Max(Lower - Value, Value - Upper), 0));
    }
}
