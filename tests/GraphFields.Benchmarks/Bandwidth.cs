using System.Diagnostics;
using System.Numerics.Tensors;
using GraphFields.Numerics;
using static GraphFields.Benchmarks.Workspace;

namespace GraphFields.Benchmarks;

/// <summary>
/// Sets the moment kernel's memory traffic on ten million vertices beside that of the simplest streaming loops.
/// </summary>
internal static class Bandwidth
{
    private const int Side = 3163, Steps = 16, Rounds = 7;

    public static void Run()
    {
        var matrix = FieldGraph.Lattice(Side, Side).Topology.Operator(GraphOperator.Symmetric, EdgeWeighting.None).Chebyshev;
        var workers = new Workers(Environment.ProcessorCount, default);
        Panel x = new(matrix.Size), y = new(matrix.Size);
        int length = x.Values.Length;
        void Stream(Action<int, int> piece)
        {
            for (int step = 0; step < Steps; step++)
                workers.ForRanges(length, 1 << 18, piece);
        }

        // Each byte counts once for each time that it must be read or written. No loop writes what it has not just read.
        (string Name, double Bytes, Action Run)[] loops =
        [
            ("read: x·y", 16.0 * length, () => Stream((first, count) =>
                TensorPrimitives.Dot<double>(x.Values.Slice(first, count), y.Values.Slice(first, count)))),
            ("update: y += a x", 24.0 * length, () =>
                Stream((first, count) => Update(x.Values.Slice(first, count), y.Values.Slice(first, count)))),
            ("moment kernel", matrix.BytesPerStep, () => matrix.Moments(x, y, 2 * Steps, workers)),
        ];
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(round => Array.ConvertAll(loops, loop =>
        {
            x.FillWithSigns(new Random(round));
            y.FillWithSigns(new Random(round));
            var clock = Stopwatch.StartNew();
            loop.Run();
            return Steps * loop.Bytes / clock.Elapsed.TotalSeconds / 1e9;
        }))];
        double[] rates = [.. loops.Select((_, i) => Median(rounds.Select(round => round[i])))];
        Console.WriteLine($"| loop, on {workers.Count} threads | GB/s | share of the best streaming loop |\n|---|---|---|");
        foreach (var (loop, rate) in loops.Zip(rates))
            Console.WriteLine($"| {loop.Name} | {rate:F1} | {100 * rate / rates[..^1].Max():F0}% |");
    }

    private static void Update(ReadOnlySpan<double> x, Span<double> y)
    {
        // In pieces that are too small for the library to choose stores that bypass the cache.
        for (int at = 0; at < x.Length; at += 4096)
        {
            var piece = y.Slice(at, Math.Min(4096, x.Length - at));
            TensorPrimitives.MultiplyAdd(x.Slice(at, piece.Length), 0.5, piece, piece);
        }
    }
}
