using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphFields.Numerics;

/// <summary>
/// One multifrontal factorisation. Each supernode sums its entries of the matrix and its children's updates, always in the
/// same order, eliminates its own columns, and leaves an update for its parent.
/// </summary>
internal sealed unsafe class Factorisation(CholeskyAnalysis analysis, DenseKernels kernels, double* values, double* factor)
    : FrontPass(analysis, kernels, upwards: true)
{
    private readonly Lock gate = new();

    /// <inheritdoc cref="SparseCholesky.SmallestPivotRatio"/>
    public double SmallestPivotRatio { get; private set; } = 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Visit(int index, in FrontSchedule.Space space, TiledKernels dense)
    {
        ref readonly Supernode supernode = ref Structure.Supernodes[index];
        Block panel = supernode.PanelIn(factor), update = space.Update(index);
        NativeMemory.Clear(panel.Data, (nuint)supernode.PanelLength * sizeof(double));
        foreach (ref readonly SupernodalStructure.Entry entry in Structure.EntriesOf(supernode))
            panel[entry.Row, entry.Column] = values[entry.Index];

        // Until the pivots are known, the places of their reciprocals keep the matrix's own diagonal.
        double* reciprocals = supernode.ReciprocalsIn(factor);
        for (int column = 0; column < panel.Columns; column++)
            reciprocals[column] = panel[column, column];
        AddChildren(supernode, space, panel, 0, dense);

        if (SmallFront.Suits(supernode))
        {
            if (!SmallFront.TryEliminate(panel, update))
                return false;
        }
        else
        {
            if (!dense.TryFactor(panel))
                return false;
            Block border = panel.RowRange(supernode.Width, supernode.Border);
            dense.LowerProduct(false, true, -1, border, border, 0, update);
        }

        RecordPivots(panel, reciprocals);

        // Adding the rest of the children's updates only now saves clearing this one first.
        AddChildren(supernode, space, update, supernode.Width, dense);
        return true;
    }

    private static void AddInParallel(Block source, int* rows, int first, int end, Block target, int shift, Workers workers) =>
        workers.ForRanges(end - first, ColumnsAtOnce, (start, count) =>
            Add(source, rows, first + start, first + start + count, target, shift));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    private static void Add(Block source, int* rows, int first, int end, Block target, int shift)
    {
        for (int column = first; column < end; column++)
        {
            double* from = source.Column(column), to = target.Column(rows[column] - shift) - shift;
            for (nint row = column; row < source.Rows; row++)
                to[rows[row]] += from[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RecordPivots(in Block panel, double* reciprocals)
    {
        double smallest = 1;
        for (int column = 0; column < panel.Columns; column++)
        {
            double root = panel[column, column];
            smallest = double.MinNative(smallest, root * root / reciprocals[column]);
            reciprocals[column] = 1 / root;
        }

        if (smallest < SmallestPivotRatio)
        {
            lock (gate)
                SmallestPivotRatio = Math.Min(SmallestPivotRatio, smallest);
        }
    }

    /// <summary>Adds the children's updates to the target, whose corner is at (shift, shift) in the supernode's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChildren(in Supernode supernode, in FrontSchedule.Space space, in Block target, int shift, TiledKernels dense)
    {
        Supernode[] supernodes = Structure.Supernodes;
        for (int child = supernode.FirstChild; child != Supernode.None; child = supernodes[child].NextSibling)
        {
            Block source = space.Update(child);
            int split = supernodes[child].RowsAmongParentColumns;
            int first = shift == 0 ? 0 : split, end = shift == 0 ? split : source.Columns;
            fixed (int* rows = &Structure.RowsInParent[supernodes[child].FirstBorderRow])
            {
                if (source.Rows < LargeUpdate)
                    Add(source, rows, first, end, target, shift);
                else
                    AddInParallel(source, rows, first, end, target, shift, dense.Workers);
            }
        }
    }
}
