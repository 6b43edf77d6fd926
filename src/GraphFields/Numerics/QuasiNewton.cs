namespace GraphFields.Numerics;

/// <summary>
/// Minimises a function whose gradient is cheap, by BFGS with backtracking. The function may be infinite in places, which
/// MathNet's minimiser does not allow; nor does that give its best point when it runs out of steps.
/// </summary>
internal static class QuasiNewton
{
    private const double LongestStep = 2;

    /// <summary>Stops once three steps together gain less than the tolerance.</summary>
    public static Minimum Minimise(
        Func<double[], (double Value, double[] Gradient)> function, double[] point, double tolerance, int maxSteps)
    {
        int size = point.Length;
        var (value, gradient) = function(point);
        var inverse = new double[size * size];
        for (int i = 0; i < size; i++)
            inverse[i * (size + 1)] = 10;
        List<double> history = [value];
        while (history.Count <= maxSteps && double.IsFinite(value))
        {
            double[] step = SmallMatrix.Multiply(inverse, gradient, size);
            Loops.Scale(-Math.Min(1, LongestStep / Loops.Largest(step)), step);
            double[] next, change;
            double reached;
            for (; ; Loops.Scale(0.3, step))
            {
                if (!(Loops.Largest(step) > 1e-4))
                    return new(point, value, SearchEnd.Converged);
                (reached, change) = function(next = [.. point.Zip(step, (from, by) => from + by)]);
                if (reached <= value + (1e-4 * Loops.Dot(gradient, step)))
                    break;
            }

            Update(inverse, step, [.. change.Zip(gradient, (after, before) => after - before)]);
            (point, value, gradient) = (next, reached, change);
            history.Add(value);
            if (history.Count > 4 && history[^4] - value < tolerance)
                return new(point, value, SearchEnd.Converged);
        }

        return new(point, value, SearchEnd.Stalled);
    }

    private static void Update(double[] inverse, double[] step, double[] change)
    {
        double curvature = Loops.Dot(step, change);
        if (!(curvature > 1e-12))
        {
            // The function bends the wrong way here, so the steps can only be too short.
            Loops.Scale(2, inverse);
            return;
        }

        double[] image = SmallMatrix.Multiply(inverse, change, step.Length);
        double weight = 1 + (Loops.Dot(change, image) / curvature);
        for (int k = 0; k < inverse.Length; k++)
        {
            var (i, j) = Math.DivRem(k, step.Length);
            inverse[k] += ((weight * step[i] * step[j]) - (image[i] * step[j]) - (step[i] * image[j])) / curvature;
        }
    }
}
