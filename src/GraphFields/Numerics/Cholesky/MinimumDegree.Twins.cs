using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

// Finding variables with the same neighbours, by hashing their lists.
internal sealed partial class MinimumDegree
{
    private readonly int[] buckets = new int[1024];

    /// <summary>Links the vertices merged into one variable in a ring.</summary>
    private readonly int[] nextMember;

    /// <summary>A small element uses few buckets, which then stay in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BucketMask(ref Node pivot) => Math.Min(buckets.Length, 8 << BitOperations.Log2((uint)pivot.Length)) - 1;

    /// <summary>Merges those of the pivot's neighbours whose lists are now the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeTwins(ref Node pivot)
    {
        int mask = BucketMask(ref pivot);
        foreach (int variable in List(ref pivot))
        {
            if (nodes[variable].Weight == 0)
                continue;
            ref int bucket = ref buckets[nodes[variable].Previous & mask];
            for (int keeper = bucket; keeper != None; keeper = nodes[keeper].Next)
            {
                ref Node kept = ref nodes[keeper];
                for (ref int link = ref kept.Next; link != None;)
                {
                    ref Node twin = ref nodes[link];
                    bool mayMatch = twin.Previous == kept.Previous && (link < interior) == (keeper < interior);
                    if (!mayMatch || !HaveSameList(ref kept, ref twin))
                    {
                        link = ref twin.Next;
                        continue;
                    }

                    kept.Weight += twin.Weight;
                    twin.Weight = twin.Length = 0;
                    (nextMember[keeper], nextMember[link]) = (nextMember[link], nextMember[keeper]);
                    link = twin.Next;
                }
            }

            bucket = None;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HaveSameList(ref Node first, ref Node second)
    {
        if (first.Length != second.Length || first.ElementCount != second.ElementCount)
            return false;
        int current = stamp++;
        foreach (int index in List(ref first))
            nodes[index].Mark = current;
        foreach (int index in List(ref second))
        {
            if (nodes[index].Mark != current)
                return false;
        }

        return true;
    }
}
