using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// Single-threaded triangular solves and the Cholesky factor. Each halves its triangle until it is narrow, so nearly all the
/// arithmetic is the back end's products.
/// </summary>
internal static unsafe class Triangular
{
    private const int Narrow = 16;

    /// <summary>B ← B L⁻ᵀ if transposed, else B L⁻¹. Only the lower triangle of L is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DivideRight(DenseKernels kernels, bool transpose, Block lower, Block b)
    {
        int size = lower.Columns;
        if (size <= Narrow)
        {
            // L⁻¹ is the same substitution with rows and columns both reversed.
            if (transpose)
                Substitute(lower.Data, 1, lower.Stride, size, b.Data, b.Stride, b.Rows);
            else
                Substitute(lower.Column(size - 1) + size - 1, -lower.Stride, -1, size, b.Column(size - 1), -b.Stride, b.Rows);
            return;
        }

        int half = Half(size), rest = size - half;
        Block head = lower.Slice(0, 0, half, half), tail = lower.Slice(half, half, rest, rest);
        Block corner = lower.Slice(half, 0, rest, half), left = b.ColumnRange(0, half), right = b.ColumnRange(half, rest);
        if (transpose)
        {
            DivideRight(kernels, true, head, left);
            kernels.Product(false, true, -1, left, corner, 1, right);
            DivideRight(kernels, true, tail, right);
        }
        else
        {
            DivideRight(kernels, false, tail, right);
            kernels.Product(false, false, -1, right, corner, 1, left);
            DivideRight(kernels, false, head, left);
        }
    }

    /// <summary>Replaces the lower triangle by its Cholesky factor, and leaves the upper undefined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFactor(DenseKernels kernels, Block matrix)
    {
        int size = matrix.Columns;
        if (size <= Narrow)
            return TryFactorNarrow(matrix);

        int half = Half(size), rest = size - half;
        Block head = matrix.Slice(0, 0, half, half), tail = matrix.Slice(half, half, rest, rest);
        Block corner = matrix.Slice(half, 0, rest, half);
        if (!TryFactor(kernels, head))
            return false;
        DivideRight(kernels, true, head, corner);
        kernels.LowerProduct(false, true, -1, corner, corner, 1, tail);
        return TryFactor(kernels, tail);
    }

    /// <summary>False for zero, negative, infinite and NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsUsablePivot(double pivot) => pivot is > 0 and < double.PositiveInfinity;

    private static int Half(int size) => (size / 2 + 7) & -8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryFactorNarrow(Block matrix)
    {
        int size = matrix.Columns;
        for (int column = 0; column < size; column++)
        {
            double* entries = matrix.Column(column);
            if (!IsUsablePivot(entries[column]))
                return false;
            entries[column] = Math.Sqrt(entries[column]);
            double reciprocal = 1 / entries[column];
            for (int row = column + 1; row < size; row++)
                entries[row] *= reciprocal;
            for (int later = column + 1; later < size; later++)
            {
                double* target = matrix.Column(later);
                double factor = entries[later];
                for (int row = later; row < size; row++)
                    target[row] -= factor * entries[row];
            }
        }

        return true;
    }

    /// <summary>x_j ← (x_j − Σ_{k&lt;j} T_jk x_k) / T_jj over the columns x_j, with T_jk at j·down + k·across.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Substitute(double* triangle, nint down, nint across, int size, double* x, nint stride, int rows)
    {
        int lanes = Vector<double>.Count, row = 0;
        for (; row + 4 * lanes <= rows; row += 4 * lanes)
        {
            for (int column = 0; column < size; column++)
            {
                double* target = x + column * stride + row, coefficient = triangle + column * down;
                Vector<double> sum0 = Vector.Load(target), sum1 = Vector.Load(target + lanes);
                Vector<double> sum2 = Vector.Load(target + 2 * lanes), sum3 = Vector.Load(target + 3 * lanes);
                for (double* source = x + row; source != target; source += stride, coefficient += across)
                {
                    Vector<double> factor = -new Vector<double>(*coefficient);
                    sum0 = Vector.MultiplyAddEstimate(Vector.Load(source), factor, sum0);
                    sum1 = Vector.MultiplyAddEstimate(Vector.Load(source + lanes), factor, sum1);
                    sum2 = Vector.MultiplyAddEstimate(Vector.Load(source + 2 * lanes), factor, sum2);
                    sum3 = Vector.MultiplyAddEstimate(Vector.Load(source + 3 * lanes), factor, sum3);
                }

                var reciprocal = new Vector<double>(1 / *coefficient);
                (sum0 * reciprocal).Store(target);
                (sum1 * reciprocal).Store(target + lanes);
                (sum2 * reciprocal).Store(target + 2 * lanes);
                (sum3 * reciprocal).Store(target + 3 * lanes);
            }
        }

        for (int column = 0; column < size && row < rows; column++)
        {
            double reciprocal = 1 / triangle[column * (down + across)];
            int rest = row;
            for (; rest + lanes <= rows; rest += lanes)
            {
                double* target = x + column * stride + rest, coefficient = triangle + column * down;
                Vector<double> sum = Vector.Load(target);
                for (double* source = x + rest; source != target; source += stride, coefficient += across)
                    sum = Vector.MultiplyAddEstimate(Vector.Load(source), -new Vector<double>(*coefficient), sum);
                (sum * reciprocal).Store(target);
            }

            for (; rest < rows; rest++)
            {
                double* target = x + column * stride + rest, coefficient = triangle + column * down;
                double sum = *target;
                for (double* source = x + rest; source != target; source += stride, coefficient += across)
                    sum = double.MultiplyAddEstimate(*source, -*coefficient, sum);
                *target = sum * reciprocal;
            }
        }
    }
}
