using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// Approximate minimum degree ordering (Amestoy, Davis and Duff, 1996). An eliminated vertex becomes an <i>element</i>, which
/// stands for the clique on its neighbours, so the graph never grows. Vertices not yet eliminated are <i>variables</i>, and
/// variables with the same neighbours are merged into one of greater weight.
/// </summary>
internal sealed partial class MinimumDegree
{
    private const int None = -1;

    /// <summary>The mark of an element that another has absorbed.</summary>
    private const int Absorbed = 0;

    private readonly Node[] nodes;
    private readonly int[] firstOfDegree;
    private readonly int[] order;
    private readonly int interior;
    private int ordered;
    private int remainingWeight;
    private int smallestDegree;
    private int stamp = 2;

    private MinimumDegree(int size, int entries, int interior)
    {
        this.interior = interior;
        order = new int[interior];
        nodes = new Node[size];
        nextMember = new int[size];
        firstOfDegree = new int[size + 1];
        lists = GC.AllocateUninitializedArray<int>((int)Math.Min(Array.MaxLength, entries * 5L / 4 + size));
        Array.Fill(firstOfDegree, None);
        Array.Fill(buckets, None);
    }

    /// <summary>The vertices in the order of their elimination.</summary>
    public static int[] Order(SparsePattern pattern, CancellationToken cancellation) =>
        Order(pattern.RowStarts, pattern.Columns, pattern.Size, cancellation);

    /// <summary>
    /// Orders the first vertices of a graph, its interior. The rest count towards degrees, and are never eliminated.
    /// </summary>
    public static int[] Order(int[] starts, int[] neighbours, int interior, CancellationToken cancellation)
    {
        var ordering = new MinimumDegree(starts.Length - 1, starts[^1], interior);
        int hubs = ordering.Load(starts, neighbours);
        ordering.Eliminate(interior - hubs, double.PositiveInfinity, cancellation);
        return ordering.order;
    }

