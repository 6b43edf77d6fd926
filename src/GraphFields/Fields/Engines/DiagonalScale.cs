using System.Numerics.Tensors;

namespace GraphFields;

/// <summary>The matrix S of a component, given as its diagonal. Null is the identity.</summary>
internal static class DiagonalScale
{
    /// <summary>Replaces x by S x.</summary>
    public static void Apply(double[]? scale, Span<double> x)
    {
        if (scale is not null)
            TensorPrimitives.Multiply(x, scale, x);
    }

    /// <summary>Replaces x by S x, and adds that to the sum.</summary>
    public static void AddTo(Span<double> sum, double[]? scale, Span<double> x)
    {
        Apply(scale, x);
        TensorPrimitives.Add(sum, x, sum);
    }
}
