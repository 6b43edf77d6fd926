using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>Every index that a factorisation needs, worked out once so that the numerical passes never search.</summary>
internal sealed class SupernodalStructure
{
    public SupernodalStructure(SparsePattern pattern, EliminationTree tree, CancellationToken cancellation)
    {
        (Supernodes, Order) = Amalgamation.Group(tree);
        Position = EliminationTree.Invert(Order);
        int[] supernodeOf = new int[Order.Length];
        long borderRows = LayOut(pattern, supernodeOf);
        CholeskyAnalysis.RequireMemory(FactorLength + borderRows);
        if (borderRows > Array.MaxLength)
            throw new GraphFieldsException($"The sparse Cholesky factor has too many rows to index. {CholeskyAnalysis.WayOut}");

        BorderRows = GC.AllocateUninitializedArray<int>((int)borderRows);
        RowsInParent = GC.AllocateUninitializedArray<int>((int)borderRows);
        Entries = GC.AllocateUninitializedArray<Entry>((int)(((long)pattern.EntryCount + pattern.Size) / 2));
        FillRows(pattern, supernodeOf, cancellation);
    }

    /// <summary>In postorder: a subtree is a range that ends at its root.</summary>
    public Supernode[] Supernodes { get; }

    /// <summary>The vertex of each column.</summary>
    public int[] Order { get; }

    /// <summary>The column of each vertex.</summary>
    public int[] Position { get; }

    /// <summary>Each supernode's border rows, ascending.</summary>
    public int[] BorderRows { get; }

    /// <summary>For each of <see cref="BorderRows"/>, the row of the parent's panel that it is.</summary>
    public int[] RowsInParent { get; }

    /// <summary>The reordered matrix's lower triangle, by supernode.</summary>
    public Entry[] Entries { get; }

    /// <summary>The numbers in a factor: the reciprocals of its diagonal, then the panels.</summary>
    public long FactorLength { get; private set; }

    public int TallestPanel { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Entry> EntriesOf(in Supernode supernode) => Entries.AsSpan(supernode.FirstEntry, supernode.EntryCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long LayOut(SparsePattern pattern, int[] supernodeOf)
    {
        long borderRows = 0;
        int entries = 0;
        int[] position = Position;
        FactorLength = Supernode.Padded(position.Length);
        for (int index = 0; index < Supernodes.Length; index++)
        {
            ref Supernode supernode = ref Supernodes[index];
            supernode.PanelOffset = FactorLength;
            supernode.FirstBorderRow = (int)borderRows;
            supernode.FirstEntry = entries;
            FactorLength += supernode.PanelLength;
            borderRows += supernode.Border;
            TallestPanel = Math.Max(TallestPanel, supernode.Height);
            for (int column = supernode.FirstColumn; column < supernode.FirstColumn + supernode.Width; column++)
            {
                supernodeOf[column] = index;
                foreach (int neighbour in pattern.Row(Order[column]))
                    entries += position[neighbour] >= column ? 1 : 0;
            }
        }

        return borderRows;
    }

    /// <summary>
    /// A row lies in every supernode on the paths from its entries up to its own. Taking the rows in turn leaves each
    /// supernode's list sorted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRows(SparsePattern pattern, int[] supernodeOf, CancellationToken cancellation)
    {
        Supernode[] supernodes = Supernodes;
        int[] starts = pattern.RowStarts, columns = pattern.Columns, position = Position;

        // For each supernode: the last row it was given, and where in its panel that row is.
        var latest = new (int Row, int InPanel)[supernodes.Length];
        for (int row = 0; row < Order.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            int vertex = Order[row], own = supernodeOf[row];
            latest[own] = (row, row - supernodes[own].FirstColumn);
            for (int entry = starts[vertex]; entry < starts[vertex + 1]; entry++)
            {
                int column = position[columns[entry]];
                if (column > row)
                    continue;

                int holder = supernodeOf[column];
                for (int index = holder, slotBelow = -1; ; index = supernodes[index].Parent)
                {
                    ref (int Row, int InPanel) last = ref latest[index];
                    bool isNew = last.Row != row;
                    if (isNew)
                        last = (row, last.InPanel + 1);
                    if (slotBelow >= 0)
                        RowsInParent[slotBelow] = last.InPanel;
                    if (!isNew)
                        break;
                    slotBelow = supernodes[index].FirstBorderRow + last.InPanel - supernodes[index].Width;
                    BorderRows[slotBelow] = row;
                    supernodes[index].RowsAmongParentColumns += supernodes[index].Parent == own ? 1 : 0;
                }

                ref Supernode supernode = ref supernodes[holder];
                Entries[supernode.FirstEntry + supernode.EntryCount++] =
                    new Entry(entry, latest[holder].InPanel, column - supernode.FirstColumn);
            }
        }
    }

    /// <summary>An entry of the pattern, and its place in a panel.</summary>
    public readonly record struct Entry(int Index, int Row, int Column);
}
