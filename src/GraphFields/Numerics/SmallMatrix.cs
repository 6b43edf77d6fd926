namespace GraphFields.Numerics;

/// <summary>
/// Column-major matrices with a row for each parameter of a model. A quick fit ends before the dense kernels would have loaded.
/// </summary>
internal static class SmallMatrix
{
    /// <summary>A B, where A has the given number of rows and B as many rows as A has columns.</summary>
    public static double[] Multiply(double[] a, double[] b, int rows)
    {
        if (a.Length == 0)
            return [];
        int inner = a.Length / rows;
        var product = new double[rows * (b.Length / inner)];
        for (int at = 0; at < product.Length; at++)
        {
            for (int k = 0; k < inner; k++)
                product[at] += a[(at % rows) + (k * rows)] * b[k + (at / rows * inner)];
        }

        return product;
    }

    /// <summary>A B Aᵀ, where A has the given number of rows and B is square.</summary>
    public static double[] Sandwich(double[] a, double[] b, int rows)
    {
        var transposed = new double[a.Length];
        for (int at = 0; at < a.Length; at++)
            transposed[(at / rows) + (at % rows * (a.Length / rows))] = a[at];
        return Multiply(Multiply(a, b, rows), transposed, rows);
    }

    /// <summary>The given rows and columns of a square matrix.</summary>
    public static double[] Select(double[] a, int size, int[] kept)
    {
        var part = new double[kept.Length * kept.Length];
        for (int at = 0; at < part.Length; at++)
            part[at] = a[kept[at % kept.Length] + (kept[at / kept.Length] * size)];
        return part;
    }

    /// <summary>The inverse; null unless the matrix is positive definite, with some digits to spare.</summary>
    public static double[]? PositiveInverse(double[] a, int size) => Eliminate(a, size, isPositive: true);

    /// <summary>The inverse, by Gauss–Jordan elimination with partial pivoting; null if the matrix is singular.</summary>
    public static double[]? Inverse(double[] a, int size) => Eliminate(a, size, isPositive: false);

    /// <summary>
    /// The lower triangular L with LLᵀ = A, for a positive semi-definite A. A column whose pivot is lost in rounding is 0.
    /// </summary>
    public static double[] Root(double[] a, int size)
    {
        var root = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            var column = root.AsSpan((j * size) + j, size - j);
            a.AsSpan((j * size) + j, size - j).CopyTo(column);
            for (int k = 0; k < j; k++)
                Loops.AddScaled(-root[j + (k * size)], root.AsSpan((k * size) + j, size - j), column);
            Loops.Scale(column[0] > 1e-15 * a[j * (size + 1)] ? 1 / Math.Sqrt(column[0]) : 0, column);
        }

        return root;
    }

    /// <summary>log det A, for a positive definite A.</summary>
    public static double LogDeterminant(double[] a, int size) =>
        2 * Root(a, size).Where((_, at) => at % (size + 1) == 0).Sum(Math.Log);

    private static double[]? Eliminate(double[] a, int size, bool isPositive)
    {
        // The matrix with the identity to its right.
        var both = new double[2 * size * size];
        a.CopyTo(both, 0);
        for (int i = 0; i < size; i++)
            both[i + ((size + i) * size)] = 1;
        for (int k = 0; k < size; k++)
        {
            int best = k;
            for (int i = k + 1; i < size && !isPositive; i++)
                best = Math.Abs(both[i + (k * size)]) > Math.Abs(both[best + (k * size)]) ? i : best;
            double pivot = both[best + (k * size)];
            if (!double.IsFinite(1 / pivot) || (isPositive && !(pivot > 1e-12 * Math.Abs(a[k * (size + 1)]))))
                return null;
            for (int column = ((2 * size) - 1) * size; column >= k * size; column -= size)
                (both[best + column], both[k + column]) = (both[k + column], both[best + column] / pivot);
            for (int column = ((2 * size) - 1) * size; column >= k * size; column -= size)
            {
                for (int i = 0; i < size; i++)
                    both[i + column] -= i == k ? 0 : both[i + (k * size)] * both[k + column];
            }
        }

        return both[(size * size)..];
    }
}
