using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// Substitution for a group of right-hand sides on one thread. They are interleaved, so that each entry of the factor meets
/// all of them in one run of memory.
/// </summary>
internal readonly unsafe struct GroupSolve(SupernodalStructure structure, DenseKernels kernels, double* factor)
{
    /// <summary>The sides that the small kernels take at a time. A group is padded to a multiple of it.</summary>
    private static int Step => 2 * Vector<double>.Count;

    public static long SpaceFor(SupernodalStructure structure, int sides) =>
        ((long)structure.Order.Length + structure.TallestPanel) * Padded(sides);

    /// <summary>B ← A⁻¹B, or Pᵀ L⁻ᵀ B for the square root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Block sides, bool squareRoot, double* space)
    {
        var x = new Block(space, Padded(sides.Columns), sides.Rows);
        int[] position = structure.Position;
        for (int row = 0; row < sides.Rows; row++)
        {
            double* from = sides.Data + row, to = x.Column(squareRoot ? row : position[row]);
            *(Vector<double>*)(to + x.Rows - Step) = *(Vector<double>*)(to + x.Rows - Vector<double>.Count) = default;
            for (int side = 0; side < sides.Columns; side++, from += sides.Stride)
                to[side] = *from;
        }

        Supernode[] supernodes = structure.Supernodes;
        for (int index = 0; index < supernodes.Length && !squareRoot; index++)
            Forward(supernodes[index], x);
        for (int index = supernodes.Length - 1; index >= 0; index--)
            Backward(supernodes[index], x);

        for (int row = 0; row < sides.Rows; row++)
        {
            double* from = x.Column(position[row]), to = sides.Data + row;
            for (int side = 0; side < sides.Columns; side++, to += sides.Stride)
                *to = from[side];
        }
    }

    private static int Padded(int sides) => (sides + Step - 1) & -Step;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(in Supernode supernode, in Block x)
    {
        ReadOnlySpan<int> rows = structure.BorderRows.AsSpan(supernode.FirstBorderRow, supernode.Border);
        int width = supernode.Width;
        Block panel = supernode.PanelIn(factor), own = x.ColumnRange(supernode.FirstColumn, width);
        if (!SmallFront.Suits(supernode))
        {
            Block border = x.ColumnRange(x.Columns, rows.Length);
            Triangular.DivideRight(kernels, true, panel.RowRange(0, width), own);
            kernels.Product(false, true, 1, own, panel.RowRange(width, rows.Length), 0, border);
            for (int row = 0; row < rows.Length; row++)
            {
                double* from = border.Column(row), to = x.Column(rows[row]);
                for (int side = 0; side < x.Rows; side += Vector<double>.Count)
                    (Vector.Load(to + side) - Vector.Load(from + side)).Store(to + side);
            }

            return;
        }

        double* reciprocals = supernode.ReciprocalsIn(factor);
        nint stride = x.Stride;
        for (int row = 0; row < panel.Rows; row++)
        {
            double* target = row < width ? own.Column(row) : x.Column(rows[row - width]);
            var scale = new Vector<double>(row < width ? reciprocals[row] : 1);
            for (int side = 0; side < x.Rows; side += Step)
            {
                Vector<double> first = default, second = default;
                double* entry = panel.Data + row, source = own.Data + side;
                for (int left = Math.Min(row, width); left > 0; left--, entry += panel.Stride, source += stride)
                    Accumulate(*entry, source, ref first, ref second);
                Finish(target + side, first, second, scale);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(in Supernode supernode, in Block x)
    {
        ReadOnlySpan<int> rows = structure.BorderRows.AsSpan(supernode.FirstBorderRow, supernode.Border);
        int width = supernode.Width;
        Block panel = supernode.PanelIn(factor), own = x.ColumnRange(supernode.FirstColumn, width);
        if (!SmallFront.Suits(supernode))
        {
            Block border = x.ColumnRange(x.Columns, rows.Length);
            for (int row = 0; row < rows.Length; row++)
                x.ColumnSpan(rows[row]).CopyTo(border.ColumnSpan(row));
            kernels.Product(false, false, -1, border, panel.RowRange(width, rows.Length), 1, own);
            Triangular.DivideRight(kernels, false, panel.RowRange(0, width), own);
            return;
        }

        double* reciprocals = supernode.ReciprocalsIn(factor);
        nint stride = x.Stride;
        for (int column = width - 1; column >= 0; column--)
        {
            double* entries = panel.Column(column), below = entries + width;
            for (int side = 0; side < x.Rows; side += Step)
            {
                Vector<double> first = default, second = default;
                double* all = x.Data + side, mine = own.Data + side;
                for (int row = 0; row < rows.Length; row++)
                    Accumulate(below[row], all + rows[row] * stride, ref first, ref second);
                for (int row = width - 1; row > column; row--)
                    Accumulate(entries[row], mine + row * stride, ref first, ref second);
                Finish(mine + column * stride, first, second, new Vector<double>(reciprocals[column]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(double entry, double* source, ref Vector<double> first, ref Vector<double> second)
    {
        var weight = new Vector<double>(entry);
        first = Vector.MultiplyAddEstimate(Vector.Load(source), weight, first);
        second = Vector.MultiplyAddEstimate(Vector.Load(source + Vector<double>.Count), weight, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(double* target, Vector<double> first, Vector<double> second, Vector<double> scale)
    {
        ((Vector.Load(target) - first) * scale).Store(target);
        ((Vector.Load(target + Vector<double>.Count) - second) * scale).Store(target + Vector<double>.Count);
    }
}
