using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>Groups the columns of a factor into supernodes, storing a few zeros where that saves time.</summary>
internal static class Amalgamation
{
    // Costs in units of one arithmetic operation.
    private const double CostOfSupernode = 300;
    private const double CostOfUpdateEntry = 4;
    private const double CostOfStoredZero = 20;

    /// <summary>The supernodes in postorder, with their shapes and parents, and the vertex of each of their columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Supernode[] Supernodes, int[] Order) Group(EliminationTree tree)
    {
        int[] parents = tree.Parents, counts = tree.Counts;
        int size = parents.Length;

        // A group is known by its last column, which holds its width. A column that has joined a later one has width zero.
        int[] widths = new int[size], groups = new int[size];
        Array.Fill(widths, 1);
        for (int column = 0; column < size; column++)
        {
            int parent = parents[column];
            if (parent != EliminationTree.NoParent && widths[parent] == 1 && counts[column] == counts[parent] + 1)
            {
                widths[parent] += widths[column];
                widths[column] = 0;
            }
        }

        for (int column = size - 1; column >= 0; column--)
            groups[column] = widths[column] > 0 ? column : groups[parents[column]];

        // So far no zero is stored. Now each group, from the leaves up, may join its parent's.
        int count = 0;
        for (int column = 0; column < size; column++)
        {
            if (widths[column] == 0)
                continue;
            int above = parents[column] == EliminationTree.NoParent ? -1 : groups[parents[column]];
            if (above >= 0 && IsWorthJoining(widths[column], counts[column] - 1, widths[above] + counts[above] - 1))
            {
                widths[above] += widths[column];
                widths[column] = 0;
            }
            else
            {
                count++;
            }
        }

        return Number(tree, widths, groups, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWorthJoining(double width, double border, double parentHeight)
    {
        double zeros = width * (parentHeight - border);
        double added = zeros * (parentHeight + border + width + CostOfStoredZero);
        return added <= CostOfSupernode + CostOfUpdateEntry * border * border;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Supernode[] Supernodes, int[] Order) Number(EliminationTree tree, int[] widths, int[] supernodeOf, int count)
    {
        int[] parents = tree.Parents, order = new int[widths.Length];
        var supernodes = new Supernode[count];
        for (int column = widths.Length - 1, end = widths.Length; column >= 0; column--)
        {
            int above = parents[column] == EliminationTree.NoParent ? Supernode.None : supernodeOf[parents[column]];
            supernodeOf[column] = widths[column] == 0 ? above : --count;
            ref Supernode supernode = ref supernodes[supernodeOf[column]];
            if (widths[column] > 0)
            {
                supernode = new Supernode
                {
                    FirstColumn = end,
                    Width = widths[column],
                    Border = tree.Counts[column] - 1,
                    Parent = above,
                    FirstChild = Supernode.None,
                    NextSibling = above == Supernode.None ? Supernode.None : supernodes[above].FirstChild,
                };
                if (above != Supernode.None)
                    supernodes[above].FirstChild = count;
                end -= widths[column];
            }

            // The first column counts down from the end as the supernode's columns arrive.
            order[--supernode.FirstColumn] = tree.Order[column];
        }

        return (supernodes, order);
    }
}
