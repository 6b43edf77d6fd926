using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A smooth criterion of a precision's coefficients.</summary>
internal interface ISmoothCriterion
{
    /// <summary>The value, which is infinite where the criterion is not defined.</summary>
    double Value(double[] x);

    /// <summary>The gradient, and a root of the Hessian or of a positive definite stand-in for it.</summary>
    (double[] Gradient, UpperTriangle Root) Differentiate(double[] x);

    /// <summary>The fall from a value that is not worth another step.</summary>
    double Negligible(double value);
}

/// <summary>
/// Minimises over the coefficients whose matrix has no eigenvalue below a floor. A quadratic is one program with cuts, and any
/// other criterion is a sequence of them (Newton's method on a convex set).
/// </summary>
internal sealed class FlooredSolver(IClassSpectrum spectrum, double floor, CancellationToken cancellation)
{
    private const int MaxSteps = 1000;

    /// <summary>Whether the floor held the last minimum back.</summary>
    public bool IsAtFloor { get; private set; }

    /// <summary>The floor that the options ask for, given a way to the covariance's largest eigenvalue.</summary>
    public static double FloorOf(ApproximationOptions options, Func<double> largest) =>
        options.Floor ?? (IsOwnBarrier(options) ? 0 : 0.5 / largest());

    /// <summary>
    /// The solver for the options. A criterion that is infinite at a singular matrix needs no cuts to stay above 0.
    /// </summary>
    public static FlooredSolver For(
        ApproximationOptions options, IClassSpectrum spectrum, double floor, CancellationToken cancellation) =>
        new(spectrum, IsOwnBarrier(options) && floor == 0 ? double.NegativeInfinity : floor, cancellation);

    /// <summary>
    /// A root of a matrix that may be singular to rounding, whose diagonal is then raised by as little as will do.
    /// </summary>
    public static UpperTriangle Root(double[] matrix, int size)
    {
        for (double ridge = 0; ridge < 1; ridge = Math.Max(1e-14, 10 * ridge))
        {
            double[] raised = [.. matrix];
            for (int k = 0; k < size; k++)
                raised[k * (size + 1)] = matrix[k * (size + 1)] == 0 ? 1 : matrix[k * (size + 1)] * (1 + ridge);
            if (UpperTriangle.RootOf(raised, size) is { } root)
                return root;
        }

        throw new GraphFieldsException("The covariance does not determine this neighbourhood's coefficients. Use a smaller one.");
    }

    /// <summary>Whether the matrix has no negative eigenvalue, but for rounding.</summary>
    public bool IsValid(double[] x) =>
        floor >= 0 || spectrum.Cuts(x, 0, double.PositiveInfinity, 1e-12 * Loops.Largest(x)).Count == 0;

    /// <summary>The y that minimises gradient·(y − x) + ½‖root (y − x)‖², with pinned·y = pinned·x if that is given.</summary>
    public double[] Step(double[] x, double[] gradient, UpperTriangle root, double[]? pinned)
    {
        // The first coefficient follows from the others, so the search is over moves in those.
        int skipped = pinned is null ? 0 : 1, free = x.Length - skipped;
        double[] Reduced(double[] form) =>
            pinned is null ? [.. form] : [.. Enumerable.Range(1, free).Select(k => form[k] - (form[0] * pinned[k] / pinned[0]))];
        double[] Moved(double[] move)
        {
            double[] y = [.. x];
            Loops.AddScaled(1, move, y.AsSpan(skipped));
            y[0] -= pinned is null ? 0 : Loops.Dot(move, pinned.AsSpan(1)) / pinned[0];
            return y;
        }

        if (pinned is not null)
        {
            var block = new double[x.Length * free];
            for (int row = 0; row < x.Length; row++)
            {
                foreach (var (k, value) in Reduced([.. Enumerable.Range(0, x.Length).Select(column => root[row, column])])
                    .Index())
                    block[row + (k * x.Length)] = value;
            }

            (root = new(free)).Absorb(block, x.Length, x.Length);
        }

        double[] target = root.SolveTransposed(Reduced(gradient));
        Loops.Scale(-1, target);
        var solution = QuadraticProgram.Minimise(
            root, target, move =>
                [.. Cuts(Moved(move)).Select(cut => new Cut(Reduced(cut.Normal), cut.Bound - Loops.Dot(cut.Normal, x)))],
            cancellation);
        IsAtFloor = solution.Active.Count > 0;
        return Moved(solution.X);
    }

    /// <summary>Descends from a point that is above the floor, keeping pinned·x as it is if that is given.</summary>
    public double[] Descend(ISmoothCriterion criterion, double[] x, double[]? pinned = null)
    {
        double value = criterion.Value(x);
        for (int step = 0; step < MaxSteps && double.IsFinite(value); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (gradient, root) = criterion.Differentiate(x);
            double[] goal = Step(x, gradient, root, pinned);
            double promise = gradient.Select((slope, k) => slope * (x[k] - goal[k])).Sum(),
                negligible = criterion.Negligible(value);
            if (promise <= negligible)
                return criterion.Value(goal) <= value + negligible ? goal : x;
            for (double share = 1; ; share /= 2)
            {
                if (share * promise <= negligible)
                    return x;
                double[] trial = [.. x.Zip(goal, (from, to) => double.Lerp(from, to, share))];
                if (criterion.Value(trial) is var reached && reached <= value - (0.1 * share * promise))
                {
                    (x, value) = (trial, reached);
                    break;
                }
            }
        }

        throw new GraphFieldsException("The criterion did not settle at a minimum. Use the criterion v, or a higher floor.");
    }

    private static bool IsOwnBarrier(ApproximationOptions options) =>
        options.Criterion is ApproximationCriterion.KullbackLeibler or ApproximationCriterion.MatchedCorrelation;

    private IReadOnlyList<Cut> Cuts(double[] x) => spectrum.Cuts(
        x, floor, double.PositiveInfinity, floor > 0
            ? Math.Max(1e-7 * floor, 1e-13 * Loops.Largest(x))
            : 1e-11 * Loops.Largest(x));
}
