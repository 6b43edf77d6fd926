// Times the published tool, as whole processes, beside CHOLMOD. Run it from the repository's root on an idle machine.
// Arguments: the lattice's side (1000) and the number of rounds (5). See docs/benchmarks.md.
using GraphFields.Benchmarks;

int side = args.Length > 0
    ? int.Parse(args[0], provider: null)
    : 1000, rounds = args.Length > 1 ? int.Parse(args[1], provider: null) : 5;
string data = Environment.GetEnvironmentVariable("GRAPHFIELDS_DATA") ?? "../shared/data";
string peerSource = Path.Combine(data, "../peers/cholmod.c");
if (!File.Exists(peerSource))
{
    Console.Error.WriteLine(
        $"The peer's timing program {peerSource} is missing. Set GRAPHFIELDS_DATA to the data folder that lies beside it.");
    return 1;
}

var scratch = Directory.CreateTempSubdirectory("graphfields-benchmark-");
try
{
    string Scratch(string name) => Path.Combine(scratch.FullName, name);
    string tool = Scratch("tool/graphfields");
    new Command(["dotnet", "publish", "src/GraphFields.Cli", "-c", "Release", "-o", Scratch("tool")]).Run();
    new Command(["cc", "-O2", peerSource, "-lcholmod", "-o", Scratch("cholmod")]).Run();

    // The peer factors I − 0.24·A, which is CAR with θ = 0.96.
    string[] model = ["--graph", $"lattice:{side}x{side}",
        .. "--density car --operator adjacency --weights none --equal-variance no --set theta=0.96 --set scale=1".Split(' ')];
    new Command([tool, "simulate", .. model, "--noise", "none", "--seed", "1", "--out", Scratch("all.csv")]).Run();
    var random = new Random(1);
    File.WriteAllLines(
        Scratch("half.csv"), File.ReadLines(Scratch("all.csv")).Where((_, line) => line == 0 || random.Next(2) == 0));

    string[] fill = [tool, "fill", "--out", Scratch("filled.csv")];
    (string Name, string[] Words)[] jobs =
    [
        ("one CAR likelihood", [tool, "fit", .. model, "--noise", "none", "--data", Scratch("all.csv")]),
        ("fill, half missing, no noise", [.. fill, .. model, "--noise", "none", "--data", Scratch("half.csv")]),
        ("fill, half missing, noise", [.. fill, .. model, "--noise", "0.5", "--data", Scratch("half.csv")]),
        ("fill San Jose, no flags", [.. fill, "--graph", Path.Combine(data, "san-jose/edges.csv"),
            "--data", Path.Combine(data, "san-jose/mean-speed.csv")]),
    ];
    var cases = (from job in jobs
                 from kernels in (string[])["default", "managed"]
                 select (job.Name, Kernels: kernels, Command: new Command(job.Words, ("GRAPHFIELDS_BLAS", kernels)),
                     Runs: new List<Run>())).ToArray();

    // The peer and the tool take turns, so that a change in the machine's load falls on both.
    List<double> peer = [];
    for (int round = 0; round < rounds; round++)
    {
        string[] words = new Command([Scratch("cholmod"), $"{side}"], ("OMP_THREAD_LIMIT", "1")).Run().Output.Split(' ');
        double After(string label) => double.Parse(words[Array.IndexOf(words, label) + 1], provider: null);
        peer.Add(After("analyse") + After("factor"));
        foreach (var item in cases)
            item.Runs.Add(item.Command.Run());
    }

    static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);
    Console.WriteLine(new Command([tool, "--version"]).Run().Output.Trim());
    Console.WriteLine(
        $"CHOLMOD, analyse plus factor on {side}x{side}: {Median(peer):F2} s ({peer.Min():F2} to {peer.Max():F2}). "
        + $"Medians of {rounds} rounds.\n");
    Console.WriteLine("| job | kernels | seconds | ratio to CHOLMOD | peak GiB |\n|---|---|---|---|---|");
    foreach (var (name, kernels, _, runs) in cases)
    {
        double seconds = Median(runs.Select(run => run.Seconds));
        Console.WriteLine(
            $"| {name} | {kernels} | {seconds:F2} | {seconds / Median(peer):F2} | {runs.Max(run => run.PeakGibibytes):F2} |");
    }

    return 0;
}
finally
{
    scratch.Delete(recursive: true);
}
