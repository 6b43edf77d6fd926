using System.Runtime.InteropServices;
using static System.FormattableString;
using unsafe Gemm = delegate* unmanaged<
    int, int, int, int, int, int, double, double*, int, double*, int, double, double*, int, void>;
using unsafe Syevd = delegate* unmanaged<
    byte*, byte*, int*, double*, int*, double*, double*, int*, int*, int*, int*, nint, nint, void>;
using unsafe Syrk = delegate* unmanaged<int, int, int, int, int, double, double*, int, double, double*, int, void>;

namespace GraphFields.Numerics;

/// <summary>
/// The system's OpenBLAS. It is set to one thread, for the whole process, because its own threading makes results depend on
/// the number of cores.
/// </summary>
internal sealed unsafe class OpenBlasKernels : DenseKernels
{
    private const int ColumnMajor = 102, Plain = 111, Transposed = 112, Lower = 122;

    /// <summary>Up to this size an eigendecomposition takes too little time to be worth interrupting.</summary>
    private const int QuickEigenSize = 500;

    /// <summary>LAPACK counts its workspace, 2n² numbers and more, in 32 bits.</summary>
    private const int LargestEigenSize = 32_000;

    private readonly Gemm gemm;
    private readonly Syrk syrk;
    private readonly Syevd syevd;

    private OpenBlasKernels(nint library, string name)
    {
        Name = name;
        gemm = (Gemm)Export(library, "cblas_dgemm");
        syrk = (Syrk)Export(library, "cblas_dsyrk");
        syevd = (Syevd)Export(library, "dsyevd_");
    }

    public override string Name { get; }

    private static string[] LibraryNames =>
        OperatingSystem.IsWindows() ? ["libopenblas.dll", "openblas.dll"]
        : OperatingSystem.IsMacOS() ?
        [
            "libopenblas.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
            "/usr/local/opt/openblas/lib/libopenblas.dylib", "/opt/local/lib/libopenblas.dylib",
        ]
        : ["libopenblas.so.0", "libopenblas.so.3", "libopenblas.so"];

    public static DenseKernels? TryLoad()
    {
        foreach (string name in LibraryNames)
        {
            if (NativeLibrary.TryLoad(name, out nint library) && TryBind(library) is { } kernels)
                return kernels;
        }

        return null;
    }

    public override void Product(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c)
    {
        if (IsSmall(transposeA, a, c))
        {
            PackedProduct.Run(transposeA, transposeB, alpha, a, b, beta, c, lowerOnly: false);
            return;
        }

        gemm(ColumnMajor, transposeA ? Transposed : Plain, transposeB ? Transposed : Plain, c.Rows, c.Columns,
            transposeA ? a.Rows : a.Columns, alpha, a.Data, (int)a.Stride, b.Data, (int)b.Stride, beta, c.Data, (int)c.Stride);
    }

    public override void LowerProduct(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c)
    {
        // BLAS has a triangular product only for a matrix with its own transpose.
        int size = c.Columns, rest = c.Rows - size;
        bool isGram = a.Data == b.Data && a.Stride == b.Stride && transposeA != transposeB;
        if (!isGram || IsSmall(transposeA, a, c.RowRange(0, size)))
        {
            PackedProduct.Run(transposeA, transposeB, alpha, a, b, beta, c.RowRange(0, size), lowerOnly: true);
        }
        else
        {
            syrk(ColumnMajor, Lower, transposeA ? Transposed : Plain, size, transposeA ? a.Rows : a.Columns, alpha, a.Data,
                (int)a.Stride, beta, c.Data, (int)c.Stride);
        }

        if (rest > 0)
        {
            Block below = transposeA ? a.ColumnRange(size, rest) : a.RowRange(size, rest);
            Product(transposeA, transposeB, alpha, below, b, beta, c.RowRange(size, rest));
        }
    }

    public override void Diagonalise(Span<double> matrix, Span<double> values, CancellationToken cancellation)
    {
        // Some builds of OpenBLAS leave LAPACK out.
        if (syevd == null || values.Length > LargestEigenSize)
        {
            SymmetricEigen.Run(matrix, values, new Workers(Threads, cancellation));
        }
        else if (values.Length <= QuickEigenSize || !cancellation.CanBeCanceled)
        {
            DivideAndConquer(matrix, values);
        }
        else
        {
            // LAPACK cannot be interrupted, so it works on copies, on a thread that a cancelled caller leaves to finish alone.
            double[] vectors = matrix.ToArray(), found = new double[values.Length];
            Task work = Task.Factory.StartNew(
                () => DivideAndConquer(vectors, found), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            Task.WaitAny([work], cancellation);
            cancellation.ThrowIfCancellationRequested();
            work.GetAwaiter().GetResult();
            vectors.CopyTo(matrix);
            found.CopyTo(values);
        }
    }

    private static nint Export(nint library, string name) =>
        NativeLibrary.TryGetExport(library, name, out nint address) ? address : 0;

    private static OpenBlasKernels? TryBind(nint library)
    {
        var describe = (delegate* unmanaged<nint>)Export(library, "openblas_get_config");
        var setThreads = (delegate* unmanaged<int, void>)Export(library, "openblas_set_num_threads");
        if (describe == null || setThreads == null)
            return null;

        // The description reads "OpenBLAS 0.3.21 NO_LAPACKE DYNAMIC_ARCH …". A build with 64-bit integers has other signatures.
        string[] words = (Marshal.PtrToStringUTF8(describe()) ?? "").Split(' ');
        var kernels =
            new OpenBlasKernels(library, words is ["OpenBLAS", string version, ..] ? $"OpenBLAS {version}" : "OpenBLAS");
        if (words.Contains("USE64BITINT") || kernels.gemm == null || kernels.syrk == null)
            return null;
        setThreads(1);
        return kernels;
    }

    private void DivideAndConquer(Span<double> matrix, Span<double> values)
    {
        // LAPACK's minimum, and room for the blocked reduction, which small matrices would otherwise lack.
        int size = values.Length, workLength = 1 + 70 * size + 2 * size * size, indexLength = 3 + 5 * size, status = 0;
        byte withVectors = (byte)'V', lower = (byte)'L';
        fixed (double* entries = matrix, found = values, work = new double[workLength])
        fixed (int* indices = new int[indexLength])
            syevd(&withVectors, &lower, &size, entries, &size, found, work, &workLength, indices, &indexLength, &status, 1, 1);
        if (status != 0)
        {
            throw new GraphFieldsException(
                Invariant($"OpenBLAS found no eigenvalues (dsyevd returned {status}). Try GRAPHFIELDS_BLAS=managed."));
        }
    }
}
