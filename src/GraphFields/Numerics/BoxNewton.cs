namespace GraphFields.Numerics;

/// <summary>Why a minimisation stopped.</summary>
internal enum SearchEnd
{
    Converged,

    /// <summary>Next to points where the function is infinite.</summary>
    Blocked,

    /// <summary>Out of iterations, or unable to make the progress that the derivatives promise.</summary>
    Stalled,
}

/// <summary>The best point that a minimisation found, however it ended.</summary>
internal sealed record Minimum(double[] Point, double Value, SearchEnd End)
{
    /// <summary>Where derivatives were last taken, if that is close enough for them to hold at the point.</summary>
    public double[]? Differentiated { get; init; }
}

/// <summary>
/// Minimises a smooth, costly function of a few variables in a box, by trust-region Newton steps on finite differences. The
/// function may be infinite in places, must be defined slightly beyond the box, and is called from several threads. MathNet's
/// bounded minimiser allows neither infinite values nor a look at its best point after a failure.
/// </summary>
internal sealed class BoxNewton(Func<double[], double> function, double[] lower, double[] upper, Workers workers)
{
    private const double MaxRadius = 4;

    /// <summary>Over this distance, second derivatives change by about a percent.</summary>
    private const double ShortStep = 0.02;

    /// <summary>Whether to stop after a short step that went as promised, without differentiating again to confirm it.</summary>
    public bool TrustsShortSteps { get; init; }

    /// <summary>The function at each point.</summary>
    public double[] Values(double[][] points)
    {
        var values = new double[points.Length];
        workers.For(points.Length, i => values[i] = function(points[i]));
        return values;
    }

    /// <summary>Descends from a point with a finite value until no step promises more than the tolerance.</summary>
    public Minimum Minimise(double[] point, double value, double tolerance, int maxIterations)
    {
        double radius = 1.5;
        for (int iteration = 0; iteration < maxIterations; iteration++)
        {
            if (Differentiate(point, value) is not { } stencil)
                return new(point, value, SearchEnd.Blocked);

            bool blocked = false;
            double firstPromise = Promise(stencil, point, Step(stencil, point, 1));
            for (; ; radius /= 4)
            {
                double[] trial = Step(stencil, point, radius);
                double promise = Promise(stencil, point, trial);
                if (promise < tolerance && promise >= 0 || radius < 1e-7)
                {
                    // A promise that fails at every length is rounding, unless it is too large for that.
                    bool isThere = firstPromise < Math.Max(0.05, 1e3 * tolerance) || (radius > 1e-3 && !blocked);
                    var end = isThere ? SearchEnd.Converged : blocked ? SearchEnd.Blocked : SearchEnd.Stalled;
                    return Near(point, Finish(stencil, new(point, value, end), trial, tolerance));
                }

                double reached = promise > 0 ? function(trial) : value;
                blocked |= double.IsInfinity(reached);
                if (!(reached < value))
                    continue;

                // A Newton step leaves a gain of about its own, times the square of the relative change in curvature.
                double ratio = (value - reached) / promise, length = Distance(point, trial);
                if (TrustsShortSteps && length < Math.Min(ShortStep, radius / 2)
                    && promise * Math.Pow(Math.Max(2 * length, 3 * Math.Abs(ratio - 1)), 2) < Math.Max(tolerance, 1e-3))
                    return Near(point, Finish(stencil, new(trial, reached, SearchEnd.Converged), trial, tolerance));
                (point, value) = ratio > 1.15 ? Extend(point, trial, reached) : (trial, reached);
                radius = ratio > 0.6 ? Math.Min(3 * radius, MaxRadius) : ratio < 0.25 ? radius / 2 : radius;
                break;
            }
        }

        return new(point, value, SearchEnd.Stalled);
    }

    private static double Distance(double[] from, double[] to) => from.Select((x, i) => Math.Abs(x - to[i])).Max();

    private Minimum Near(double[] differentiated, Minimum minimum) =>
        TrustsShortSteps && Distance(differentiated, minimum.Point) < ShortStep
            ? minimum with { Differentiated = differentiated }
            : minimum;

