using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// A small upper triangular R. It can absorb the rows of a tall A by Householder reflections, so that RᵀR = AᵀA with twice the
/// digits that forming AᵀA would leave.
/// </summary>
internal sealed class UpperTriangle(int size)
{
    private readonly double[] values = new double[size * size];

    public int Size => size;

    public ref double this[int row, int column] => ref values[row + (column * size)];

    /// <summary>The Cholesky factor of a column-major matrix; null if that is not positive definite.</summary>
    public static UpperTriangle? RootOf(double[] matrix, int size)
    {
        var root = new UpperTriangle(size);
        for (int j = 0; j < size; j++)
        {
            double[] column = root.SolveTransposed(matrix.AsSpan(j * size, j));
            double pivot = matrix[j * (size + 1)] - Loops.Dot(column, column);
            if (!(pivot > 1e-15 * matrix[j * (size + 1)]))
                return null;
            column.CopyTo(root.values, j * size);
            root[j, j] = Math.Sqrt(pivot);
        }

        return root;
    }

    /// <summary>The R with RᵀR = Aᵀ diag(weights) A, from the columns of A.</summary>
    public static UpperTriangle OfColumns(double[][] columns, double[] weights)
    {
        const int Height = 128;
        var (root, block) = (new UpperTriangle(columns.Length), new double[Height * columns.Length]);
        for (int first = 0; first < weights.Length; first += Height)
        {
            int rows = Math.Min(Height, weights.Length - first);
            for (int row = 0; row < rows; row++)
            {
                double scale = Math.Sqrt(weights[first + row]);
                for (int k = 0; k < columns.Length; k++)
                    block[(k * Height) + row] = scale * columns[k][first + row];
            }

            root.Absorb(block, Height, rows);
        }

        return root;
    }

    /// <summary>A column down to the diagonal.</summary>
    public ReadOnlySpan<double> Column(int column) => values.AsSpan(column * size, column + 1);

    /// <summary>R⁻¹b, with the leading block of R that is as long as b.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        double[] x = b.ToArray();
        for (int j = x.Length - 1; j >= 0; j--)
            Loops.AddScaled(-(x[j] /= this[j, j]), Column(j), x.AsSpan(0, j));
        return x;
    }

    /// <summary>R⁻ᵀb, likewise.</summary>
    public double[] SolveTransposed(ReadOnlySpan<double> b)
    {
        double[] x = b.ToArray();
        for (int j = 0; j < x.Length; j++)
            x[j] = (x[j] - Loops.Dot(x.AsSpan(0, j), Column(j))) / this[j, j];
        return x;
    }

    /// <summary>Absorbs the first rows of a column-major block, and spoils them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Absorb(double[] block, int height, int rows)
    {
        int padded = Math.Min(height, (rows + Lanes.Step - 1) / Lanes.Step * Lanes.Step);
        for (int j = 0; j < size; j++)
            block.AsSpan((j * height) + rows, padded - rows).Clear();
        for (int j = 0; j < size; j++)
        {
            var below = block.AsSpan(j * height, padded);
            double top = this[j, j], square = Lanes.Dot(below, below);
            if (square < 1e-290)
                continue;
            double diagonal = -double.CopySign(Math.Sqrt((top * top) + square), top), head = top - diagonal;
            for (int k = j + 1; k < size; k++)
            {
                var column = block.AsSpan(k * height, padded);
                double factor = ((head * this[j, k]) + Lanes.Dot(below, column)) / (diagonal * head);
                this[j, k] += factor * head;
                Lanes.AddScaled(factor, below, column);
            }

            this[j, j] = diagonal;
        }
    }
}
