using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace GraphFields.Numerics;

/// <summary>Arithmetic on matrices given as a pattern and its values.</summary>
internal static class SparseMatrices
{
    /// <summary>result = A x.</summary>
    public static void Multiply(SparsePattern pattern, double[] values, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int row = 0; row < pattern.Size; row++)
            result[row] = RowProduct(pattern, values, row, x);
    }

    /// <summary>One entry of A x.</summary>
    public static double RowProduct(SparsePattern pattern, double[] values, int row, ReadOnlySpan<double> x)
    {
        var columns = pattern.Row(row);
        var entries = values.AsSpan(pattern.RowStarts[row], columns.Length);
        double sum = 0;
        for (int k = 0; k < columns.Length; k++)
            sum += entries[k] * x[columns[k]];
        return sum;
    }

    /// <summary>The product of two matrices, on a pattern that holds it.</summary>
    public static double[] Product(
        SparsePattern left, double[] leftValues, SparsePattern right, double[] rightValues, SparsePattern target)
    {
        var values = new double[target.EntryCount];
        var row = new double[target.Size];
        for (int i = 0; i < target.Size; i++)
        {
            for (int entry = left.RowStarts[i]; entry < left.RowStarts[i + 1]; entry++)
            {
                int middle = left.Columns[entry];
                for (int other = right.RowStarts[middle]; other < right.RowStarts[middle + 1]; other++)
                    row[right.Columns[other]] += leftValues[entry] * rightValues[other];
            }

            for (int entry = target.RowStarts[i]; entry < target.RowStarts[i + 1]; entry++)
                (values[entry], row[target.Columns[entry]]) = (row[target.Columns[entry]], 0);
        }

        return values;
    }

    /// <summary>The same matrix on a pattern that contains its own.</summary>
    public static double[] Widen(SparsePattern pattern, double[] values, SparsePattern target)
    {
        var result = new double[target.EntryCount];
        AddBlock(pattern, values, target, result, 0, 0, 1);
        return result;
    }

    /// <summary>Adds factor × a matrix into a larger one, with its corner at the given row and column.</summary>
    public static void AddBlock(
        SparsePattern pattern, double[] values, SparsePattern target, double[] targetValues, int rowOffset,
        int columnOffset, double factor)
    {
        for (int row = 0; row < pattern.Size; row++)
        {
            int at = target.RowStarts[row + rowOffset];
            for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            {
                while (target.Columns[at] != pattern.Columns[entry] + columnOffset)
                    at++;
                targetValues[at] += factor * values[entry];
            }
        }
    }

    /// <summary>
    /// Multiplies each row by its entry of <paramref name="rows"/>, and each column likewise; null leaves them.
    /// </summary>
    public static void Scale(SparsePattern pattern, double[] values, double[]? rows, double[]? columns)
    {
        if (rows is null && columns is null)
            return;
        for (int row = 0; row < pattern.Size; row++)
        {
            double rowFactor = rows?[row] ?? 1;
            for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
                values[entry] *= rowFactor * (columns?[pattern.Columns[entry]] ?? 1);
        }
    }

    /// <summary>Makes a matrix that is symmetric but for rounding, such as a product, symmetric to the bit.</summary>
    public static void Symmetrise(SparsePattern pattern, double[] values)
    {
        int[] mirrors = [.. pattern.RowStarts];
        for (int row = 0; row < pattern.Size; row++)
        {
            // Rows are sorted, so a column's mirrors are met in their own order.
            for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            {
                int mirror = mirrors[pattern.Columns[entry]]++;
                if (mirror < entry)
                    values[entry] = values[mirror];
            }
        }
    }

    public static double[] ToDense(SparsePattern pattern, double[] values)
    {
        var dense = new double[pattern.Size * pattern.Size];
        for (int row = 0; row < pattern.Size; row++)
        {
            for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
                dense[(row * pattern.Size) + pattern.Columns[entry]] = values[entry];
        }

        return dense;
    }

    public static Matrix<double> ToMathNet(SparsePattern pattern, double[] values) =>
        Matrix<double>.Build.Sparse(SparseCompressedRowMatrixStorage<double>.OfCompressedSparseRowFormat(
            pattern.Size, pattern.Size, pattern.EntryCount, [.. pattern.RowStarts], [.. pattern.Columns], [.. values]));
}
