using System.Numerics.Tensors;

namespace GraphFields;

/// <summary>A spectral component on its operator.</summary>
internal sealed record SpectralPart(
    OperatorMatrix Operator, SpectralDensity Density, bool EqualVariance, double[]? VertexScale = null)
{
    /// <summary>How far the sparse engine's matrices reach, for a rational density.</summary>
    public int Hops => Density.Terms.Select(term => term.Rational(Operator)!)
        .Max(form => Math.Max(form.Numerators.Sum(p => p.Degree), form.Denominators.Sum(p => p.Degree)));

    /// <summary>The diagonal of S, or null for the identity.</summary>
    /// <param name="variances">Finds the diagonal of f(W), if it is needed.</param>
    public double[]? Scale(Func<double[]> variances)
    {
        if (!EqualVariance)
            return VertexScale;
        double[] diagonal = variances();
        double mean = TensorPrimitives.Sum<double>(diagonal) / diagonal.Length;
        var scale = new double[diagonal.Length];
        for (int i = 0; i < scale.Length; i++)
        {
            scale[i] = Math.Sqrt(mean / diagonal[i]) * (VertexScale?[i] ?? 1);
            if (!double.IsFinite(scale[i]))
                throw new InvalidModelException(
                    $"The {Density.Name} density leaves a vertex with no variance to rescale. "
                    + "Use a shorter range, or no equal variance.");
        }

        return scale;
    }
}
