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
    /// <summary>The score's squared length, in standard deviations, that counts as zero.</summary>
    private const double Solved = 1e-8;

    /// <summary>The root next to a start, or null if there is none inside the box.</summary>
    public double[]? Solve(double[] start)
    {
        try
        {
            return Iterate(start);
        }
        catch (InvalidModelException)
        {
            return null;
        }
    }

    private double[]? Iterate(double[] point)
    {
        for (int iteration = 0; iteration < 60; iteration++)
        {
            var (score, information) = Standardised(point);
            int[] free = Determined(point, information);
            double[] jacobian = Jacobian(point);
            double[] step;
            while (true)
            {
                if (SmallMatrix.Inverse(SmallMatrix.Select(jacobian, point.Length, free), free.Length) is not { } inverse)
                    return null;
                step = SmallMatrix.Multiply(inverse, Array.ConvertAll(free, axis => -score[axis]), free.Length);
                int[] blocked = [.. free.Where((axis, i) => axis < axes.Length
                    && (step[i] < 0 ? point[axis] <= axes[axis].Lower : point[axis] >= axes[axis].Upper))];
                if (blocked.Length == 0)
                    break;
                if (blocked.Any(axis => axes[axis].Parameters is not [ModelChart.NoiseName] || point[axis] > axes[axis].Lower))
                    return null;
                free = [.. free.Except(blocked)];
            }

            double[] metric = SmallMatrix.PositiveInverse(
                SmallMatrix.Select(Correlation(information, point.Length), point.Length, free), free.Length)!;
            double Size(double[] values) =>
                free.Length == 0 ? 0 : SmallMatrix.Sandwich(Array.ConvertAll(free, axis => values[axis]), metric, 1)[0];
            double size = Size(score);
            if (size < Solved)
                return point;
            if (Advance(point, free, step, trial => Size(Standardised(trial).Score) < size) is not { } next)
                return size < 1e4 * Solved ? point : null;
            point = next;
        }

        return null;
    }

    /// <summary>The longest part of a step that stays in the box, moves no axis by more than 1, and helps.</summary>
    private double[]? Advance(double[] point, int[] free, double[] step, Predicate<double[]> helps)
    {
        double length = 1 / Math.Max(1, step.Max(Math.Abs));
        for (int halving = 0; halving < 12; halving++, length /= 2)
        {
            double[] trial = [.. point];
            for (int i = 0; i < free.Length; i++)
                trial[free[i]] += length * step[i];
            for (int axis = 0; axis < axes.Length; axis++)
                trial[axis] = Math.Clamp(trial[axis], axes[axis].Lower, axes[axis].Upper);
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

    private static double[] Correlation(double[] information, int size) =>
        [.. information.Select((value, at) =>
            value / Math.Sqrt(information[at % size * (size + 1)] * information[at / size * (size + 1)]))];

    /// <summary>
    /// The axes that are neither flat nor combinations of later ones. The noise's axis is flat only by its chart.
    /// </summary>
    private int[] Determined(double[] point, double[] information)
    {
        double[] correlation = Correlation(information, point.Length);
        int[] kept = [];
        for (int axis = point.Length - 1; axis >= 0; axis--)
        {
            int[] more = [axis, .. kept];
            bool isNoise = axis < axes.Length && axes[axis].Parameters is [ModelChart.NoiseName] && point[axis] < 1;
            if (SmallMatrix.PositiveInverse(
                SmallMatrix.Select(correlation, point.Length, more), more.Length) is [< 1e9 and double inflation, ..]
                && (isNoise || information[axis * (point.Length + 1)] / inflation > 2 * Uncertainty.Flat))
                kept = more;
        }

        return kept;
    }

    /// <summary>Each equation over its own size, so that none vanishes merely because its axis is flat.</summary>
    private (double[] Score, double[] Information) Standardised(double[] point)
    {
        var (score, information) = equations(point);
        return ([.. score.Select((value, i) => value / Math.Sqrt(2 * information[i * (score.Length + 1)]))], information);
    }

    private double[] Jacobian(double[] point)
    {
        const double Step = 1e-3;
        double[] Moved(int axis, double move) =>
            Standardised([.. point[..axis], point[axis] + move, .. point[(axis + 1)..]]).Score;
        return [.. Enumerable.Range(0, point.Length)
            .SelectMany(axis => Moved(axis, Step).Zip(Moved(axis, -Step), (up, down) => (up - down) / (2 * Step)))];
    }
}
