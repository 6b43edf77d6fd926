using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// A pass over all the supernodes, up or down the tree, on the threads and in the memory that the schedule gives.
/// </summary>
internal abstract unsafe class FrontPass(CholeskyAnalysis analysis, DenseKernels kernels, bool upwards)
{
    /// <summary>From this size up, threads share the copying of an update.</summary>
    protected const int LargeUpdate = 256;

    /// <summary>The columns of a large update that a thread copies at a time.</summary>
    protected const int ColumnsAtOnce = 32;

    private volatile bool failed;

    protected SupernodalStructure Structure { get; } = analysis.Structure;

    /// <summary>False if a visit failed, which stops the pass.</summary>
    public bool Run(CancellationToken cancellation)
    {
        var workers = new Workers(analysis.Schedule.Threads, cancellation);
        NativeBuffer workspace = analysis.Workspaces.Rent();
        try
        {
            if (upwards)
                VisitBranches(workspace, workers);
            VisitTrunk(analysis.Schedule.TrunkSpace(workspace.Data), new TiledKernels(kernels, workers));
            if (!upwards)
                VisitBranches(workspace, workers);
            return !failed;
        }
        finally
        {
            analysis.Workspaces.Return(workspace);
        }
    }

    protected abstract bool Visit(int index, in FrontSchedule.Space space, TiledKernels dense);

    private void VisitBranches(NativeBuffer workspace, Workers workers)
    {
        FrontSchedule schedule = analysis.Schedule;
        if (schedule.Branches.Length == 0)
            return;
        var dense = new TiledKernels(kernels, workers.Alone);
        workers.For(schedule.Branches.Length, (branch, worker) =>
            VisitBranch(schedule.Branches[branch], schedule.BranchSpace(workspace.Data, worker), dense));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitBranch((int First, int End) branch, in FrontSchedule.Space space, TiledKernels dense)
    {
        (int first, int end) = branch;
        for (int step = 0; step < end - first && !failed; step++)
        {
            dense.Workers.Cancellation.ThrowIfCancellationRequested();
            if (!Visit(upwards ? first + step : end - 1 - step, space, dense))
                failed = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitTrunk(in FrontSchedule.Space space, TiledKernels dense)
    {
        int[] trunk = analysis.Schedule.Trunk;
        for (int step = 0; step < trunk.Length && !failed; step++)
        {
            dense.Workers.Cancellation.ThrowIfCancellationRequested();
            if (!Visit(trunk[upwards ? step : trunk.Length - 1 - step], space, dense))
                failed = true;
        }
    }
}
