using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// Splits the supernodes into <i>branches</i>, ranges of whole subtrees that threads take one at a time, and the <i>trunk</i>
/// above them, whose large panels the threads share. It also fixes where each update lives. Neither affects the arithmetic.
/// </summary>
/// <remarks>
/// Updates sit on two stacks, used by alternate generations, so a parent's is built while its children's are read and none
/// is ever moved. Selected inversion runs the same plan backwards. A workspace is the shared part, for the updates of the trunk
/// and its children, then a private part for each thread, which holds its stacks and a scratch area.
/// </remarks>
internal sealed class FrontSchedule
{
    /// <summary>A cost of some milliseconds, below which everything runs on the caller's thread.</summary>
    private const double WorthSharing = 1e8;

    private const int BranchesPerThread = 4;

    private readonly Supernode[] supernodes;

    /// <summary>An offset in the thread's private part, or the complement of one in the shared part.</summary>
    private readonly long[] updateOffsets;

    private readonly long sharedLength, stacksLength, privateLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FrontSchedule(Supernode[] supernodes, int threads)
    {
        this.supernodes = supernodes;
        updateOffsets = new long[supernodes.Length];
        double[] subtreeCosts = new double[supernodes.Length];
        double total = 0;
        for (int index = 0; index < supernodes.Length; index++)
        {
            total += supernodes[index].Cost;
            subtreeCosts[index] += supernodes[index].Cost;
            if (supernodes[index].Parent != Supernode.None)
                subtreeCosts[supernodes[index].Parent] += subtreeCosts[index];
        }

        Threads = total < WorthSharing ? 1 : threads;
        double limit = Threads == 1 ? 0 : total / (BranchesPerThread * Threads);
        bool[] inTrunk = new bool[supernodes.Length];
        var trunk = new List<int>();
        long trunkScratch = 0, branchScratch = 0;
        for (int index = 0; index < supernodes.Length; index++)
        {
            if (inTrunk[index] = subtreeCosts[index] > limit)
                trunk.Add(index);
            ref long scratch = ref inTrunk[index] ? ref trunkScratch : ref branchScratch;
            scratch = Math.Max(scratch, supernodes[index].ScratchLength);
        }

        Trunk = [.. trunk];
        Branches = FindBranches(inTrunk, limit / 4);
        (sharedLength, stacksLength) = PlaceUpdates(inTrunk);
        privateLength = stacksLength + branchScratch;

        // The trunk never runs beside a branch, so its scratch area overlays the private parts.
        WorkspaceLength = sharedLength + Math.Max(trunkScratch, Math.Min(Threads, Branches.Length) * privateLength);
    }

    public int Threads { get; }

    /// <summary>Ranges of supernodes, the costliest first.</summary>
    public (int First, int End)[] Branches { get; }

    /// <summary>The other supernodes, ascending.</summary>
    public int[] Trunk { get; }

    public long WorkspaceLength { get; }

    public unsafe Space TrunkSpace(double* workspace) => new(this, workspace, null, workspace + sharedLength);

    public unsafe Space BranchSpace(double* workspace, int worker)
    {
        double* own = workspace + sharedLength + worker * privateLength;
        return new Space(this, workspace, own, own + stacksLength);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int First, int End)[] FindBranches(bool[] inTrunk, double leastCost)
    {
        var branches = new List<(int First, int End)>();
        var costs = new List<double>();
        double cost = 0;
        for (int index = 0, first = 0; index < supernodes.Length; index++)
        {
            if (inTrunk[index])
            {
                first = index + 1;
                continue;
            }

            cost += supernodes[index].Cost;
            int parent = supernodes[index].Parent;
            bool endsSubtree = parent == Supernode.None || inTrunk[parent];
            if (endsSubtree && (cost >= leastCost || index + 1 == supernodes.Length || inTrunk[index + 1]))
            {
                branches.Add((first, index + 1));
                costs.Add(-cost);
                (first, cost) = (index + 1, 0);
            }
        }

        (int First, int End)[] sorted = [.. branches];
        Array.Sort(costs.ToArray(), sorted);
        return sorted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (long Shared, long Private) PlaceUpdates(bool[] inTrunk)
    {
        // Areas 0 and 1 are a thread's stacks, 2 and 3 the trunk's. The last keeps what the branches hand to the trunk.
        const int TrunkStacks = 2, Handover = 4;
        byte[] areas = new byte[supernodes.Length];
        for (int index = supernodes.Length - 1; index >= 0; index--)
        {
            int parent = supernodes[index].Parent;
            int side = parent == Supernode.None ? 0 : ~areas[parent] & 1;
            bool feedsTrunk = parent != Supernode.None && inTrunk[parent];
            areas[index] = (byte)(inTrunk[index] ? TrunkStacks + side : feedsTrunk ? Handover : side);
        }

        long[] tops = new long[Handover + 1], peaks = new long[Handover + 1];
        for (int index = 0; index < supernodes.Length; index++)
        {
            int area = areas[index];
            updateOffsets[index] = tops[area];
            tops[area] += supernodes[index].UpdateLength;
            peaks[area] = Math.Max(peaks[area], tops[area]);
            for (int child = supernodes[index].FirstChild; child != Supernode.None; child = supernodes[child].NextSibling)
            {
                if (areas[child] != Handover)
                    tops[areas[child]] -= supernodes[child].UpdateLength;
            }
        }

        long[] starts = [0, peaks[0], 0, peaks[2], peaks[2] + peaks[3]];
        for (int index = 0; index < supernodes.Length; index++)
        {
            long offset = starts[areas[index]] + updateOffsets[index];
            updateOffsets[index] = areas[index] < TrunkStacks ? offset : ~offset;
        }

        return (starts[Handover] + peaks[Handover], peaks[0] + peaks[1]);
    }

    /// <summary>One thread's view of a workspace.</summary>
    public readonly unsafe struct Space(FrontSchedule schedule, double* shared, double* own, double* scratch)
    {
        /// <summary>Enough for any supernode that this thread is given.</summary>
        public double* Scratch => scratch;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Block Update(int supernode)
        {
            long offset = schedule.updateOffsets[supernode];
            return schedule.supernodes[supernode].UpdateAt(offset < 0 ? shared + ~offset : own + offset);
        }
    }
}
