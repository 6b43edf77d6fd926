using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.IntegralTransforms;

namespace GraphFields.Numerics;

/// <summary>Functions as their coefficients c_k in Σ c_k T_k, and measures as their moments ∫T_k.</summary>
internal static class ChebyshevSeries
{
    /// <summary>Up to this many nodes, a table of cosines is quicker than an FFT.</summary>
    private const int DirectSize = 256;

    private static readonly RecentValues<int, double[]> Cosines = new(capacity: 16);

    /// <summary>The polynomial through the values at <see cref="Interval.Nodes"/>, with as many coefficients.</summary>
    public static double[] Through(ReadOnlySpan<double> values)
    {
        int count = values.Length;
        var series = new double[count];
        if (count <= DirectSize)
        {
            double[] table = Cosines.Get(count, CosineTable);
            for (int k = 0; k < count; k++)
                series[k] = Loops.Dot(values, table.AsSpan(k * count, count));
        }
        else
        {
            // With the even values forwards and the odd ones backwards, the cosine transform is an FFT of the same length.
            var folded = new Complex[count];
            for (int j = 0; j < count; j++)
                folded[j % 2 == 0 ? j / 2 : count - 1 - (j / 2)] = values[j];
            Fourier.Forward(folded, FourierOptions.Matlab);
            for (int k = 0; k < count; k++)
            {
                var (sine, cosine) = double.SinCosPi(k / (2.0 * count));
                series[k] = (folded[k].Real * cosine) + (folded[k].Imaginary * sine);
            }
        }

        Loops.Scale(2.0 / count, series);
        series[0] /= 2;
        return series;
    }

    /// <summary>
    /// The first terms of a function's series, from twice as many nodes so that the later terms do not leak in.
    /// </summary>
    public static double[] Truncate(Func<double, double> function, Interval interval, int degree) =>
        Through(Array.ConvertAll(interval.Nodes(NodeCount(degree)), x => function(x)))[..(degree + 1)];

    /// <summary>A power of two that is at least twice the degree.</summary>
    public static int NodeCount(int degree) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2 * degree, 16));

    /// <summary>
    /// The shortest series whose error is within the tolerance times the function's largest size, or null if that takes more
    /// than the given degree.
    /// </summary>
    public static double[]? Approximate(Func<double, double> function, Interval interval, double tolerance, int maxDegree)
    {
        double ends = Math.Max(Math.Abs(function(interval.Lower)), Math.Abs(function(interval.Upper)));
        for (int count = 32; count <= 2 * NodeCount(maxDegree); count *= 2)
        {
            double[] values = Array.ConvertAll(interval.Nodes(count), x => function(x)), series = Through(values);
            double size = Math.Max(ends, Loops.Largest(values)), tail = 0;
            int degree = count - 1;
            while (degree > 0
                && (tail += Math.Abs(series[degree]) > 1e-15 * size ? Math.Abs(series[degree]) : 0) <= tolerance * size)
                degree--;

            // A spike at an end can lie wholly beyond the last node.
            bool reachesEnds = Array.TrueForAll([interval.Lower, interval.Upper], x =>
                Math.Abs(Evaluate(series, interval, x) - function(x)) <= Math.Max(10 * tolerance, 1e-9) * size);
            if (4 * degree < 3 * count && reachesEnds)
                return degree <= maxDegree ? series[..(degree + 1)] : null;
        }

        return null;
    }

    /// <summary>The series at a point, by Clenshaw's recurrence.</summary>
    public static double Evaluate(ReadOnlySpan<double> series, Interval interval, double x)
    {
        double t = (x - interval.Middle) / interval.HalfWidth, next = 0, afterNext = 0;
        for (int k = series.Length - 1; k > 0; k--)
            (next, afterNext) = (series[k] + (2 * t * next) - afterNext, next);
        return series[0] + (t * next) - afterNext;
    }

    /// <summary>Jackson's factor on term k of a series cut at a degree. It keeps a positive function positive.</summary>
    public static double Damping(int k, int degree)
    {
        double span = degree + 2;
        return (((span - k) * double.CosPi(k / span)) + (double.SinPi(k / span) / double.TanPi(1 / span))) / span;
    }

    /// <summary>The integral of a series against a measure, as far as both go.</summary>
    public static double Integrate(ReadOnlySpan<double> series, ReadOnlySpan<double> moments)
    {
        int count = Math.Min(series.Length, moments.Length);
        return Loops.Dot(series[..count], moments[..count]);
    }

    /// <summary>The moments of a unit mass at each point.</summary>
    public static double[] MomentsOf(double[] points, Interval interval, int degree, Workers workers)
    {
        const int Block = 2048;
        var parts = new double[(points.Length + Block - 1) / Block][];
        workers.ForRanges(points.Length, Block, (start, length) =>
        {
            double[] twice = new double[length], previous = new double[length], current = new double[length];
            TensorPrimitives.Subtract(points.AsSpan(start, length), interval.Middle, current);
            TensorPrimitives.Divide(current, interval.HalfWidth, current);
            TensorPrimitives.Multiply(current, 2, twice);
            Array.Fill(previous, 1);
            double[] sums = parts[start / Block] = new double[degree + 1];
            for (int k = 0; k <= degree; k++)
            {
                sums[k] = TensorPrimitives.Sum<double>(previous);
                TensorPrimitives.Negate(previous, previous);
                TensorPrimitives.MultiplyAdd(twice, current, previous, previous);
                (previous, current) = (current, previous);
            }
        });
        return Sum(parts);
    }

    /// <summary>The sum of arrays of one length, in their order.</summary>
    public static double[] Sum(IReadOnlyList<double[]> parts)
    {
        var total = new double[parts[0].Length];
        foreach (double[] part in parts)
            Loops.AddScaled(1, part, total);
        return total;
    }

    private static double[] CosineTable(int count)
    {
        double[] turn = new double[4 * count], table = new double[count * count];
        for (int i = 0; i < turn.Length; i++)
            turn[i] = double.CosPi(i / (2.0 * count));
        for (int k = 0; k < count; k++)
        {
            for (int j = 0; j < count; j++)
                table[(k * count) + j] = turn[k * ((2 * j) + 1) % turn.Length];
        }

        return table;
    }
}
