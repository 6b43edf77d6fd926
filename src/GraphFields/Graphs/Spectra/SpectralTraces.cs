using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The moments Σ_i weight_i T_k(W)_ii of the local measures μ_ii, on <see cref="OperatorMatrix.Interval"/>. They are exact
/// where that is cheap: all of them on a small graph or a grid with a known spectrum, and elsewhere the first few, which would
/// carry most of the probes' noise. Random probes give the rest. It is not safe to share between threads.
/// </summary>
/// <param name="w">The operator.</param>
/// <param name="weights">A weight of at least 0 for each vertex; null for 1 at every vertex.</param>
internal sealed class SpectralTraces(OperatorMatrix w, double[]? weights)
{
    /// <summary>The matrix entries that may be visited without a thought: a few hundredths of a second.</summary>
    public const double CheapWork = 3e7;

    /// <summary>Probes are the same for every operator and degree, so that their errors largely cancel in comparisons.</summary>
    private const int Seed = 0x5EED;

    private readonly List<double[]> probed = [];
    private readonly int support = weights is null ? w.Size : weights.Length - weights.AsSpan().Count(0.0);
    private double[] exact = [];
    private bool exactIsExhausted;

    /// <summary>Whether unit vectors at that many vertices, which give exact traces, cost little more than the probes.</summary>
    public static bool PrefersUnitVectors(OperatorMatrix w, int vertices, int products, int probes) =>
        vertices <= 2 * probes || (double)Panel.Holding(vertices) * products * w.Pattern.EntryCount <= 4 * CheapWork;

    /// <summary>
    /// The moments up to an even degree, from a multiple of <see cref="ProbeEstimate.Batch"/> probes if need be.
    /// </summary>
    public ProbeEstimate Moments(int degree, int probes, Workers workers)
    {
        if (exact.Length <= degree && !exactIsExhausted)
        {
            exact = weights is null && w.Graph.Grid is { } grid && grid.HasEigenvalues(w.Kind) && !IsWalkCheaper(grid, degree)
                ? ChebyshevSeries.MomentsOf(grid.Eigenvalues(w.Kind), w.Interval, degree, workers)
                : PrefersUnitVectors(w, support, degree / 2, 0) && !(weights is null && w.Graph.Grid is not null && degree <= 32)
                    ? ByUnitVectors(degree, workers)
                    : ByWalks(degree, workers);
            exactIsExhausted = exact.Length <= degree;
        }

        if (exact.Length <= degree && PrefersUnitVectors(w, support, degree / 2, probes))
            exact = ByUnitVectors(degree, workers);
        if (exact.Length > degree)
            return ProbeEstimate.Exact(exact[..(degree + 1)]);

        if (probed.Count > 0 && probed[0].Length != degree + 1)
            probed.Clear();
        int done = probed.Count / Panel.Width;
        probed.AddRange(OwnMoments(Math.Max((probes / Panel.Width) - done, 0), degree, workers,
            (job, panel) => panel.FillWithSigns(new NormalStream(Seed, done + job).Uniform, weights)));
        foreach (double[] moments in probed)
            exact.CopyTo(moments, 0);
        return ProbeEstimate.Pooled(probed);
    }

    /// <summary>Walks from a grid's few kinds of vertex beat a pass over all its eigenvalues while the degree is low.</summary>
    private bool IsWalkCheaper(GridShape grid, int degree) =>
        grid.Representatives(degree / 2).Length * Math.Pow(degree, grid.Dimension + 1) < 0.25 * degree * w.Size;

    private double[][] OwnMoments(int panels, int degree, Workers workers, Action<int, Panel> fill)
    {
        var lanes = new double[panels * Panel.Width][];
        w.Chebyshev.ForPanels(panels, workers, (job, panel, spare, inner) =>
        {
            fill(job, panel);
            var moments = w.Chebyshev.Moments(panel, spare, degree, inner);
            for (int lane = 0; lane < Panel.Width; lane++)
                lanes[(job * Panel.Width) + lane] = moments[lane, lane];
        });
        return lanes;
    }

