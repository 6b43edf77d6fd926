using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

// The quotient graph's lists, and the queue of variables by degree.
internal sealed partial class MinimumDegree
{
    /// <summary>Every node's list, end to end. New lists go after the used part.</summary>
    private readonly int[] lists;

    private int used;

    /// <summary>Returns the number of hubs, which it has put at the end of the order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Load(int[] starts, int[] neighbours)
    {
        // A hub would be rescanned each time a neighbour goes, and would end up last anyway, so it goes there at once.
        int hubDegree = (int)Math.Max(16, 10 * Math.Sqrt(nodes.Length)), hubs = 0;
        bool anyHub = false;
        for (int vertex = nodes.Length - 1; vertex >= 0; vertex--)
        {
            if (starts[vertex + 1] - starts[vertex] <= hubDegree)
                continue;
            anyHub = true;
            if (vertex < interior)
                order[^++hubs] = vertex;
        }

        for (int vertex = 0; vertex < nodes.Length; vertex++)
        {
            if (starts[vertex + 1] - starts[vertex] > hubDegree)
                continue;
            int start = used;
            for (int entry = starts[vertex]; entry < starts[vertex + 1]; entry++)
            {
                int neighbour = neighbours[entry];
                if (neighbour != vertex && (!anyHub || starts[neighbour + 1] - starts[neighbour] <= hubDegree))
                    lists[used++] = neighbour;
            }

            nodes[vertex] = new Node { Start = start, Length = used - start, Degree = used - start, Weight = 1, Mark = 1 };
            nextMember[vertex] = vertex;
            remainingWeight++;
            Enqueue(vertex);
        }

        return hubs;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> List(ref Node node) => lists.AsSpan(node.Start, node.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int variable)
    {
        if (variable >= interior)
            return;
        ref Node node = ref nodes[variable];
        ref int first = ref firstOfDegree[node.Degree];
        node.Previous = None;
        node.Next = first;
        if (first != None)
            nodes[first].Previous = variable;
        first = variable;
        smallestDegree = Math.Min(smallestDegree, node.Degree);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dequeue(int variable)
    {
        if (variable >= interior)
            return;
        ref Node node = ref nodes[variable];
        if (node.Next != None)
            nodes[node.Next].Previous = node.Previous;
        if (node.Previous != None)
            nodes[node.Previous].Next = node.Next;
        else
            firstOfDegree[node.Degree] = node.Next;
    }

    private void RestartStamps()
    {
        foreach (ref Node node in nodes.AsSpan())
            node.Mark = Math.Min(node.Mark, 1);
        stamp = 2;
    }

    /// <summary>Closes the gaps between the lists.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compact()
    {
        // Each list's first entry is swapped for its owner's complement, so one sweep finds the lists in storage order.
        for (int index = 0; index < nodes.Length; index++)
        {
            ref Node node = ref nodes[index];
            if (node.Length > 0)
            {
                int start = node.Start;
                node.Start = lists[start];
                lists[start] = ~index;
            }
            else
            {
                node.Start = 0;
            }
        }

        int end = 0;
        for (int from = 0; from < used;)
        {
            int owner = ~lists[from++];
            if (owner < 0)
                continue;
            ref Node node = ref nodes[owner];
            lists[end] = node.Start;
            node.Start = end++;
            for (int left = node.Length - 1; left > 0; left--)
                lists[end++] = lists[from++];
        }

        used = end;
    }

    /// <summary>A variable or an element. Its fields are used together, so they share half a cache line.</summary>
    private struct Node
    {
        /// <summary>A variable lists its elements and then its neighbouring variables. An element lists its variables.</summary>
        public int Start, Length, ElementCount;

        /// <summary>
        /// The vertices a variable stands for: negated while it is in the new element, and zero once it is gone.
        /// </summary>
        public int Weight;

        /// <summary>
        /// For a variable, a bound on the weight of its neighbours. For an element, the weight of its variables.
        /// </summary>
        public int Degree;

        public int Mark;

        /// <summary>
        /// Links in the queue. While a variable is out of it, they are its link in a bucket and its list's hash.
        /// </summary>
        public int Next, Previous;
    }
}
