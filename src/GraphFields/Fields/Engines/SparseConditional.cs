using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Conditioning on a joint precision J. A noisy reading adds its own precision to the diagonal, and an exact one removes its row
/// and column. What is left, P, is the posterior precision.
/// </summary>
internal sealed class SparseConditional : Conditional
{
    private readonly JointPrecision joint;
    private readonly int[] exact;
    private readonly Submatrix free;
    private readonly SparseCholesky factor;

    public SparseConditional(int size, JointPrecision joint, Sites sites, CancellationToken cancellation)
        : base(size, sites)
    {
        this.joint = joint;

        // A search passes the same array each time, which lets the structure remember its analysis.
        int exactCount = sites.Noise.AsSpan().Count(0.0);
        exact = exactCount == sites.Count
            ? sites.Vertices
            : exactCount == 0 ? [] : [.. sites.Exact().Select(site => sites.Vertices[site])];
        free = joint.Structure.Without(exact);
        factor = Factor(free, cancellation);
    }

    private SparsePattern Pattern => joint.Structure.Pattern;

    public override double LogDeterminant(CancellationToken cancellation)
    {
        double sum = factor.LogDeterminant - joint.LogDeterminant(cancellation), last = 0, logOfLast = 0;
        foreach (double noise in Sites.Noise)
        {
            if (noise > 0 && noise != last)
                (last, logOfLast) = (noise, Math.Log(noise));
            sum += noise > 0 ? logOfLast : 0;
        }

        return sum;
    }

    // With z the posterior mean, C⁻¹y is both J z and (y − z)/noise at each site. Take the one that cancels less.
    public override void Solve(Span<double> y, int columns)
    {
        const int Batch = 32;
        int count = Sites.Count;
        int[] diagonal = joint.Structure.Diagonal;
        var z = new double[Pattern.Size];
        for (int first = 0; first < columns; first += Batch)
        {
            int width = Math.Min(Batch, columns - first);
            double[] solved = SolveFree(y.Slice(first * count, width * count), width);
            for (int j = 0; j < width; j++)
            {
                var column = y.Slice((first + j) * count, count);
                Expand(solved.AsSpan(j * free.Size, free.Size), column, z);
                for (int i = 0; i < count; i++)
                {
                    int vertex = Sites.Vertices[i];
                    column[i] = Sites.Noise[i] * joint.Values[diagonal[vertex]] < 1
                        ? SparseMatrices.RowProduct(Pattern, joint.Values, vertex, z)
                        : (column[i] - z[vertex]) / Sites.Noise[i];
                }
            }
        }
    }

    public override double[] Predict(ReadOnlySpan<double> y) => Field(SolveFree(y, 1), y);

    public override void Multiply(Span<double> x, CancellationToken cancellation)
    {
        var solved = new double[free.Size];
        for (int vertex = 0; vertex < Size; vertex++)
        {
            if (free.PositionOf(vertex) is >= 0 and int position)
                solved[position] = x[vertex];
        }

        factor.Solve(solved);
        Field(solved, []).CopyTo(x);
    }

    public override double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        double[] draw = random.Next(free.Size);
        factor.SolveSquareRoot(draw);
        return Field(draw, []);
    }

    public override void Dispose()
    {
        factor.Dispose();
        base.Dispose();
    }

    protected override double[] FindVariances(CancellationToken cancellation) => Field(factor.InverseDiagonal(cancellation), []);

    // At a noisy site it is (1 − variance/noise)/noise. At an exact one it is J_ii − J_i· P⁻¹ J_·i, which needs P⁻¹ between all
    // of i's neighbours, and so a wider pattern.
    protected override double[] FindInverseDiagonal(CancellationToken cancellation)
    {
        var result = new double[Sites.Count];
        if (exact.Length < Sites.Count)
        {
            double[] variances = Variances(cancellation);
            for (int i = 0; i < result.Length; i++)
                result[i] = Sites.Noise[i] > 0 ? (1 - (variances[Sites.Vertices[i]] / Sites.Noise[i])) / Sites.Noise[i] : 0;
        }

        if (exact.Length == 0)
            return result;
        var wide = Submatrix.Of(Pattern, exact, keep: false, linkAcrossRemoved: true);
        using var wideFactor = Factor(wide, cancellation);
        double[] inverse = wideFactor.InverseOnPattern(cancellation);
        foreach (int site in Sites.Exact())
        {
            int vertex = Sites.Vertices[site];
            result[site] = joint.Values[joint.Structure.Diagonal[vertex]] - wide.QuadraticForm(
                Pattern, joint.Values, vertex, inverse);
        }

        return result;
    }

    private SparseCholesky Factor(Submatrix submatrix, CancellationToken cancellation)
    {
        double[] values = submatrix.Values(Pattern, joint.Values);
        int[] diagonal = submatrix.Structure.Diagonal;
        for (int i = 0; i < Sites.Count; i++)
        {
            if (Sites.Noise[i] > 0)
                values[diagonal[submatrix.PositionOf(Sites.Vertices[i])]] += 1 / Sites.Noise[i];
        }

        return SparseFactors.Factor(submatrix.Structure, values, cancellation);
    }

    /// <summary>The posterior means of the free coordinates, for each column of readings.</summary>
    private double[] SolveFree(ReadOnlySpan<double> y, int columns)
    {
        var result = new double[checked(free.Size * columns)];
        for (int j = 0; j < columns && free.Size > 0; j++)
        {
            var column = result.AsSpan(j * free.Size, free.Size);
            for (int i = 0; i < Sites.Count; i++)
            {
                int vertex = Sites.Vertices[i];
                double value = y[(j * Sites.Count) + i];
                if (Sites.Noise[i] > 0)
                {
                    column[free.PositionOf(vertex)] += value / Sites.Noise[i];
                    continue;
                }

                for (int entry = Pattern.RowStarts[vertex]; entry < Pattern.RowStarts[vertex + 1]; entry++)
                {
                    if (free.PositionOf(Pattern.Columns[entry]) is >= 0 and int position)
                        column[position] -= joint.Values[entry] * value;
                }
            }
        }

        factor.Solve(result, columns);
        return result;
    }

    private double[] Field(ReadOnlySpan<double> freeValues, ReadOnlySpan<double> y)
    {
        var field = new double[Size];
        Expand(freeValues, y, field);
        return field;
    }

    /// <summary>Fills the leading coordinates from the free ones and, unless it is empty, the exact readings in y.</summary>
    private void Expand(ReadOnlySpan<double> freeValues, ReadOnlySpan<double> y, Span<double> z)
    {
        for (int i = 0; i < z.Length; i++)
            z[i] = free.PositionOf(i) is >= 0 and int position ? freeValues[position] : 0;
        for (int i = 0; i < y.Length && exact.Length > 0; i++)
        {
            if (Sites.Noise[i] == 0)
                z[Sites.Vertices[i]] = y[i];
        }
    }
}
