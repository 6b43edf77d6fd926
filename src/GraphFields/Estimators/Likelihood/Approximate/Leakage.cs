using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The traces tr(M T_j (I − M) T_k), summed over the rows, with M a row's mask of read vertices. They are what gaps take from
/// tr(M T_j T_k), which the spectral measure gives, and they vanish with the gaps, as does their probes' noise.
/// </summary>
/// <param name="data">The readings.</param>
/// <param name="coverage">Their coverage.</param>
/// <param name="w">The operator.</param>
/// <param name="low">The greatest j.</param>
/// <param name="high">The greatest k, which is at least that.</param>
internal sealed class Leakage(FitData data, Coverage coverage, OperatorMatrix w, int low, int high)
{
    private const int Seed = 0x1EAC;

    /// <summary>The vectors T_k z that are gathered for one matrix product.</summary>
    private readonly int batch = Math.Clamp(low / 2, 2, 16);

    private int Length => (low + 1) * (high + 1);

    /// <summary>The greatest j whose vectors fit in about a gibibyte.</summary>
    public static int AffordableDegree(FitData data) =>
        (int)((1 << 30) / (8.0 * Panel.Width * (1 + MostUnread(data))));

    /// <summary>The traces at [j + (low + 1)·k], from about that many probes in all.</summary>
    public ProbeEstimate Find(int probes, Workers workers)
    {
        int[] sensors = data.Sensors;
        if (SpectralTraces.PrefersUnitVectors(
            w, sensors.Length, high * (1 + (low / 16)), Math.Max(probes, 4 * data.Groups.Length)))
            return ProbeEstimate.Exact(ByUnitVectors(sensors, workers));

        // Each group gets its share of the probes, in pairs of panels: one probe for each replicate.
        List<(RowGroup Group, int Pairs)> jobs = [];
        foreach (var group in data.Groups.Where(group => group.Mask.Vertices.Length < w.Size))
        {
            int pairs = (int)Math.Ceiling((double)probes * group.RowCount / coverage.Rows / ProbeEstimate.Batch);
            jobs.AddRange(Enumerable.Repeat((group, pairs), 2 * pairs));
        }

        double[][] replicates = Sum(jobs.Count, ProbeEstimate.Batch, workers, (job, panel) =>
        {
            var (group, pairs) = jobs[job];
            var mask = new double[w.Size];
            foreach (int vertex in group.Mask.Vertices)
                mask[vertex] = (double)group.RowCount / pairs;
            panel.FillWithSigns(new NormalStream(Seed, job).Uniform, mask);
            return (Where(mask, value => value == 0), null);
        });
        return new(replicates, jobs.Count * Panel.Width);
    }

    private static int MostUnread(FitData data) => data.Graph.VertexCount - data.Groups.Min(group => group.Mask.Vertices.Length);

    private static int[] Where(double[] values, Predicate<double> holds)
    {
        List<int> places = [];
        for (int i = 0; i < values.Length; i++)
        {
            if (holds(values[i]))
                places.Add(i);
        }

        return [.. places];
    }

    /// <summary>Σ_ab N_ab (T_j)_ab (T_k)_ab, where N_ab rows read a but not b.</summary>
    private double[] ByUnitVectors(int[] sensors, Workers workers)
    {
        double[] rows = coverage.Weights!;
        int[] sometimesUnread = Where(rows, count => count < coverage.Rows);
        double[] Apart(int vertex)
        {
            var together = new double[w.Size];
            foreach (var group in data.Groups.Where(group => Array.BinarySearch(group.Mask.Vertices, vertex) >= 0))
            {
                foreach (int other in group.Mask.Vertices)
                    together[other] += group.RowCount;
            }

            return Array.ConvertAll(sometimesUnread, other => rows[vertex] - together[other]);
        }

        return Sum(Panel.Holding(sensors.Length), 1, workers, (job, panel) =>
        {
            int[] own = sensors[(job * Panel.Width)..Math.Min((job + 1) * Panel.Width, sensors.Length)];
            for (int lane = 0; lane < own.Length; lane++)
                panel[own[lane], lane] = 1;
            return (sometimesUnread, data.Groups.Length == 1 && coverage.Rows == 1 ? null : Array.ConvertAll(own, Apart));
        })[0];
    }

    /// <summary>Adds the lanes' tables to the totals in turn. They are made a few at a time, since each may be large.</summary>
    private double[][] Sum(int jobs, int totals, Workers workers, Func<int, Panel, (int[] Rows, double[][]? Weights)> start)
    {
        MemoryBudget.Require(
            8.0 * Panel.Width * ((2.0 * w.Size) + ((low + 1.0 + batch) * MostUnread(data))),
            "The correction for gaps", "Use the whittle likelihood, or a part of the graph.");
        double[][] sums = [.. Enumerable.Range(0, totals).Select(_ => new double[Length])];
        int stride = Math.Clamp(2_000_000 / Length, 2, 512);
        for (int first = 0; first < jobs; first += stride)
        {
            var tables = new double[Math.Min(stride, jobs - first)][][];
            var scratch = new Stack<double[]>();
            w.Chebyshev.ForPanels(tables.Length, workers, (job, panel, spare, inner) =>
            {
                var (rows, weights) = start(first + job, panel);
                int needed = checked(Panel.Width * rows.Length * (low + 1 + batch));
                double[]? buffer;
                lock (scratch)
                    buffer = scratch.TryPop(out var used) && used.Length >= needed ? used : null;
                buffer ??= HugePages.Unset<double>(needed);
                tables[job] = Tables(panel, spare, rows, weights, buffer, inner);
                lock (scratch)
                    scratch.Push(buffer);
            });
            int next = first * Panel.Width;
            foreach (double[] table in tables.SelectMany(lanes => lanes))
                TensorPrimitives.Add(sums[next % totals], table, sums[next++ % totals]);
        }

        return sums;
    }

    /// <summary>For each lane z, the weighted inner products of T_j z and T_k z over the given rows.</summary>
    private double[][] Tables(Panel panel, Panel spare, int[] rows, double[][]? weights, double[] buffer, Workers workers)
    {
        int count = rows.Length, laneSize = count * (low + 1 + batch);
        double[][] tables = [.. Enumerable.Range(0, Panel.Width).Select(_ => new double[Length])];
        double[][]? roots = weights?.Select(own => Array.ConvertAll(own, Math.Sqrt)).ToArray();
        w.Chebyshev.Walk(panel, spare, high, workers, (k, current) =>
        {
            // The first low + 1 columns stay, and the rest hold a batch of the later vectors.
            int column = k <= low ? k : low + 1 + ((k - low - 1) % batch);
            workers.ForRanges(count, 1 << 14, (first, length) =>
                current.Gather(rows.AsSpan(first, length), buffer.AsSpan((column * count) + first), laneSize));
            for (int lane = 0; lane < roots?.Length; lane++)
            {
                var gathered = buffer.AsSpan((lane * laneSize) + (column * count), count);
                TensorPrimitives.Multiply(gathered, roots[lane], gathered);
            }

            if (k != low && k != high && column != low + batch)
                return;
            int from = k == low ? 0 : low + 1, width = column + 1 - from;
            workers.For(Panel.Width, lane => DenseKernels.Default.Multiply(
                true, false, low + 1, width, count, 1, buffer.AsSpan(lane * laneSize, count * (low + 1)),
                buffer.AsSpan((lane * laneSize) + (from * count), count * width), 0,
                tables[lane].AsSpan((low + 1) * (k + 1 - width), (low + 1) * width)));
        });
        return tables;
    }
}
