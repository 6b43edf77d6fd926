using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Least squares of one series on lagged others, from their matrix of products. The target is the first column.
/// </summary>
internal static class LagRegression
{
    /// <summary>The products of the columns over the given times. Column c at time t is <c>Values[Start + t]</c>.</summary>
    public static double[] Products(IReadOnlyList<(double[] Values, int Start)> columns, ReadOnlySpan<int> times)
    {
        const int Batch = 512;
        int size = columns.Count;
        double[] products = new double[size * size], design = new double[size * Math.Min(times.Length, Batch)];
        for (int first = 0; first < times.Length; first += Batch)
        {
            var part = times.Slice(first, Math.Min(Batch, times.Length - first));
            for (int column = 0; column < size; column++)
            {
                var (values, start) = columns[column];
                var to = design.AsSpan(column * part.Length, part.Length);
                if (part[^1] - part[0] == part.Length - 1)
                {
                    values.AsSpan(start + part[0], part.Length).CopyTo(to);
                    continue;
                }

                for (int i = 0; i < part.Length; i++)
                    to[i] = values[start + part[i]];
            }

            var used = design.AsSpan(0, size * part.Length);
            DenseKernels.Default.Multiply(true, false, size, size, part.Length, 1, used, used, 1, products);
        }

        return products;
    }

    /// <summary>The coefficients of some columns, each with a ridge toward 0.</summary>
    public static double[] Solve(double[] products, int[] columns, Func<int, double> ridge)
    {
        int size = (int)Math.Sqrt(products.Length), count = columns.Length;
        double[] matrix = SmallMatrix.Select(products, size, columns),
            solution = Array.ConvertAll(columns, column => products[column]);
        for (int i = 0; i < count; i++)
            matrix[i * (count + 1)] += ridge(columns[i]) + (1e-9 * (1 + matrix[i * (count + 1)]));
        if (count == 0 || !DenseKernels.Managed.TryCholesky(count, matrix))
            return new double[count];
        DenseKernels.Managed.SolveLower(transpose: false, count, 1, matrix, solution);
        DenseKernels.Managed.SolveLower(transpose: true, count, 1, matrix, solution);
        return solution;
    }

    /// <summary>The sum of the squared errors of some coefficients.</summary>
    public static double Squares(double[] products, int[] columns, double[] coefficients)
    {
        int size = (int)Math.Sqrt(products.Length);
        double sum = products[0];
        for (int i = 0; i < columns.Length; i++)
        {
            double slope = -2 * products[columns[i]];
            for (int j = 0; j < columns.Length; j++)
                slope += products[columns[j] + (columns[i] * size)] * coefficients[j];
            sum += coefficients[i] * slope;
        }

        return Math.Max(sum, 1e-12 * products[0]);
    }
}
