using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// Kernels for supernodes too small to repay packing, which on a road network is nearly all of them. They rely on columns
/// being padded to whole vectors: what they compute in the padding and above the diagonal means nothing and is never used.
/// </summary>
internal static unsafe class SmallFront
{
    /// <summary>Room for the inverse's panel and what <see cref="Invert"/> needs besides.</summary>
    public const int ScratchLength = 3 * Widest * Tallest;

    private const int Widest = 24, Tallest = 96;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Suits(in Supernode supernode) => supernode.Width <= Widest && supernode.Height <= Tallest;

    /// <summary>Factors the panel, and sets the lower triangle of the update to −L₂₁L₂₁ᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryEliminate(in Block panel, in Block update)
    {
        nint stride = panel.Stride, lanes = Vector<double>.Count;
        double* first = panel.Data, entries = first;
        for (nint column = 0; column < panel.Columns; column++, entries += stride)
        {
            double pivot = entries[column];
            for (double* earlier = first + column; earlier < entries; earlier += stride)
                pivot -= *earlier * *earlier;
            if (!Triangular.IsUsablePivot(pivot))
                return false;

            double root = Math.Sqrt(pivot);
            var reciprocal = new Vector<double>(1 / root);
            nint row = (column + 1) & -lanes;
            for (; row + lanes < stride; row += 2 * lanes)
            {
                Vector<double> upper = default, lower = default;
                for (double* earlier = first; earlier < entries; earlier += stride)
                {
                    var factor = new Vector<double>(earlier[column]);
                    upper = Vector.MultiplyAddEstimate(Vector.Load(earlier + row), factor, upper);
                    lower = Vector.MultiplyAddEstimate(Vector.Load(earlier + row + lanes), factor, lower);
                }

                ((Vector.Load(entries + row) - upper) * reciprocal).Store(entries + row);
                ((Vector.Load(entries + row + lanes) - lower) * reciprocal).Store(entries + row + lanes);
            }

            if (row < stride)
            {
                Vector<double> sum = default;
                for (double* earlier = first; earlier < entries; earlier += stride)
                    sum = Vector.MultiplyAddEstimate(Vector.Load(earlier + row), new Vector<double>(earlier[column]), sum);
                ((Vector.Load(entries + row) - sum) * reciprocal).Store(entries + row);
            }

            entries[column] = root;
        }

        double* border = first + panel.Columns;
        NegatedProduct(border, stride, border, stride, 1, panel.Columns, update, lowerOnly: true);
        return true;
    }

    /// <summary>
    /// The step of <see cref="SelectedInversion"/>, arranged as one division and two products: with M = [−I; L₂₁] L₁₁⁻¹,
    /// Z₂₁ = −Z₂₂M₂ and Z₁₁ = −Mᵀ[−M₁; Z₂₁].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Invert(in Block panel, double* reciprocals, in Block known, in Block inverse, double* scratch)
    {
        int width = panel.Columns, height = panel.Rows;
        nint stride = panel.Stride, narrow = Supernode.Padded(width), lanes = Vector<double>.Count;
        double* m = scratch, transposed = m + stride * width;
        for (nint column = width - 1; column >= 0; column--)
        {
            double* entries = panel.Data + column * stride, target = m + column * stride, across = transposed + column;
            var reciprocal = new Vector<double>(reciprocals[column]);
            for (nint row = 0; row < stride; row += lanes)
            {
                Vector<long> rows = Vector<long>.Indices + new Vector<long>(row);
                Vector<long> onDiagonal = Vector.Equals(rows, new Vector<long>(column));
                Vector<long> inTriangle = Vector.LessThan(rows, new Vector<long>(width));
                Vector<double> negatedIdentity = Vector.ConditionalSelect(onDiagonal, -Vector<double>.One, default);
                Vector<double> sum = Vector.ConditionalSelect(inTriangle, negatedIdentity, Vector.Load(entries + row));
                double* later = m + (width - 1) * stride + row;
                for (nint step = width - 1; step > column; step--, later -= stride)
                    sum = Vector.MultiplyAddEstimate(Vector.Load(later), -new Vector<double>(entries[step]), sum);
                (sum * reciprocal).Store(target + row);
            }

            for (nint row = 0; row < height; row++, across += narrow)
                *across = target[row];
        }

        // The padding of each column of Z₂₁ spills into the top of the next, so the tops are filled afterwards.
        NegatedProduct(
            known.Data, known.Stride, m + width, 1, stride, known.Rows, inverse.RowRange(width, known.Rows), lowerOnly: false);
        for (int column = 0; column < width; column++)
        {
            double* to = inverse.Column(column), from = transposed + column;
            for (int row = 0; row < width; row++, from += narrow)
                to[row] = -*from;
        }

        var top = new Block(m, width, width, narrow);
        NegatedProduct(transposed, narrow, inverse.Data, 1, stride, height, top, lowerOnly: true);
        for (int column = 0; column < width; column++)
        {
            double* to = inverse.Column(column), from = top.Column(column);
            for (int row = column; row < width; row++)
                to[row] = from[row];
        }
    }

    /// <summary>C ← −A B, where B's entry (k, j) is at k·down + j·across. C's columns must be padded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void NegatedProduct(
        double* a, nint strideOfA, double* b, nint down, nint across, nint depth, in Block c, bool lowerOnly)
    {
        nint lanes = Vector<double>.Count, stride = c.Stride, rows = c.Rows;
        for (nint column = 0; column < c.Columns; column += 4)
        {
            // Past the last column, the last is computed again.
            nint last = Math.Min(3, c.Columns - 1 - column), second = Math.Min(1, last), third = Math.Min(2, last);
            nint at1 = second * across, at2 = third * across, at3 = last * across;
            for (nint row = lowerOnly ? column & -lanes : 0; row < rows; row += lanes)
            {
                Vector<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                double* fromA = a + row, fromB = b + column * across;
                for (nint left = depth; left > 0; left--, fromA += strideOfA, fromB += down)
                {
                    Vector<double> entries = -Vector.Load(fromA);
                    sum0 = Vector.MultiplyAddEstimate(entries, new Vector<double>(*fromB), sum0);
                    sum1 = Vector.MultiplyAddEstimate(entries, new Vector<double>(fromB[at1]), sum1);
                    sum2 = Vector.MultiplyAddEstimate(entries, new Vector<double>(fromB[at2]), sum2);
                    sum3 = Vector.MultiplyAddEstimate(entries, new Vector<double>(fromB[at3]), sum3);
                }

                double* target = c.Data + column * stride + row;
                sum0.Store(target);
                sum1.Store(target + second * stride);
                sum2.Store(target + third * stride);
                sum3.Store(target + last * stride);
            }
        }
    }
}
