using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>x ← L⁻ᵀx for one right-hand side, which is also written to the result in the original ordering.</summary>
internal sealed unsafe class BackwardSolve(
    CholeskyAnalysis analysis, DenseKernels kernels, double* factor, double* x, double* result)
    : FrontPass(analysis, kernels, upwards: false)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Visit(int index, in FrontSchedule.Space space, TiledKernels dense)
    {
        ref readonly Supernode supernode = ref Structure.Supernodes[index];
        Block panel = supernode.PanelIn(factor);
        ReadOnlySpan<int> rows = Structure.BorderRows.AsSpan(supernode.FirstBorderRow, supernode.Border);
        int width = supernode.Width;
        double* own = x + supernode.FirstColumn, local = space.Scratch, border = local + width;
        for (int row = 0; row < rows.Length; row++)
            border[row] = x[rows[row]];

        if (SmallFront.Suits(supernode))
        {
            SolveSmall(panel, supernode.ReciprocalsIn(factor), own, border);
        }
        else
        {
            new Span<double>(own, width).CopyTo(new Span<double>(local, width));
            VectorSolve.Backward(panel, local);
            new Span<double>(local, width).CopyTo(new Span<double>(own, width));
        }

        foreach (int vertex in Structure.Order.AsSpan(supernode.FirstColumn, width))
            result[vertex] = *own++;
        return true;
    }

    /// <summary>Only the last term of each sum waits for the column before, so short columns overlap in the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SolveSmall(in Block panel, double* reciprocals, double* own, double* border)
    {
        int width = panel.Columns, count = panel.Rows - width, whole = count & -Vector<double>.Count;
        for (int column = width - 1; column >= 0; column--)
        {
            double* entries = panel.Column(column), below = entries + width;
            Vector<double> sums = default;
            for (int row = 0; row < whole; row += Vector<double>.Count)
                sums = Vector.MultiplyAddEstimate(Vector.Load(below + row), Vector.Load(border + row), sums);
            double rest = own[column];
            for (int row = whole; row < count; row++)
                rest -= below[row] * border[row];
            rest -= Vector.Sum(sums);
            for (int row = width - 1; row > column; row--)
                rest -= entries[row] * own[row];
            own[column] = rest * reciprocals[column];
        }
    }
}
