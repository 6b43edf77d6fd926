using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Solves score equations in a box by damped Newton steps. The noise may end on its lower bound, where its own equation is
/// dropped. An axis that the data say nothing about stays where it is.
/// </summary>
/// <param name="axes">The bounded axes, which come first; any others are unbounded.</param>
/// <param name="equations">The score at a point, and a positive matrix of about its covariance.</param>
internal sealed class ScoreRoot(Coordinate[] axes, Func<double[], (double[] Score, double[] Information)> equations)
{
    /// <summary>
    /// The score's squared length, in standard deviations, that counts as zero; and the same once no step helps.
    /// </summary>
    private const double Solved = 1e-8, Stuck = 1e-3;

    private readonly int noise = Array.FindIndex(axes, axis => axis.Parameters is [ModelChart.NoiseName]);

    /// <summary>The root next to a start, or null if there is none inside the box.</summary>
    public double[]? Solve(double[] start)
    {
        double[] from = [.. start.Select((x, axis) => Inward(axis, x))];
        double[]? root = Iterate(from, pinsNoise: false);
        if (root is null && noise >= 0)
        {
            // The equations can have a false valley between the start and a root with no noise, or with little.
            from[noise] = Lower(noise);
            root = Iterate(from, pinsNoise: true) is { } noiseless ? Iterate(noiseless, pinsNoise: false) : null;
        }

        return root is null ? null : Outward(root);
    }

    // The chart's noise is quadratic at its bound, which stalls Newton's method. Here it is linear there, and logarithmic above.
    private double Inward(int axis, double x) => axis == noise ? 2 * Math.Log(Math.Cosh(x)) : x;

    private double[] Outward(double[] point) => [.. point.Select((x, axis) =>
        axis != noise ? x : x <= Lower(axis) ? axes[axis].Lower : Math.Acosh(Math.Exp(x / 2)))];

    private double Lower(int axis) => axis < axes.Length ? Inward(axis, axes[axis].Lower) : double.NegativeInfinity;

    private double Upper(int axis) => axis < axes.Length ? Inward(axis, axes[axis].Upper) : double.PositiveInfinity;

    private double[]? Iterate(double[] point, bool pinsNoise)
    {
        try
        {
            for (int iteration = 0; iteration < 80; iteration++)
            {
                var (score, information) = Standardised(point);
                double[] correlation = Correlation(information, point.Length);
                int[] free = Determined(point, information, correlation);
                double[] jacobian = Jacobian(point);
                double[]? step = Step(jacobian, score, free);

                // The score is that of −2 log L, so a positive one asks for less noise.
                int at = Array.IndexOf(free, noise);
                bool isPinned = at >= 0 && point[noise] <= Lower(noise) && (pinsNoise || score[noise] > 0 || !(step?[at] > 0));
                if (isPinned)
                    step = Step(jacobian, score, free = [.. free.Where(axis => axis != noise)]);
                if (step is null
                    || SmallMatrix.Inverse(SmallMatrix.Select(correlation, point.Length, free), free.Length) is not { } metric)
                    return null;

                double Size(double[] values) =>
                    free.Length == 0 ? 0 : SmallMatrix.Sandwich(Array.ConvertAll(free, axis => values[axis]), metric, 1)[0];
                double size = Size(score);
                if (size < Solved)
                    return isPinned && !pinsNoise && score[noise] < -Math.Sqrt(Stuck) ? null : point;

                // Nearly collinear equations make the size a poor guide, so a step that shortens the next one will do too.
                bool Helps(double[] trial) => Standardised(trial).Score is var next && (Size(next) < size
                    || (Step(jacobian, next, free) is { } after && Loops.Dot(after, after) < 0.9 * Loops.Dot(step, step)));
                if (Advance(point, free, step, Helps) is not { } moved)
                    return size < Stuck ? point : null;
                point = moved;
            }
        }
        catch (InvalidModelException)
        {
            // The path has left the models that can be computed with.
        }

        return null;
    }

    private static double[]? Step(double[] jacobian, double[] score, int[] free) =>
        SmallMatrix.Inverse(SmallMatrix.Select(jacobian, score.Length, free), free.Length) is { } inverse
            ? SmallMatrix.Multiply(inverse, Array.ConvertAll(free, axis => -score[axis]), free.Length)
            : null;

    /// <summary>The longest part of a step that stays in the box, moves no axis by more than 1, and helps.</summary>
    private double[]? Advance(double[] point, int[] free, double[] step, Predicate<double[]> helps)
    {
        double length = 1 / Math.Max(1, Loops.Largest(step));
        int stopped = -1;
        foreach (var (i, axis) in free.Index())
        {
            double room = ((step[i] < 0 ? Lower(axis) : Upper(axis)) - point[axis]) / step[i];
            if (room < length)
                (length, stopped) = (room, axis);
        }

        for (int halving = 0; halving < 12 && length > 0; halving++, length /= 2)
        {
            double[] trial = [.. point];
            for (int i = 0; i < free.Length; i++)
                trial[free[i]] = Math.Clamp(trial[free[i]] + (length * step[i]), Lower(free[i]), Upper(free[i]));
            if (halving == 0 && stopped == noise && noise >= 0 && trial[noise] < point[noise])
            {
                trial[noise] = Lower(noise);
                return trial;
            }

            try
            {
                if (helps(trial))
                    return trial;
            }
            catch (InvalidModelException)
            {
                // A shorter step may be valid.
            }
        }

        return null;
    }

    private static double[] Correlation(double[] information, int size) => [.. information.Select((value, at) =>
        value / Math.Sqrt(information[at % size * (size + 1)] * information[at / size * (size + 1)]))];

    /// <summary>The axes that are neither flat nor combinations of later ones. Little noise is flat only by its chart.</summary>
    private int[] Determined(double[] point, double[] information, double[] correlation)
    {
        int[] kept = [];
        for (int axis = point.Length - 1; axis >= 0; axis--)
        {
            int[] more = [axis, .. kept];
            double[]? inverse = SmallMatrix.PositiveInverse(SmallMatrix.Select(correlation, point.Length, more), more.Length);
            if (inverse is [< 1e9 and double inflation, ..]
                && ((axis == noise && point[axis] < 5)
                    || information[axis * (point.Length + 1)] / inflation > 2 * Uncertainty.Flat))
                kept = more;
        }

        return kept;
    }

    /// <summary>Each equation over its own size, so that none vanishes merely because its axis is flat.</summary>
    private (double[] Score, double[] Information) Standardised(double[] point)
    {
        var (score, information) = equations(Outward(point));
        return ([.. score.Select((value, i) => value / Math.Sqrt(2 * information[i * (score.Length + 1)]))], information);
    }

    private double[] Jacobian(double[] point) => [.. Enumerable.Range(0, point.Length).SelectMany(axis =>
    {
        double step = axis == noise && point[axis] < 1 ? 0.02 : 1e-3;
        double from = Math.Max(point[axis] - step, Lower(axis)), to = point[axis] + step;
        double[] At(double x) => Standardised([.. point[..axis], x, .. point[(axis + 1)..]]).Score;
        return At(to).Zip(At(from), (up, down) => (up - down) / (to - from));
    })];
}
