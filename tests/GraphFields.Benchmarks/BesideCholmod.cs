using static GraphFields.Benchmarks.Workspace;

namespace GraphFields.Benchmarks;

/// <summary>Times the exact likelihood and filling on a lattice, as whole processes, beside CHOLMOD's factorisation.</summary>
internal static class BesideCholmod
{
    private const int Side = 1000, Rounds = 5;

    public static void Run(Workspace space)
    {
        new Command(["cc", "-O2", space.Peer("cholmod.c"), "-lcholmod", "-o", space.Scratch("cholmod")]).Run();

        // The peer factors I − 0.24·A, which is CAR with θ = 0.96.
        string[] model = ["--graph", $"lattice:{Side}x{Side}",
            .. "--density car --operator adjacency --weights none --equal-variance no --set theta=0.96 --set scale=1".Split(' ')];
        new Command([space.Tool, "simulate", .. model, "--noise", "none", "--seed", "1", "--out", space.Scratch("all.csv")])
            .Run();
        var random = new Random(1);
        File.WriteAllLines(
            space.Scratch("half.csv"),
            File.ReadLines(space.Scratch("all.csv")).Where((_, line) => line == 0 || random.Next(2) == 0));

        string[] fill = [space.Tool, "fill", "--out", space.Scratch("filled.csv")];
        (string Name, string[] Words)[] jobs =
        [
            ("one CAR likelihood", [space.Tool, "fit", .. model, "--noise", "none", "--data", space.Scratch("all.csv")]),
            ("fill, half missing, no noise", [.. fill, .. model, "--noise", "none", "--data", space.Scratch("half.csv")]),
            ("fill, half missing, noise", [.. fill, .. model, "--noise", "0.5", "--data", space.Scratch("half.csv")]),
            ("fill San Jose, no flags", [.. fill, "--graph", space.Data("san-jose/edges.csv"),
                "--data", space.Data("san-jose/mean-speed.csv")]),
        ];
        var cases = (from job in jobs
                     from kernels in (string[])["default", "managed"]
                     select (job.Name, Kernels: kernels, Command: new Command(job.Words, ("GRAPHFIELDS_BLAS", kernels)),
                         Runs: new List<Run>())).ToArray();

        // The peer and the tool take turns, so that a change in the machine's load falls on both.
        List<double> peer = [];
        for (int round = 0; round < Rounds; round++)
        {
            string[] words = new Command([space.Scratch("cholmod"), $"{Side}"], ("OMP_THREAD_LIMIT", "1"))
                .Run().Output.Split(' ');
            double After(string label) => double.Parse(words[Array.IndexOf(words, label) + 1], provider: null);
            peer.Add(After("analyse") + After("factor"));
            foreach (var item in cases)
                item.Runs.Add(item.Command.Run());
        }

        Console.WriteLine(
            $"CHOLMOD, analyse plus factor on {Side}x{Side}: {Median(peer):F2} s ({peer.Min():F2} to {peer.Max():F2}). "
            + $"Medians of {Rounds} rounds.\n");
        Console.WriteLine("| job | kernels | seconds | ratio to CHOLMOD | peak GiB |\n|---|---|---|---|---|");
        foreach (var (name, kernels, _, runs) in cases)
        {
            double seconds = Median(runs.Select(run => run.Seconds));
            Console.WriteLine(
                $"| {name} | {kernels} | {seconds:F2} | {seconds / Median(peer):F2} | {runs.Max(run => run.PeakGibibytes):F2} |");
        }
    }
}
