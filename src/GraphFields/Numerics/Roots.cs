using MathNet.Numerics.RootFinding;

namespace GraphFields.Numerics;

/// <summary>Inverts increasing functions, such as cumulative distributions.</summary>
internal static class Roots
{
    /// <summary>Steps double, so this many reach any double.</summary>
    private const int MostDoublings = 1100;

    /// <summary>Brackets the root by doubling steps from a guess, and closes in by Brent's method.</summary>
    /// <param name="function">The function.</param>
    /// <param name="guess">Where to start.</param>
    /// <param name="step">The first step.</param>
    /// <param name="tolerance">The error allowed, in first steps and in the function's value.</param>
    public static double OfIncreasing(Func<double, double> function, double guess, double step, double tolerance)
    {
        double InSteps(double steps) => function(guess + (steps * step));
        double near = 0, direction = InSteps(0) < 0 ? 1 : -1, far = direction;
        for (int i = 0; i < MostDoublings && direction * InSteps(far) < 0; i++)
            (near, far) = (far, 2 * far);
        Brent.TryFindRoot(InSteps, Math.Min(near, far), Math.Max(near, far), tolerance, maxIterations: 100, out double root);
        return guess + (root * step);
    }

    /// <summary>
    /// The least whole number in a range at which a test, which stays true from there on, is true; else the range's end.
    /// </summary>
    public static double LeastWhole(Func<double, bool> isReached, double guess, double step, double least, double greatest)
    {
        // Beyond 2⁵³ not every whole number is a double.
        greatest = Math.Min(greatest, 9e15);
        double low = Math.Clamp(Math.Round(guess), least, greatest), high = low;
        step = Math.Max(Math.Floor(step), 1);
        if (isReached(high))
        {
            for (low = high - step; low >= least && isReached(low); step *= 2)
                (high, low) = (low, low - (2 * step));
            low = Math.Max(low, least - 1);
        }
        else
        {
            for (high = low + step; high < greatest && !isReached(high); step *= 2)
                (low, high) = (high, high + (2 * step));
            high = Math.Min(high, greatest);
        }

        while (high - low > 1)
        {
            double middle = Math.Floor(low + ((high - low) / 2));
            (low, high) = isReached(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
