using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Providers.LinearAlgebra;
using MathNet.Numerics.Providers.OpenBLAS.LinearAlgebra;

namespace GraphFields.Numerics;

/// <summary>A back end over one of MathNet's providers. They take whole arrays, so each operand is copied.</summary>
internal sealed unsafe class MathNetKernels(ILinearAlgebraProvider provider, string name) : DenseKernels
{
    public override string Name => name;

    /// <summary>MathNet's OpenBLAS wrapper exists only for Windows, so elsewhere its assemblies are not even loaded.</summary>
    public static DenseKernels? TryLoadOpenBlas() => OperatingSystem.IsWindows() ? Probe() : null;

    public override void Product(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c)
    {
        if (IsSmall(transposeA, a, c))
        {
            PackedProduct.Run(transposeA, transposeB, alpha, a, b, beta, c, lowerOnly: false);
            return;
        }

        double[] result = beta == 0 ? new double[c.Rows * c.Columns] : ToArray(c);
        provider.MatrixMultiplyWithUpdate(
            transposeA ? Transpose.Transpose : Transpose.DontTranspose,
            transposeB ? Transpose.Transpose : Transpose.DontTranspose,
            alpha, ToArray(a), a.Rows, a.Columns, ToArray(b), b.Rows, b.Columns, beta, result);
        fixed (double* entries = result)
            new Block(entries, c.Rows, c.Columns).CopyTo(c);
    }

    public override void Diagonalise(Span<double> matrix, Span<double> values, CancellationToken cancellation)
    {
        int size = values.Length;
        double[] vectors = new double[matrix.Length];
        var found = new Complex[size];
        provider.EigenDecomp(isSymmetric: true, size, matrix.ToArray(), vectors, found, new double[matrix.Length]);
        cancellation.ThrowIfCancellationRequested();
        vectors.CopyTo(matrix);
        for (int index = 0; index < size; index++)
            values[index] = found[index].Real;
    }

    /// <summary>Leaves MathNet's own choice of provider as the application made it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    internal static DenseKernels? Probe()
    {
        try
        {
            ILinearAlgebraProvider native = OpenBlasLinearAlgebraControl.CreateNativeOpenBLAS();
            if (!native.IsAvailable())
                return null;
            native.InitializeVerify();
            return new MathNetKernels(native, "OpenBLAS (MathNet provider)");
        }
        catch (Exception exception) when (exception is NotSupportedException or TypeLoadException or BadImageFormatException)
        {
            return null;
        }
    }

    private static double[] ToArray(Block block)
    {
        double[] copy = GC.AllocateUninitializedArray<double>(block.Rows * block.Columns);
        fixed (double* entries = copy)
            block.CopyTo(new Block(entries, block.Rows, block.Columns));
        return copy;
    }
}
