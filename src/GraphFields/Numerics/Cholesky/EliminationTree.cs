using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// The elimination tree of an ordered pattern, and the length of each column of its factor, found in time nearly linear in
/// the pattern however large the factor is. Columns are renumbered in postorder, which changes no fill.
/// </summary>
internal sealed class EliminationTree
{
    public const int NoParent = -1;

    public EliminationTree(SparsePattern pattern, int[] order, CancellationToken cancellation)
    {
        int[] position = Invert(order);
        int[] parents = FindParents(pattern, order, position, cancellation);
        Order = new int[order.Length];
        Parents = new int[order.Length];
        int[] subtreeSizes = Postorder(order, parents, position);
        Counts = CountColumns(pattern, position, subtreeSizes, cancellation);
        foreach (int count in Counts)
        {
            Entries += count;
            Flops += (double)count * count;
        }
    }

    /// <summary>The vertex of each column.</summary>
    public int[] Order { get; }

    public int[] Parents { get; }

    /// <summary>The entries in each column of the factor, with the diagonal.</summary>
    public int[] Counts { get; }

    public long Entries { get; }

    public double Flops { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Invert(int[] permutation)
    {
        int[] inverse = new int[permutation.Length];
        for (int index = 0; index < permutation.Length; index++)
            inverse[permutation[index]] = index;
        return inverse;
    }

    /// <summary>Liu's algorithm: each row adopts the roots of the subtrees that its earlier entries lie in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] FindParents(SparsePattern pattern, int[] order, int[] position, CancellationToken cancellation)
    {
        int[] parents = new int[order.Length], shortcuts = new int[order.Length];
        for (int row = 0; row < order.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            parents[row] = NoParent;
            shortcuts[row] = row;
            foreach (int neighbour in pattern.Row(order[row]))
            {
                for (int column = position[neighbour]; column < row;)
                {
                    int above = shortcuts[column];
                    shortcuts[column] = row;
                    if (above == column)
                    {
                        parents[column] = row;
                        break;
                    }

                    column = above;
                }
            }
        }

        return parents;
    }

    /// <summary>Fills in the renumbered tree and each vertex's new position, and returns the size of each new subtree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Postorder(int[] order, int[] parents, int[] position)
    {
        // Parents come after their children, so one pass up sizes the subtrees and one pass down places them.
        int size = order.Length;
        int[] room = new int[size], subtreeSizes = new int[size];
        for (int column = 0; column < size; column++)
        {
            room[column]++;
            if (parents[column] != NoParent)
                room[parents[column]] += room[column];
        }

        // Once a column is placed, its room becomes the end of the range left for its children.
        int roomForRoots = size;
        for (int column = size - 1; column >= 0; column--)
        {
            int parent = parents[column];
            ref int end = ref parent == NoParent ? ref roomForRoots : ref room[parent];
            int place = end - 1;
            end -= subtreeSizes[place] = room[column];
            room[column] = place;
            position[order[column]] = place;
            Order[place] = order[column];
            Parents[place] = parent == NoParent ? NoParent : position[order[parent]];
        }

        return subtreeSizes;
    }

    /// <summary>
    /// After Gilbert, Ng and Peyton. A row of the factor is a subtree. Put +1 on each of its leaves, and −1 where successive
    /// leaves meet and above its root: the sum over a column's descendants is then 1 if the row has that column, else 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountColumns(SparsePattern pattern, int[] position, int[] subtreeSizes, CancellationToken cancellation)
    {
        int size = position.Length;
        int[] parents = Parents, counts = new int[size], lastLeaves = new int[size], shortcuts = new int[size];
        for (int column = 0; column < size; column++)
        {
            lastLeaves[column] = -1;
            shortcuts[column] = column;
        }

        for (int column = 0; column < size; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            int firstDescendant = column - subtreeSizes[column] + 1;
            foreach (int neighbour in pattern.Row(Order[column]))
            {
                int row = position[neighbour];
                if (row < column || lastLeaves[row] >= firstDescendant)
                    continue;
                int meeting = lastLeaves[row];
                lastLeaves[row] = column;
                counts[column]++;
                if (meeting < 0)
                    continue;
                while (shortcuts[meeting] != meeting)
                    meeting = shortcuts[meeting] = shortcuts[shortcuts[meeting]];
                counts[meeting]--;
            }

            if (parents[column] != NoParent)
            {
                shortcuts[column] = parents[column];
                counts[parents[column]] += counts[column] - 1;
            }
        }

        return counts;
    }
}
