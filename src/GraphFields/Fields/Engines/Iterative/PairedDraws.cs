using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Variances, and the standard error of each.</summary>
internal sealed record VarianceEstimate(double[] Values, double[] Errors);

/// <summary>
/// Estimates the variances of a zero-mean Gaussian x from its draws, paired with those of a similar y whose variances v are
/// known. Regressing x = b y + r gives var x = b²v + var r, which is never negative. With N draws and correlation ρ its relative
/// error is √(2(1 − ρ⁴)/N), so a poor y does no harm.
/// </summary>
internal static class PairedDraws
{
    /// <summary>The fewest draws that tell their own error.</summary>
    public const int Fewest = 16;

    /// <summary>So many draws give standard deviations to 3.1% with no help from y.</summary>
    public const int Most = 512;

    /// <summary>Drawing stops when the standard deviations' relative errors have this root mean square.</summary>
    private const double Goal = 0.015;

    private const int Seed = 0x7A12;

    /// <summary>The random numbers of one panel of draws.</summary>
    public static NormalStream Stream(int panel) => new(Seed, (panel + 1) * Panel.Width);

    /// <param name="known">v.</param>
    /// <param name="fewest">The least number of draws.</param>
    /// <param name="most">The greatest.</param>
    /// <param name="draw">Makes four pairs, given a function that starts the same random stream on every call.</param>
    /// <param name="workers">The threads that may draw at once; one by default. They change no result.</param>
    public static VarianceEstimate Estimate(
        double[] known, int fewest, int most, Func<Func<NormalStream>, (Panel X, Panel Y)> draw, Workers workers = default)
    {
        var sums = new Sums[known.Length];
        var estimate = new VarianceEstimate(new double[known.Length], new double[known.Length]);
        var batch = new (Panel X, Panel Y)[Math.Max(workers.Count, 1)];
        for (int panel = 0; ; panel++)
        {
            int first = panel, count = (panel + 1) * Panel.Width;
            if (panel % batch.Length == 0)
                workers.For(batch.Length, i => batch[i] = draw(() => Stream(first + i)));
            var (x, y) = batch[panel % batch.Length];
            Add(sums, x, y);
            if (count >= fewest && (Summarise(sums, known, count, estimate) <= Goal || count >= most))
                return estimate;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(Sums[] sums, Panel x, Panel y)
    {
        Span<Vector256<double>> own = x.Rows, control = y.Rows;
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i].Own += Vector256.Dot(own[i], own[i]);
            sums[i].Mixed += Vector256.Dot(own[i], control[i]);
            sums[i].Control += Vector256.Dot(control[i], control[i]);
        }
    }

    /// <summary>Fills in the estimate, and returns the root mean square of the standard deviations' relative errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Summarise(Sums[] sums, double[] known, int count, VarianceEstimate estimate)
    {
        double squares = 0;
        int unknown = 0;
        for (int i = 0; i < sums.Length; i++)
        {
            var sum = sums[i];
            var (slope, slopeShare) = sum.Control > 0 ? (sum.Mixed / sum.Control, known[i] / sum.Control) : (0, 0);
            double explained = slope * slope * known[i], rest = Math.Max(sum.Own - (slope * sum.Mixed), 0) / (count - 1);

            // The slope's own error adds rest·slopeShare to its square, on average.
            double value = estimate.Values[i] = explained + (rest * Math.Max(1 - slopeShare, 0));
            double bias = FilterEngine.Rough * value;
            double error = estimate.Errors[i] =
                Math.Sqrt((4 * explained * rest * slopeShare) + (2 * rest * rest / (count - 1)) + (bias * bias));
            if (value > 0)
                (squares, unknown) = (squares + (error / value * (error / value)), unknown + 1);
        }

        return Math.Sqrt(squares / Math.Max(unknown, 1)) / 2;
    }

    private struct Sums
    {
        public double Own, Mixed, Control;
    }
}
