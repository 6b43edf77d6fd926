using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphFields.Numerics;

/// <summary>The vectorised twins of <see cref="Loops"/>, for work that is long enough to repay compiling them.</summary>
internal static class Lanes
{
    /// <summary>Lengths that are multiples of this leave no scalar remainder.</summary>
    public const int Step = 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b)[..left.Length];
        Vector<double> even = default, odd = default;
        int pairs = left.Length & ~1;
        for (int i = 1; i < left.Length; i += 2)
            (even, odd) = (even + (left[i - 1] * right[i - 1]), odd + (left[i] * right[i]));
        double sum = Vector.Sum(even + odd);
        for (int i = pairs * Vector<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>y += factor·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> y)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(y);
        var terms = MemoryMarshal.Cast<double, Vector<double>>(x)[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
            sums[i] += factor * terms[i];
        for (int i = sums.Length * Vector<double>.Count; i < y.Length; i++)
            y[i] += factor * x[i];
    }
}
