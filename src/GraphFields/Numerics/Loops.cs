namespace GraphFields.Numerics;

/// <summary>
/// Plain loops for the way into a fit. They are compiled ahead of time, whereas each of TensorPrimitives' generic methods takes
/// 10 to 20 ms to compile on first use, which is longer than a whole fit by Whittle's likelihood.
/// </summary>
internal static class Loops
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        double even = 0, odd = a.Length % 2 == 1 ? a[^1] * b[^1] : 0;
        for (int i = 1; i < a.Length; i += 2)
            (even, odd) = (even + (a[i - 1] * b[i - 1]), odd + (a[i] * b[i]));
        return even + odd;
    }

    /// <summary>y += factor·x.</summary>
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> y)
    {
        x = x[..y.Length];
        for (int i = 0; i < y.Length; i++)
            y[i] += factor * x[i];
    }

    public static void Scale(double factor, Span<double> x)
    {
        foreach (ref double value in x)
            value *= factor;
    }

    /// <summary>Removes from x its parts along orthonormal vectors, twice over for accuracy, and returns their sizes.</summary>
    public static double[] Orthogonalise(IReadOnlyList<double[]> basis, Span<double> x)
    {
        var overlaps = new double[basis.Count];
        for (int step = 0; step < 2 * overlaps.Length; step++)
        {
            double overlap = Dot(basis[step % overlaps.Length], x);
            AddScaled(-overlap, basis[step % overlaps.Length], x);
            overlaps[step % overlaps.Length] += overlap;
        }

        return overlaps;
    }

    /// <summary>The largest absolute value; 0 if there is none.</summary>
    public static double Largest(ReadOnlySpan<double> x)
    {
        double largest = 0;
        foreach (double value in x)
        {
            if (Math.Abs(value) > largest)
                largest = Math.Abs(value);
        }

        return largest;
    }
}
