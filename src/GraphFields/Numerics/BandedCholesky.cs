using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>A = L D Lᵀ for a symmetric positive definite matrix whose entries lie within a narrow band.</summary>
internal sealed class BandedCholesky
{
    // Row i holds 1/D_i, then L's entries from the nearest to the furthest on its left.
    private readonly double[] rows;
    private readonly int size, width;

    /// <param name="size">The order.</param>
    /// <param name="band">The furthest that an entry lies from the diagonal.</param>
    /// <param name="entry">A_ij for j at most i.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BandedCholesky(int size, int band, Func<int, int, double> entry)
    {
        (this.size, width, rows) = (size, band + 1, new double[checked(size * (band + 1))]);
        Span<double> scaled = stackalloc double[width];
        for (int i = 0; i < size; i++)
        {
            int reach = Math.Min(i, band);
            double diagonal = entry(i, i), pivot = diagonal;
            for (int back = reach; back > 0; back--)
            {
                double sum = entry(i, i - back);
                for (int further = back + 1; further <= reach; further++)
                    sum -= scaled[further] * rows[((i - back) * width) + further - back];
                scaled[back] = sum;
                pivot -= sum * (rows[(i * width) + back] = sum * rows[(i - back) * width]);
            }

            rows[i * width] = 1 / Math.Max(pivot, 1e-14 * diagonal);
        }
    }

    /// <summary>x ← A⁻¹x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> x)
    {
        for (int i = 1; i < size; i++)
        {
            double sum = x[i];
            for (int back = Math.Min(i, width - 1); back > 0; back--)
                sum -= rows[(i * width) + back] * x[i - back];
            x[i] = sum;
        }

        for (int i = size - 1; i >= 0; i--)
        {
            double sum = x[i] * rows[i * width];
            for (int ahead = Math.Min(size - 1 - i, width - 1); ahead > 0; ahead--)
                sum -= rows[((i + ahead) * width) + ahead] * x[i + ahead];
            x[i] = sum;
        }
    }

    /// <summary>The diagonal of A⁻¹, by Takahashi's recurrence within the band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InverseDiagonal(Span<double> diagonal)
    {
        // Row i holds the inverse's entries from the diagonal rightwards.
        var inverse = new double[rows.Length];
        for (int i = size - 1; i >= 0; i--)
        {
            int reach = Math.Min(size - 1 - i, width - 1);
            for (int j = reach; j >= 0; j--)
            {
                double sum = j == 0 ? rows[i * width] : 0;
                for (int k = 1; k <= reach; k++)
                    sum -= rows[((i + k) * width) + k] * inverse[((i + Math.Min(j, k)) * width) + Math.Abs(j - k)];
                inverse[(i * width) + j] = sum;
            }

            diagonal[i] = inverse[i * width];
        }
    }
}
