using System.Buffers;
using static System.FormattableString;

namespace GraphFields.Numerics;

/// <summary>Dense linear algebra on tightly packed, column-major spans, using all cores when the matrices are large.</summary>
internal static unsafe class DenseOperations
{
    /// <summary>C ← α op(A) op(B) + β C, where op(A) is m×k and op(B) is k×n. With β = 0, C is not read.</summary>
    public static void Multiply(
        this DenseKernels kernels, bool transposeA, bool transposeB, int m, int n, int k, double alpha, ReadOnlySpan<double> a,
        ReadOnlySpan<double> b, double beta, Span<double> c)
    {
        RequireSize(a, m, k, nameof(a));
        RequireSize(b, k, n, nameof(b));
        RequireSize(c, m, n, nameof(c));
        fixed (double* left = a, right = b, result = c)
        {
            Tiled(kernels).Product(
                transposeA, transposeB, alpha, transposeA ? new Block(left, k, m) : new Block(left, m, k),
                transposeB ? new Block(right, n, k) : new Block(right, k, n), beta, new Block(result, m, n));
        }
    }

    /// <summary>
    /// Fills both triangles of the n×n matrix C with A Aᵀ, A being n×k, or if transposed with AᵀA, A being k×n.
    /// </summary>
    public static void Gram(this DenseKernels kernels, bool transpose, int n, int k, ReadOnlySpan<double> a, Span<double> c)
    {
        RequireSize(a, n, k, nameof(a));
        RequireSize(c, n, n, nameof(c));
        fixed (double* source = a, result = c)
        {
            Block factor = transpose ? new Block(source, k, n) : new Block(source, n, k), gram = new(result, n, n);
            Tiled(kernels).LowerProduct(transpose, !transpose, 1, factor, factor, 0, gram);
            gram.Mirror();
        }
    }

    /// <summary>
    /// Replaces A, given by its lower triangle, by L with L Lᵀ = A and zeros above the diagonal. False, with A spoilt, if it is
    /// not positive definite or not finite.
    /// </summary>
    public static bool TryCholesky(this DenseKernels kernels, int n, Span<double> a)
    {
        RequireSize(a, n, n, nameof(a));
        fixed (double* matrix = a)
        {
            if (!Tiled(kernels).TryFactor(new Block(matrix, n, n)))
                return false;
        }

        for (int column = 1; column < n; column++)
            a.Slice(column * n, column).Clear();
        return true;
    }

    /// <summary>B ← L⁻¹B, or L⁻ᵀB if transposed.</summary>
    public static void SolveLower(
        this DenseKernels kernels, bool transpose, int n, int columns, ReadOnlySpan<double> lower, Span<double> b)
    {
        const int ColumnsAtOnce = 96;
        RequireSize(lower, n, n, nameof(lower));
        RequireSize(b, n, columns, nameof(b));
        if (n == 0)
            return;
        fixed (double* triangle = lower, right = b)
        {
            Block factor = new(triangle, n, n), sides = new(right, n, columns);
            if (columns == 1)
            {
                if (transpose)
                    VectorSolve.Backward(factor, right);
                else
                    VectorSolve.Forward(factor, right);
                return;
            }

            // Transposed, the right-hand sides lie along the vector lanes.
            new Workers(n < 64 ? 1 : kernels.Threads, default).ForRanges(columns, ColumnsAtOnce, (first, count) =>
            {
                double[] rented = ArrayPool<double>.Shared.Rent(count * n);
                fixed (double* space = rented)
                {
                    var transposed = new Block(space, count, n);
                    sides.ColumnRange(first, count).TransposeTo(transposed);
                    Triangular.DivideRight(kernels, !transpose, factor, transposed);
                    transposed.TransposeTo(sides.ColumnRange(first, count));
                }

                ArrayPool<double>.Shared.Return(rented);
            });
        }
    }

    /// <summary>Replaces L by both triangles of (L Lᵀ)⁻¹.</summary>
    public static void InvertFromCholesky(this DenseKernels kernels, int n, Span<double> lower)
    {
        RequireSize(lower, n, n, nameof(lower));
        MemoryBudget.Require(16.0 * n * n, "Inverting a dense matrix", "Use fewer vertices, or a sparse model.");
        fixed (double* factor = lower[..(n * n)].ToArray(), result = lower)
        {
            var inverse = new Block(result, n, n);
            Tiled(kernels).InvertFactored(new Block(factor, n, n), inverse);
            inverse.Mirror();
        }
    }

    /// <summary>
    /// Replaces a symmetric A, given by its lower triangle, by its eigenvectors, one per column. The values ascend.
    /// </summary>
    public static void Eigen(
        this DenseKernels kernels, int n, Span<double> a, Span<double> values, CancellationToken ct = default)
    {
        RequireSize(a, n, n, nameof(a));
        RequireSize(values, n, 1, nameof(values));
        ct.ThrowIfCancellationRequested();
        if (n == 0)
            return;
        MemoryBudget.Require(32.0 * n * n, "The eigendecomposition of a dense matrix", "Use fewer vertices, or a sparse model.");
        a = a[..(n * n)];
        fixed (double* matrix = a)
            new Block(matrix, n, n).Mirror();
        foreach (double entry in a)
        {
            if (!double.IsFinite(entry))
                throw new GraphFieldsException(Invariant($"Only a finite matrix has eigenvalues, and this one holds {entry}."));
        }

        kernels.Diagonalise(a, values[..n], ct);
    }

    /// <summary>The kernels work on pointers, so this check is all that stands between a wrong size and corrupt memory.</summary>
    public static void RequireSize(ReadOnlySpan<double> matrix, int rows, int columns, string name)
    {
        if (rows < 0 || columns < 0 || matrix.Length < (long)rows * columns)
            throw new ArgumentException(Invariant($"A {rows}×{columns} matrix does not fit in {matrix.Length} numbers."), name);
    }

    private static TiledKernels Tiled(DenseKernels kernels) => new(kernels, new Workers(kernels.Threads, default));
}
