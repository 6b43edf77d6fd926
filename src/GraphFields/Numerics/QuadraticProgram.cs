namespace GraphFields.Numerics;

/// <summary>The constraint Normal·x ≤ Bound.</summary>
internal sealed record Cut(double[] Normal, double Bound);

/// <summary>A minimum, and the cuts that hold it there. Its gradient is −Σ multiplier·Normal.</summary>
internal sealed record QuadraticSolution(double[] X, IReadOnlyList<(Cut Cut, double Multiplier)> Active);

/// <summary>
/// Minimises a convex quadratic over a set that an oracle describes by the cuts that a point violates, so the set may have
/// infinitely many. It is the dual method of Goldfarb and Idnani, <i>A numerically stable dual method for solving strictly convex
/// quadratic programs</i>, in coordinates where the quadratic is a squared distance.
/// </summary>
internal sealed class QuadraticProgram
{
    private const int MaxRounds = 5000;

    private readonly UpperTriangle root;
    private readonly List<(Cut Cut, double[] Direction, double Length)> active = [];
    private readonly List<double> multipliers = [];
    private readonly double[] x;

    // The active directions are basis × coordinates, with orthonormal columns in the one and a triangle in the other.
    private readonly List<double[]> basis = [], coordinates = [];

    private QuadraticProgram(UpperTriangle root, double[] target) => (this.root, x) = (root, root.Solve(target));

    /// <summary>Minimises ½xᵀHx − gᵀx for a positive definite, column-major H; null if H is not.</summary>
    public static QuadraticSolution? Minimise(
        double[] hessian, double[] linear, Func<double[], IReadOnlyList<Cut>> violated, CancellationToken cancellation) =>
        UpperTriangle.RootOf(hessian, linear.Length) is { } root
            ? Minimise(root, root.SolveTransposed(linear), violated, cancellation)
            : null;

    /// <summary>Minimises ½‖Rx − target‖².</summary>
    /// <param name="root">R.</param>
    /// <param name="target">The target.</param>
    /// <param name="violated">
    /// Some cuts that a point violates beyond a tolerance, the worst first; none if it is feasible.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    public static QuadraticSolution Minimise(
        UpperTriangle root, double[] target, Func<double[], IReadOnlyList<Cut>> violated, CancellationToken cancellation)
    {
        var program = new QuadraticProgram(root, target);
        for (int round = 0; violated(program.x) is { Count: > 0 } cuts; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (round == MaxRounds)
                throw new GraphFieldsException("The search for a valid field did not settle. Use a smaller neighbourhood.");
            foreach (var cut in cuts)
                program.Enforce(cut);
        }

        return new(program.x, [.. program.active.Select((held, i) => (held.Cut, program.multipliers[i] / held.Length))]);
    }

    // Moves onto the cut along the active ones, and lets go of each whose multiplier reaches zero on the way.
    private void Enforce(Cut cut)
    {
        double[] direction = root.SolveTransposed(cut.Normal);
        double length = Math.Sqrt(Loops.Dot(direction, direction)), multiplier = 0;
        if (!(Loops.Dot(cut.Normal, x) > cut.Bound))
            return;
        Loops.Scale(1 / length, direction);
        while (true)
        {
            var (free, overlaps) = Split(direction);
            double[] shares = Shares(overlaps);
            double square = Loops.Dot(free, free), excess = (Loops.Dot(cut.Normal, x) - cut.Bound) / length;
            double step = square > 1e-28 && active.Count < x.Length ? Math.Max(excess, 0) / square : double.PositiveInfinity;
            int released = -1;
            for (int i = 0; i < shares.Length; i++)
            {
                if (shares[i] > 0 && multipliers[i] / shares[i] < step)
                    (step, released) = (multipliers[i] / shares[i], i);
            }

            if (!double.IsFinite(step))
                throw new GraphFieldsException("No field of this neighbourhood has its eigenvalues within the limits given.");
            Loops.AddScaled(-step, root.Solve(free), x);
            for (int i = 0; i < shares.Length; i++)
                multipliers[i] = Math.Max(0, multipliers[i] - (step * shares[i]));
            multiplier += step;
            if (released < 0)
                break;
            Release(released);
        }

        active.Add((cut, direction, length));
        multipliers.Add(multiplier);
        Extend(direction);
    }

    private void Release(int index)
    {
        active.RemoveAt(index);
        multipliers.RemoveAt(index);
        basis.RemoveRange(index, basis.Count - index);
        coordinates.RemoveRange(index, coordinates.Count - index);
        for (int i = index; i < active.Count; i++)
            Extend(active[i].Direction);
    }

    private void Extend(double[] direction)
    {
        var (free, overlaps) = Split(direction);
        double norm = Math.Sqrt(Loops.Dot(free, free));
        Loops.Scale(1 / norm, free);
        basis.Add(free);
        coordinates.Add([.. overlaps, norm]);
    }

    private (double[] Free, double[] Overlaps) Split(double[] direction)
    {
        double[] free = [.. direction];
        return (free, Loops.Orthogonalise(basis, free));
    }

    /// <summary>The combination of the active directions that has these coordinates in the basis.</summary>
    private double[] Shares(double[] overlaps)
    {
        for (int i = overlaps.Length - 1; i >= 0; i--)
            Loops.AddScaled(-(overlaps[i] /= coordinates[i][i]), coordinates[i], overlaps.AsSpan(0, i));
        return overlaps;
    }
}
