using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>One component's covariance as B Bᵀ, with B = S V diag(gains). V is n×n and column-major, and is shared.</summary>
internal sealed record DenseRoot(double[] Basis, double[] Gains, double[]? Scale)
{
    private int Size => Gains.Length;

    public static DenseRoot Of(SpectralPart part, CancellationToken cancellation)
    {
        var (values, vectors) = part.Operator.Eigensystem(cancellation);
        double top = part.Operator.Top;
        var root = new DenseRoot(vectors, Array.ConvertAll(values, x => Math.Sqrt(part.Density.Evaluate(x, top))), null);
        return root with { Scale = part.Scale(root.Variances) };
    }

    public static DenseRoot Of(MarkovComponent component)
    {
        int size = component.Structure.Pattern.Size;
        double[] factor = SparseMatrices.ToDense(component.Structure.Pattern, component.Values), basis = new double[size * size];
        if (!DenseKernels.Default.TryCholesky(size, factor))
            throw MarkovComponent.Singular();
        for (int i = 0; i < size; i++)
        {
            double pivot = factor[i * (size + 1)];
            if (pivot * pivot < SparseFactors.LeastPivotRatio(size) * component.Values[component.Structure.Diagonal[i]])
                throw MarkovComponent.Singular();
            basis[i * (size + 1)] = 1;
        }

        DenseKernels.Default.SolveLower(transpose: true, size, size, factor, basis);
        return new(basis, [.. Enumerable.Repeat(1.0, size)], null);
    }

    public double[] Variances()
    {
        double[] variances = new double[Size], column = new double[Size];
        for (int k = 0; k < Size; k++)
        {
            TensorPrimitives.Multiply(Column(k), Gains[k], column);
            TensorPrimitives.MultiplyAdd<double>(column, column, variances, variances);
        }

        DiagonalScale.Apply(Scale, variances);
        DiagonalScale.Apply(Scale, variances);
        return variances;
    }

    /// <summary>Bᵀ x.</summary>
    public double[] Analyse(ReadOnlySpan<double> x)
    {
        double[] scaled = x.ToArray(), result = new double[Size];
        DiagonalScale.Apply(Scale, scaled);
        for (int k = 0; k < Size; k++)
            result[k] = Gains[k] * TensorPrimitives.Dot(Column(k), scaled);
        return result;
    }

    /// <summary>Adds B z to the sum.</summary>
    public void Synthesise(ReadOnlySpan<double> z, Span<double> sum)
    {
        var result = new double[Size];
        for (int k = 0; k < Size; k++)
            TensorPrimitives.MultiplyAdd(Column(k), Gains[k] * z[k], result, result);
        DiagonalScale.AddTo(sum, Scale, result);
    }

    /// <summary>Writes some rows of B, as a column-major matrix.</summary>
    public void CopyRows(int[] rows, Span<double> target)
    {
        double[]? scale = Scale is null ? null : Array.ConvertAll(rows, row => Scale[row]);
        for (int k = 0; k < Size; k++)
        {
            var from = Column(k);
            var to = target.Slice(k * rows.Length, rows.Length);
            for (int i = 0; i < rows.Length; i++)
                to[i] = from[rows[i]];

            // A gain this small adds nothing, and its products would be subnormal numbers, which are very slow.
            TensorPrimitives.Multiply(to, Gains[k] < 1e-120 ? 0 : Gains[k], to);
            DiagonalScale.Apply(scale, to);
        }
    }

    private ReadOnlySpan<double> Column(int k) => Basis.AsSpan(k * Size, Size);
}
