using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A point of a surface, and the logarithm of the posterior mass around it, up to a factor that all forms share.
/// </summary>
internal sealed record GridPoint(ParameterSurface Surface, double[] Point, double LogMass);

/// <summary>
/// Covers a posterior with a grid along its own axes, from the mode outwards, as in Rue, Martino and Chopin, "Approximate
/// Bayesian inference for latent Gaussian models by using integrated nested Laplace approximations". It follows a skewed or
/// curved ridge.
/// </summary>
internal static class ParameterGrid
{
    /// <summary>
    /// The grid ends where the log density is this far below the mode's, which leaves out about 1% of the mass.
    /// </summary>
    private const double Depth = 4.5;

    /// <summary>The curvature is measured over this distance, so that it is not that of a small bump.</summary>
    private const double CurvatureStep = 0.1;

    /// <summary>The priors allow no direction a larger standard deviation.</summary>
    private const double LargestDeviation = 2.5;

    /// <summary>Steps in standard deviations. On a Gaussian, even the widest gives a variance within 15%.</summary>
    private const double FinestStep = 1, WidestStep = 2;

    /// <summary>
    /// The grid on the true density, in about this many evaluations; in lexical order, so that neighbours are alike.
    /// </summary>
    public static GridPoint[] Explore(ParameterSurface surface, Minimum mode, int budget) =>
        Cover(surface, mode, budget, (_, point) => surface.Cost(point), surface.Workers);

    /// <summary>The grid on the Gaussian with the mode's curvature, which takes no further evaluations.</summary>
    public static GridPoint[] Approximate(ParameterSurface surface, Minimum mode, int budget) =>
        Cover(surface, mode, budget, (scores, _) => mode.Value + (Loops.Dot(scores, scores) / 2), surface.Workers.Alone);

    private static GridPoint[] Cover(
        ParameterSurface surface, Minimum mode, int budget, Func<double[], double[], double> costAt, Workers workers)
    {
        int size = mode.Point.Length;
        if (size == 0)
            return [new(surface, mode.Point, -mode.Value)];

        // A Gaussian's grid fills a ball, and a skewed one about twice that.
        double ball = Math.Pow(2 * Math.PI * Depth, size / 2.0) / MathNet.Numerics.SpecialFunctions.Gamma(1 + (size / 2.0));
        double step = Math.Clamp(Math.Pow(3 * ball / budget, 1.0 / size), FinestStep, WidestStep);
        var (axes, logVolume) = Axes(surface, mode);
        double[] PointAt(double[] scores) =>
            [.. mode.Point.Zip(SmallMatrix.Multiply(axes, scores, size), (centre, move) => centre + move)];
        bool IsInside(double[] point) =>
            surface.Axes.Zip(point).All(at => at.Second >= at.First.Lower && at.Second <= at.First.Upper);

        var order = Comparer<int[]>.Create((first, second) => first.AsSpan().SequenceCompareTo(second));
        var costs = new SortedDictionary<int[], (double[] Point, double Cost)>(order)
        {
            [new int[size]] = (mode.Point, mode.Value),
        };
        var open = new PriorityQueue<int[], double>([(new int[size], mode.Value)]);
        while (costs.Count < budget && open.TryDequeue(out int[]? cell, out double cost) && cost < mode.Value + Depth)
        {
            int[][] next = [.. Neighbours(cell).Where(neighbour => !costs.ContainsKey(neighbour))];
            var found = new (double[] Point, double Cost)[next.Length];
            workers.For(next.Length, i =>
            {
                double[] scores = Array.ConvertAll(next[i], index => index * step), point = PointAt(scores);
                found[i] = (point, IsInside(point) ? costAt(scores, point) : double.PositiveInfinity);
            });
            foreach (var (neighbour, reached) in next.Zip(found))
            {
                costs[neighbour] = reached;
                open.Enqueue(neighbour, reached.Cost);
            }
        }

        return [.. costs.Values.Where(reached => double.IsFinite(reached.Cost))
            .Select(reached => new GridPoint(surface, reached.Point, logVolume + (size * Math.Log(step)) - reached.Cost))];
    }

    /// <summary>
    /// A matrix whose columns are one standard deviation along each principal axis, widest first, and its log determinant.
    /// </summary>
    private static (double[] Axes, double LogVolume) Axes(ParameterSurface surface, Minimum mode)
    {
        int size = mode.Point.Length;
        double[][] points = Stencil.Points(mode.Point, CurvatureStep);
        var costs = new double[points.Length];
        surface.Workers.For(points.Length, i => costs[i] = surface.Cost(points[i]));

        // Beside models that cannot be computed, the coordinates' own units must do.
        double[] curvatures = new double[size], axes = Array.TrueForAll(costs, double.IsFinite)
            ? Stencil.From(size, mode.Value, costs, CurvatureStep).Hessian
            : [.. Enumerable.Range(0, size * size).Select(at => at % (size + 1) == 0 ? 4.0 : 0)];
        DenseKernels.Managed.Eigen(size, axes, curvatures);
        double logVolume = 0;
        for (int k = 0; k < size; k++)
        {
            double deviation = 1 / Math.Sqrt(Math.Max(curvatures[k], 1 / (LargestDeviation * LargestDeviation)));
            Loops.Scale(deviation, axes.AsSpan(k * size, size));
            logVolume += Math.Log(deviation);
        }

        return (axes, logVolume);
    }

    private static IEnumerable<int[]> Neighbours(int[] cell) =>
        from axis in Enumerable.Range(0, cell.Length)
        from move in (int[])[-1, 1]
        select (int[])[.. cell[..axis], cell[axis] + move, .. cell[(axis + 1)..]];
}
