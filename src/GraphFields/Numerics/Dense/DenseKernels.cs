namespace GraphFields.Numerics;

/// <summary>
/// A back end for dense, column-major linear algebra. A back end supplies single-threaded products and an eigensolver;
/// <see cref="Triangular"/> builds solves and the Cholesky factor on the products, and <see cref="TiledKernels"/> spreads them
/// over threads. <see cref="DenseOperations"/> is the safe way in.
/// </summary>
internal abstract class DenseKernels
{
    private static readonly Lazy<DenseKernels?> Native = new(() => OpenBlasKernels.TryLoad() ?? MathNetKernels.TryLoadOpenBlas());

    private static readonly Lazy<DenseKernels> Chosen = new(() => Choose(Environment.GetEnvironmentVariable("GRAPHFIELDS_BLAS")));

    /// <summary>OpenBLAS where it is found, else the managed kernels, which GRAPHFIELDS_BLAS=managed forces.</summary>
    public static DenseKernels Default => Chosen.Value;

    public static DenseKernels Managed { get; } = new ManagedKernels();

    /// <summary>Null where OpenBLAS is not found.</summary>
    public static DenseKernels? OpenBlas => Native.Value;

    public abstract string Name { get; }

    /// <summary>The most threads that one call uses. It changes no result.</summary>
    public int Threads { get; private set; } = Environment.ProcessorCount;

    /// <summary>The back end that a value of GRAPHFIELDS_BLAS asks for.</summary>
    public static DenseKernels Choose(string? setting) =>
        string.Equals(setting?.Trim(), "managed", StringComparison.OrdinalIgnoreCase) ? Managed : OpenBlas ?? Managed;

    public DenseKernels WithThreads(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        var copy = (DenseKernels)MemberwiseClone();
        copy.Threads = threads;
        return copy;
    }

    /// <summary>C ← α op(A) op(B) + β C. With β = 0, C is not read.</summary>
    public abstract void Product(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c);

    /// <summary>
    /// As <see cref="Product"/>, but what is left above the diagonal of C is undefined. C may be taller than wide.
    /// </summary>
    public virtual void LowerProduct(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c) =>
        Product(transposeA, transposeB, alpha, a, b, beta, c);

    /// <summary>Replaces a finite, symmetric, tightly packed matrix by its eigenvectors. The values ascend.</summary>
    public abstract void Diagonalise(Span<double> matrix, Span<double> values, CancellationToken cancellation);

    /// <summary>Whether a product is over before a call into another library would have paid for itself.</summary>
    protected static bool IsSmall(bool transposeA, Block a, Block c) =>
        (double)c.Rows * c.Columns * (transposeA ? a.Rows : a.Columns) < 64 * 64 * 64;
}
