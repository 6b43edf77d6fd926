using static GraphFields.Benchmarks.Workspace;

namespace GraphFields.Benchmarks;

/// <summary>Times what a user waits for with no model flags, in the published tool and in the portable package's code.</summary>
internal static class Waits
{
    private const int Rounds = 3;

    public static void Run(Workspace space)
    {
        new Command(["dotnet", "publish", "src/GraphFields.Cli", "-c", "Release", "-p:PublishReadyToRun=false",
            "-o", space.Scratch("portable")]).Run();
        string[] Simulated(int side)
        {
            string[] graph = ["--graph", $"lattice:{side}x{side}"];
            new Command([space.Tool, "simulate", .. graph, .. "--density sar --set theta=0.8 --seed 1".Split(' '),
                "--out", space.Scratch($"{side}.csv")]).Run();
            return ["fit", .. graph, "--data", space.Scratch($"{side}.csv")];
        }

        string[] fill = ["fill", "--out", space.Scratch("filled.csv"), "--graph"];
        (string Name, string[] Words)[] jobs =
        [
            ("`--version`", ["--version"]),
            ("`demo`", ["demo", "--out", space.Scratch("town")]),
            ("`fill`, San Jose", [.. fill, space.Data("san-jose/edges.csv"), "--data", space.Data("san-jose/mean-speed.csv")]),
            ("the same from its shapefile, 26 rows, with a report",
                [.. fill, space.Data("san-jose/gis/roads.shp"), "--sensors", space.Data("san-jose/gis/sensors.csv"),
                    "--data", space.Data("san-jose/gis/mondays.csv"), "--report", space.Scratch("report.html")]),
            ("`fit`, 300×300", Simulated(300)),
            ("`fit`, 1000×1000", Simulated(1000)),
        ];
        Console.WriteLine("| job | seconds, published | seconds, package | peak GiB |\n|---|---|---|---|");
        foreach (var (name, words) in jobs)
        {
            var rounds = Enumerable.Range(0, Rounds).Select(_ => (
                Published: new Command([space.Tool, .. words]).Run(),
                Portable: new Command([space.Scratch("portable/graphfields"), .. words]).Run())).ToArray();
            Console.WriteLine(
                $"| {name} | {Median(rounds.Select(runs => runs.Published.Seconds)):G3} "
                + $"| {Median(rounds.Select(runs => runs.Portable.Seconds)):G3} "
                + $"| {rounds.Max(runs => runs.Published.PeakGibibytes):F2} |");
        }
    }
}