    /// <summary>The same order, or null as soon as its factor is seen to need more operations than given.</summary>
    public static int[]? OrderWithin(SparsePattern pattern, double flops, CancellationToken cancellation)
    {
        var ordering = new MinimumDegree(pattern.Size, pattern.EntryCount, pattern.Size);
        int hubs = ordering.Load(pattern.RowStarts, pattern.Columns);
        return ordering.Eliminate(pattern.Size - hubs, flops, cancellation) ? ordering.order : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Eliminate(int count, double mostFlops, CancellationToken cancellation)
    {
        double fill = 0, flops = 0, nextCheck = 1 << 24;
        while (ordered < count)
        {
            cancellation.ThrowIfCancellationRequested();
            while (firstOfDegree[smallestDegree] == None)
                smallestDegree++;
            int pivot = firstOfDegree[smallestDegree], before = ordered;
            ref Node element = ref nodes[pivot];
            Dequeue(pivot);
            Emit(pivot);
            FormElement(ref element);

            int reach = MeasureOverlaps(ref element);
            UpdateVariables(pivot);
            stamp += reach + 1;
            MergeTwins(ref element);
            Requeue(ref element);

            // The new clique is certain to be in the factor. So are the edges that remain, and every variable has about as many
            // as the pivot or more: half of that is counted, as degrees are only bounds. A hopeless graph is thus refused early.
            fill += (double)(ordered - before) * element.Degree;
            double least = fill + 0.5 * element.Degree * Math.Max(element.Degree, 0.5 * (count - ordered));
            double square = (double)element.Degree * element.Degree;
            flops += (ordered - before) * square;
            if (flops + (square * Math.Max(element.Degree / 3.0, 0.25 * (count - ordered))) > mostFlops)
                return false;
            if (least > nextCheck && double.IsInfinity(mostFlops))
            {
                MemoryBudget.Require(
                    least * sizeof(double), "Just the start of the sparse Cholesky factor", CholeskyAnalysis.WayOut);
                nextCheck = 1.05 * least;
            }
        }

        return true;
    }

    /// <summary>Appends a variable's vertices to the order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Emit(int variable)
    {
        int member = variable;
        do
        {
            order[ordered++] = member;
            remainingWeight--;
            member = nextMember[member];
        }
        while (member != variable);
        nodes[variable].Weight = 0;
    }

    /// <summary>Lists the pivot's neighbours, direct or through an element, and flags each by negating its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FormElement(ref Node pivot)
    {
        // With no elements to absorb, the new list is no longer than the old, and takes its place.
        if (pivot.ElementCount > 0 && lists.Length - used < pivot.Degree)
            Compact();
        int start = pivot.ElementCount > 0 ? used : pivot.Start, end = start, weight = 0;
        for (int index = 0; index <= pivot.ElementCount; index++)
        {
            ReadOnlySpan<int> variables = List(ref pivot)[pivot.ElementCount..];
            if (index < pivot.ElementCount)
            {
                ref Node absorbed = ref nodes[lists[pivot.Start + index]];
                variables = List(ref absorbed);
                absorbed.Mark = Absorbed;
                absorbed.Length = 0;
            }

            foreach (int variable in variables)
            {
                ref Node node = ref nodes[variable];
                if (node.Weight <= 0)
                    continue;
                weight += node.Weight;
                node.Weight = -node.Weight;
                lists[end++] = variable;
                Dequeue(variable);
            }
        }

        if (pivot.ElementCount > 0)
            used = end;
        pivot.Start = start;
        pivot.Length = end - start;
        pivot.Degree = weight;
    }

    /// <summary>
    /// Marks each element that meets the new one with the stamp plus the weight it has outside it, and returns a bound on those
    /// weights.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MeasureOverlaps(ref Node pivot)
    {
        if (stamp > int.MaxValue - 2L * nodes.Length - 2)
            RestartStamps();
        int reach = 0, current = stamp;
        foreach (int variable in List(ref pivot))
        {
            ref Node node = ref nodes[variable];
            foreach (int index in lists.AsSpan(node.Start, node.ElementCount))
            {
                ref Node element = ref nodes[index];
                if (element.Mark >= current)
                {
                    element.Mark += node.Weight;
                }
                else if (element.Mark != Absorbed)
                {
                    element.Mark = current + element.Degree + node.Weight;
                    reach = Math.Max(reach, element.Degree);
                }
            }
        }

        return reach;
    }

    /// <summary>Prunes the list of each of the pivot's neighbours, and bounds its degree outside the new element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateVariables(int pivot)
    {
        Node[] all = nodes;
        int current = stamp, mask = BucketMask(ref all[pivot]);
        foreach (int variable in List(ref all[pivot]))
        {
            ref Node node = ref all[variable];
            Span<int> list = List(ref node);
            int kept = 0, hash = 0;
            long outside = 0;
            foreach (int index in list[..node.ElementCount])
            {
                ref Node element = ref all[index];
                if (element.Mark > current)
                {
                    outside += element.Mark - current;
                    hash += list[kept++] = index;
                }
                else
                {
                    element.Mark = Absorbed;
                    element.Length = 0;
                }
            }

            int elements = kept;
            foreach (int index in list[node.ElementCount..])
            {
                if (all[index].Weight > 0)
                {
                    outside += all[index].Weight;
                    hash += list[kept++] = index;
                }
            }

            if (kept == 0 && variable < interior)
            {
                // With no neighbour outside the clique, it can follow the pivot at no cost in fill.
                all[pivot].Degree += node.Weight;
                node.Length = 0;
                Emit(variable);
                continue;
            }

            // The list has lost the pivot or an element that the pivot absorbed, so there is room for the new element.
            list[kept] = list[elements];
            list[elements] = list[0];
            list[0] = pivot;
            node.ElementCount = elements + 1;
            node.Length = kept + 1;
            node.Degree = (int)Math.Min(node.Degree, outside);
            node.Previous = hash;
            node.Next = buckets[hash & mask];
            buckets[hash & mask] = variable;
        }
    }

    /// <summary>Gives the surviving neighbours their new degrees, and drops the rest from the element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Requeue(ref Node pivot)
    {
        Span<int> list = List(ref pivot);
        int kept = 0;
        foreach (int variable in list)
        {
            ref Node node = ref nodes[variable];
            if (node.Weight == 0)
                continue;
            node.Weight = -node.Weight;
            node.Degree = Math.Min(node.Degree + pivot.Degree, remainingWeight) - node.Weight;
            Enqueue(variable);
            list[kept++] = variable;
        }

        pivot.Length = kept;
    }
}
