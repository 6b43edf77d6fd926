using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// Entries of Z = A⁻¹ on the factor's pattern, by Takahashi's recurrence from the roots down. A supernode is given Z₂₂, the
/// inverse on its border rows, in the place of its update. With Y = L₂₁L₁₁⁻¹, it finds Z₂₁ = −Z₂₂Y and
/// Z₁₁ = (L₁₁L₁₁ᵀ)⁻¹ − YᵀZ₂₁, and passes each child its share. So the whole selected inverse is never held at once.
/// </summary>
/// <param name="analysis">The analysis that made the factor.</param>
/// <param name="kernels">The dense back end.</param>
/// <param name="factor">The panels of L.</param>
/// <param name="result">Receives a number for each vertex, or for each entry in the reordered lower triangle.</param>
/// <param name="diagonalOnly">Which of the two.</param>
internal sealed unsafe class SelectedInversion(
    CholeskyAnalysis analysis, DenseKernels kernels, double* factor, double[] result, bool diagonalOnly)
    : FrontPass(analysis, kernels, upwards: false)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Visit(int index, in FrontSchedule.Space space, TiledKernels dense)
    {
        Supernode[] supernodes = Structure.Supernodes;
        ref readonly Supernode supernode = ref supernodes[index];
        Block panel = supernode.PanelIn(factor), known = space.Update(index);
        Block inverse = supernode.PanelAt(space.Scratch);
        double* scratch = space.Scratch + supernode.PanelLength;
        if (SmallFront.Suits(supernode))
            SmallFront.Invert(panel, supernode.ReciprocalsIn(factor), known, inverse, scratch);
        else
            Invert(panel, known, inverse, scratch, dense);

        if (diagonalOnly)
        {
            ReadOnlySpan<int> vertices = Structure.Order.AsSpan(supernode.FirstColumn, supernode.Width);
            for (int column = 0; column < vertices.Length; column++)
                result[vertices[column]] = inverse[column, column];
        }
        else
        {
            foreach (ref readonly SupernodalStructure.Entry entry in Structure.EntriesOf(supernode))
                result[entry.Index] = inverse[entry.Row, entry.Column];
        }

        for (int child = supernode.FirstChild; child != Supernode.None; child = supernodes[child].NextSibling)
        {
            Block share = space.Update(child);
            fixed (int* rows = &Structure.RowsInParent[supernodes[child].FirstBorderRow])
            {
                if (share.Rows < LargeUpdate)
                    Gather(inverse, known, rows, share, 0, share.Columns);
                else
                    GatherInParallel(inverse, known, rows, share, dense.Workers);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Invert(Block panel, Block known, Block inverse, double* scratch, TiledKernels dense)
    {
        int width = panel.Columns, border = known.Rows;
        Block triangle = panel.RowRange(0, width), top = inverse.RowRange(0, width), bottom = inverse.RowRange(width, border);
        var y = new Block(scratch, border, width, Supernode.Padded(border));
        dense.InvertFactored(triangle, top);
        if (border == 0)
            return;
        panel.RowRange(width, border).CopyTo(y);
        dense.DivideRight(false, triangle, y);
        dense.Product(false, false, -1, known, y, 0, bottom);
        dense.LowerProduct(true, false, -1, y, bottom, 1, top);
    }

    private static void GatherInParallel(Block inverse, Block known, int* rows, Block share, Workers workers) =>
        workers.ForRanges(share.Columns, ColumnsAtOnce, (first, count) => Gather(inverse, known, rows, share, first, count));

    /// <summary>Fills some columns of a child's Z₂₂ from the diagonal down, and the matching rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(in Block inverse, in Block known, int* rows, in Block share, int first, int count)
    {
        int width = inverse.Columns;
        nint size = share.Rows, stride = share.Stride;
        bool isSmall = size <= 48;
        for (int column = first; column < first + count; column++)
        {
            double* from = rows[column] < width ? inverse.Column(rows[column]) : known.Column(rows[column] - width) - width;
            double* to = share.Column(column), across = to + column;
            if (isSmall)
            {
                for (nint row = column; row < size; row++, across += stride)
                    *across = to[row] = from[rows[row]];
            }
            else
            {
                for (nint row = column; row < size; row++)
                    to[row] = from[rows[row]];
            }
        }

        if (!isSmall)
            share.Mirror(first, count);
    }
}
