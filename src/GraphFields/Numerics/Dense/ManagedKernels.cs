using System.Numerics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace GraphFields.Numerics;

/// <summary>The back end that needs nothing installed.</summary>
internal sealed class ManagedKernels : DenseKernels
{
    public override string Name => $"managed SIMD kernels ({InstructionSet})";

    private static string InstructionSet => Vector<double>.Count switch
    {
        8 => "AVX-512",
        4 when Avx2.IsSupported => "AVX2",
        _ when AdvSimd.IsSupported => "NEON",
        _ when Sse2.IsSupported => "SSE",
        _ => "portable",
    };

    public override void Product(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c) =>
        PackedProduct.Run(transposeA, transposeB, alpha, a, b, beta, c, lowerOnly: false);

    public override void LowerProduct(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c) =>
        PackedProduct.Run(transposeA, transposeB, alpha, a, b, beta, c, lowerOnly: true);

    public override void Diagonalise(Span<double> matrix, Span<double> values, CancellationToken cancellation) =>
        SymmetricEigen.Run(matrix, values, new Workers(Threads, cancellation));
}
