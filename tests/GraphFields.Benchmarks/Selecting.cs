using System.Diagnostics;
using System.Globalization;
using static GraphFields.Benchmarks.Workspace;

namespace GraphFields.Benchmarks;

/// <summary>
/// Times the selection of a neighbourhood on a simulated 1000×1000 raster: in the library, and as a whole process.
/// </summary>
internal static class Selecting
{
    private const int Side = 1000, Rounds = 5;

    public static void Run(Workspace space)
    {
        var draw = Correlation.Matern(range: 3, smoothness: 1).Samples(Side, Side, seed: 1, count: 1).First();
        string raster = space.Scratch("field.txt");
        File.WriteAllLines(raster, draw.Chunk(Side).Select(row =>
            string.Join(' ', row.Select(value => value.ToString("F5", CultureInfo.InvariantCulture)))));

        Console.WriteLine(
            "| select | largest dimension | seconds after reading | whole process | peak GiB |\n|---|---|---|---|---|");
        foreach (string flag in (string[])["", "--anisotropic", "--torus"])
        {
            var (graph, readings) =
                (flag == "--torus" ? FieldGraph.Torus(Side, Side) : FieldGraph.Lattice(Side, Side), Readings.From(draw));
            var options = new SelectionOptions { Classes = flag == "--anisotropic" ? NeighbourClasses.Anisotropic : null };
            var calls = Enumerable.Range(0, Rounds).Select(_ =>
            {
                var clock = Stopwatch.StartNew();
                return (graph.SelectNeighbourhood(readings, options).Models[^1].Dimension, clock.Elapsed.TotalSeconds);
            }).ToArray();
            var command = new Command(
                [space.Tool, "select", "--data", raster, .. flag.Length > 0 ? [flag] : Array.Empty<string>()]);
            Run[] runs = [.. Enumerable.Range(0, Rounds).Select(_ => command.Run())];
            Console.WriteLine(
                $"| {(flag.Length > 0 ? flag : "window")} | {calls[0].Dimension} | "
                + $"{Median(calls.Select(call => call.TotalSeconds)):F2} "
                + $"| {Median(runs.Select(run => run.Seconds)):F2} | {runs.Max(run => run.PeakGibibytes):F2} |");
        }
    }
}
