using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;
using static GraphFields.Benchmarks.Workspace;

namespace GraphFields.Benchmarks;

/// <summary>Times the exact likelihood and the filling of a CAR field, beside CHOLMOD's factorisation of its precision.</summary>
internal static class BesideCholmod
{
    private const int Rounds = 5;
    private const double Theta = 0.96;

    public static void Run(Workspace space)
    {
        new Command(["cc", "-O2", Peer("cholmod.c"), "-lcholmod", "-lm", "-o", space.Scratch("cholmod")]).Run();
        _ = space.Tool;
        Console.WriteLine("| graph | job | seconds | ratio to CHOLMOD | peak GiB |\n|---|---|---|---|---|");
        foreach (var graph in (SampleGraph[])
            [SampleGraph.Lattice(316), SampleGraph.Lattice(1000), SampleGraph.Chicago(space, 1), SampleGraph.Chicago(space, 10)])
            Compare(space, graph);
    }

    private static void Compare(Workspace space, SampleGraph graph)
    {
        var (edges, flag) = graph.Save(space);
        string all = space.Scratch("all.csv"), half = space.Scratch("half.csv");
        string[] model = [.. flag, .. Invariant(
            $"--density car --operator adjacency --weights none --equal-variance no --set theta={Theta} --set scale=1")
                .Split(' ')];
        new Command([space.Tool, "simulate", .. model, "--noise", "none", "--seed", "1", "--out", all]).Run();
        var random = new Random(1);
        File.WriteAllLines(half, File.ReadLines(all).Where((_, line) => line == 0 || random.Next(2) == 0));

        var peer = new Command(
            [space.Scratch("cholmod"), edges, $"{graph.Build().VertexCount}", Invariant($"{Theta}")], ("OMP_THREAD_LIMIT", "1"));
        string[] fit = [space.Tool, "fit", .. model, "--noise", "none", "--data", all];
        double logDeterminant = double.NaN;
        (string Name, Func<Run> Time)[] jobs =
        [
            ("CHOLMOD: analyse and factor", () =>
            {
                var run = peer.Run();
                logDeterminant = run.Numbers[1];
                return run with { Seconds = run.Numbers[0] };
            }),
            ("one likelihood, in the library", () => Likelihood(graph.Build(), logDeterminant)),
            ("the same, as a whole process", new Command(fit).Run),
            ("the same, on the managed kernels", new Command(fit, ("GRAPHFIELDS_BLAS", "managed")).Run),
            ("`fill`, half missing, with noise",
                new Command(
                    [space.Tool, "fill", .. model, "--noise", "0.5", "--data", half, "--out", space.Scratch("out.csv")]).Run),
        ];

        // The peer and the tool take turns, so that a change in the machine's load falls on both.
        Run[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(jobs, job => job.Time()))];
        double Seconds(int job) => Median(rounds.Select(runs => runs[job].Seconds));
        foreach (var (job, (name, _)) in jobs.Index())
        {
            Console.WriteLine(
                $"| {(job == 0 ? graph.Name : "")} | {name} | {Seconds(job):G3} | {Seconds(job) / Seconds(0):F2} "
                + $"| {rounds.Max(runs => runs[job].PeakGibibytes):0.00;;''} |");
        }
    }

    /// <summary>At zero the likelihood is the determinant alone, which must be the peer's.</summary>
    private static Run Likelihood(FieldGraph<int> graph, double expected)
    {
        var zeros = Readings.From(Vector<double>.Build.Dense(graph.VertexCount));
        var clock = Stopwatch.StartNew();
        double value = GraphField.Create(graph, SpectralDensity.Car(Theta), GraphOperator.Adjacency).LogLikelihood(zeros);
        double seconds = clock.Elapsed.TotalSeconds, found = (2 * value) + (graph.VertexCount * Math.Log(2 * Math.PI));
        return Math.Abs((found / expected) - 1) < 1e-8
            ? new(seconds, 0, "")
            : throw new InvalidOperationException($"The log determinant is {found}, and CHOLMOD's is {expected}.");
    }
}
