using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>Forward and backward substitution through a supernodal factor, for a few right-hand sides on one thread.</summary>
internal readonly unsafe struct Substitution(SupernodalStructure structure, DenseKernels kernels, double* factor)
{
    /// <summary>B ← A⁻¹B, or Pᵀ L⁻ᵀ B for the square root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Block sides, bool squareRoot)
    {
        // The sides are interleaved, so that a row of the factor meets all of them in one run of memory.
        int size = sides.Rows, count = sides.Columns, lanes = count == 1 ? 1 : Supernode.Padded(count);
        int[] order = structure.Order;
        double[] rented = ArrayPool<double>.Shared.Rent(checked((size + structure.TallestPanel) * lanes));
        fixed (double* space = rented)
        {
            var x = new Block(space, lanes, size);
            for (int row = 0; row < size; row++)
            {
                int vertex = squareRoot ? row : order[row];
                for (int side = 0; side < lanes; side++)
                    x[side, row] = side < count ? sides[vertex, side] : 0;
            }

            double* scratch = x.Column(size);
            if (count == 1)
            {
                if (!squareRoot)
                    Forward(space, scratch);
                Backward(space, scratch);
            }
            else
            {
                if (!squareRoot)
                    Forward(x, scratch);
                Backward(x, scratch);
            }

            for (int row = 0; row < size; row++)
            {
                for (int side = 0; side < count; side++)
                    sides[order[row], side] = x[side, row];
            }
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> BorderRows(in Supernode supernode) => structure.BorderRows.AsSpan(supernode.FirstBorderRow, supernode.Border);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(double* x, double* local)
    {
        foreach (ref readonly Supernode supernode in structure.Supernodes.AsSpan())
        {
            ReadOnlySpan<int> rows = BorderRows(supernode);
            double* own = x + supernode.FirstColumn, border = local + supernode.Width;
            for (int column = 0; column < supernode.Width; column++)
                local[column] = own[column];
            for (int row = 0; row < rows.Length; row++)
                border[row] = x[rows[row]];
            VectorSolve.Forward(supernode.PanelAt(factor + supernode.PanelOffset), local);
            for (int column = 0; column < supernode.Width; column++)
                own[column] = local[column];
            for (int row = 0; row < rows.Length; row++)
                x[rows[row]] = border[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(double* x, double* local)
    {
        for (int index = structure.Supernodes.Length - 1; index >= 0; index--)
        {
            ref readonly Supernode supernode = ref structure.Supernodes[index];
            ReadOnlySpan<int> rows = BorderRows(supernode);
            double* own = x + supernode.FirstColumn, border = local + supernode.Width;
            for (int column = 0; column < supernode.Width; column++)
                local[column] = own[column];
            for (int row = 0; row < rows.Length; row++)
                border[row] = x[rows[row]];
            VectorSolve.Backward(supernode.PanelAt(factor + supernode.PanelOffset), local);
            for (int column = 0; column < supernode.Width; column++)
                own[column] = local[column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Block x, double* scratch)
    {
        foreach (ref readonly Supernode supernode in structure.Supernodes.AsSpan())
        {
            ReadOnlySpan<int> rows = BorderRows(supernode);
            Block panel = supernode.PanelAt(factor + supernode.PanelOffset), own = x.ColumnRange(supernode.FirstColumn, supernode.Width);
            var border = new Block(scratch, x.Rows, rows.Length);
            Triangular.DivideRight(kernels, true, panel.RowRange(0, supernode.Width), own);
            kernels.Product(false, true, 1, own, panel.RowRange(supernode.Width, rows.Length), 0, border);
            for (int row = 0; row < rows.Length; row++)
            {
                double* from = border.Column(row), to = x.Column(rows[row]);
                for (int side = 0; side < x.Rows; side += Vector<double>.Count)
                    *(Vector<double>*)(to + side) -= *(Vector<double>*)(from + side);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Block x, double* scratch)
    {
        for (int index = structure.Supernodes.Length - 1; index >= 0; index--)
        {
            ref readonly Supernode supernode = ref structure.Supernodes[index];
            ReadOnlySpan<int> rows = BorderRows(supernode);
            Block panel = supernode.PanelAt(factor + supernode.PanelOffset), own = x.ColumnRange(supernode.FirstColumn, supernode.Width);
            var border = new Block(scratch, x.Rows, rows.Length);
            for (int row = 0; row < rows.Length; row++)
                x.ColumnSpan(rows[row]).CopyTo(border.ColumnSpan(row));
            kernels.Product(false, false, -1, border, panel.RowRange(supernode.Width, rows.Length), 1, own);
            Triangular.DivideRight(kernels, false, panel.RowRange(0, supernode.Width), own);
        }
    }
}