    private static double Promise(Stencil stencil, double[] from, double[] to)
    {
        var step = (double[])to.Clone();
        Loops.AddScaled(-1, from, step);
        return -Loops.Dot(step, stencil.Gradient) - (SmallMatrix.Sandwich(step, stencil.Hessian, 1)[0] / 2);
    }

    private Stencil? Differentiate(double[] point, double value)
    {
        foreach (double step in (double[])[Stencil.Step, Stencil.Step / 30])
        {
            double[] values = Values(Stencil.Points(point, step));
            if (values.All(double.IsFinite))
                return Stencil.From(point.Length, value, values, step);
        }

        return null;
    }

    /// <summary>
    /// The quadratic model's best point within the radius along each eigenvector. An axis that this would take through the bound
    /// it is on stays put.
    /// </summary>
    private double[] Step(Stencil stencil, double[] point, double radius)
    {
        bool PushesOut(int i, double move) => (point[i] <= lower[i] && move < 0) || (point[i] >= upper[i] && move > 0);
        int[] axes = [.. Enumerable.Range(0, point.Length).Where(i => !PushesOut(i, -stencil.Gradient[i]))];
        while (axes.Length > 0)
        {
            int size = axes.Length;
            double[] vectors = stencil.HessianOf(axes), curvatures = new double[size], move = new double[point.Length];
            double[] gradient = Array.ConvertAll(axes, axis => stencil.Gradient[axis]);
            if (size == 1)
                (curvatures[0], vectors[0]) = (vectors[0], 1);
            else
                DenseKernels.Managed.Eigen(size, vectors, curvatures);
            for (int k = 0; k < size; k++)
            {
                double slope = Loops.Dot(gradient, vectors.AsSpan(k * size, size));
                double length = Math.Abs(slope) < curvatures[k] * radius ? -slope / curvatures[k] : slope > 0 ? -radius : radius;
                bool isFlat = Math.Abs(slope) < 1e-8 && Math.Abs(curvatures[k]) < 1e-6;
                for (int i = 0; i < size && !isFlat; i++)
                    move[axes[i]] += length * vectors[i + (k * size)];
            }

            if (!axes.Any(i => PushesOut(i, move[i])))
                return Clamp(point.Select((x, i) => x + move[i]));
            axes = [.. axes.Where(i => !PushesOut(i, move[i]))];
        }

        return point;
    }

    /// <summary>Doubles a step while that helps: on an exponential tail, Newton's steps are far too short.</summary>
    private (double[] Point, double Value) Extend(double[] from, double[] to, double value)
    {
        for (int doubling = 0; doubling < 3; doubling++)
        {
            double[] further = Clamp(to.Select((x, i) => (2 * x) - from[i]));
            double reached = function(further);
            if (!(reached < value))
                break;
            (to, value) = (further, reached);
        }

        return (to, value);
    }

    /// <summary>
    /// Takes the last small step, then moves each axis on a flat tail to its bound, where the infimum really is.
    /// </summary>
    private Minimum Finish(Stencil stencil, Minimum best, double[] lastStep, double tolerance)
    {
        void Try(double[] point, double slack)
        {
            if (!point.SequenceEqual(best.Point) && function(point) is var value && value <= best.Value + slack)
                best = best with { Point = point, Value = value };
        }

        Try(lastStep, 0);
        for (int i = 0; i < best.Point.Length; i++)
        {
            double bound = stencil.Gradient[i] > 0 ? lower[i] : upper[i];
            bool onTail = Math.Abs(stencil.Curvature(i)) < 100 * tolerance && Math.Abs(stencil.Gradient[i]) > 1e-9;
            if (onTail || Math.Abs(bound - best.Point[i]) < 10 * Stencil.Step)
                Try([.. best.Point[..i], bound, .. best.Point[(i + 1)..]], tolerance / 10);
        }

        return best;
    }

    private double[] Clamp(IEnumerable<double> point) => [.. point.Select((x, i) => Math.Clamp(x, lower[i], upper[i]))];
}