    private int[] Support() => [.. Enumerable.Range(0, w.Size).Where(vertex => weights is null || weights[vertex] > 0)];

    private double[] ByUnitVectors(int degree, Workers workers)
    {
        int[] vertices = Support();
        return ChebyshevSeries.Sum(OwnMoments(Panel.Holding(vertices.Length), degree, workers, (job, panel) =>
        {
            for (int at = job * Panel.Width; at < Math.Min((job + 1) * Panel.Width, vertices.Length); at++)
                panel[vertices[at], at % Panel.Width] = Math.Sqrt(weights?[vertices[at]] ?? 1);
        }));
    }

    /// <summary>
    /// As many moments as a walk from each vertex gives for the price of a few probes. r hops give the degree 2r.
    /// </summary>
    private double[] ByWalks(int degree, Workers workers)
    {
        var walks = new LocalWalk?[workers.Count];
        var scout = walks[0] = new LocalWalk(w);
        double budget = Math.Max(CheapWork, 40.0 * w.Pattern.EntryCount);
        int hops = 1;
        if (weights is null && w.Graph.Grid is { } grid)
        {
            // No vertex of a grid has a larger ball than the one in its middle.
            scout.Start(grid.Middle);
            for (scout.Advance(); 2 * hops < degree; hops++)
            {
                scout.Advance();
                if ((double)scout.Work * grid.Representatives(hops + 1).Length > 4 * budget)
                    break;
            }

            var kinds = grid.Representatives(hops);
            return Sum(kinds.Length, i => kinds[i], hops, long.MaxValue, walks, workers)!;
        }

        int[] vertices = Support();
        const int Sample = 32;
        for (var work = new long[Sample]; 2 * hops < degree; hops++)
        {
            for (int i = 0; i < Sample; i++)
            {
                for (scout.Start(vertices[(int)((i + 0.5) * support / Sample)]); scout.Degree <= hops;)
                    scout.Advance();
                work[i] = scout.Work;
            }

            if (work.Average() * support > budget || hops >= 32)
                break;
        }

        // The sample may have missed a hub, whose neighbours each have a huge ball.
        for (; ; hops /= 2)
        {
            long limit = hops == 1 ? long.MaxValue : (long)(200 * budget / support);
            if (Sum(support, i => (vertices[i], weights?[vertices[i]] ?? 1), hops, limit, walks, workers) is { } moments)
                return moments;
        }
    }

    /// <summary>The weighted sum of the vertices' moments; null if a walk took more than the limit.</summary>
    private double[]? Sum(
        int count, Func<int, (int Vertex, double Weight)> source, int hops, long limit, LocalWalk?[] walks, Workers workers)
    {
        int size = Math.Clamp(count / 64, 1, 4096);
        var parts = new double[(count + size - 1) / size][];
        bool isTooLong = false;
        workers.For(parts.Length, (piece, worker) =>
        {
            var walk = walks[worker] ??= new(w);
            double[] sums = parts[piece] = new double[(2 * hops) + 1];
            for (int i = piece * size; i < Math.Min(count, (piece + 1) * size) && !isTooLong; i++)
            {
                var (vertex, weight) = source(i);
                sums[0] += weight;
                for (walk.Start(vertex); walk.Degree < hops && walk.Work <= limit;)
                {
                    walk.Advance();
                    var (mixed, square) = walk.Products();
                    sums[(2 * walk.Degree) - 1] += weight * mixed;
                    sums[2 * walk.Degree] += weight * square;
                }

                if (walk.Work > limit)
                    isTooLong = true;
            }
        });
        double[] moments = ChebyshevSeries.Sum(parts);
        for (int k = 2; k < moments.Length; k++)
            moments[k] = (2 * moments[k]) - moments[k % 2];
        return isTooLong ? null : moments;
    }
}
