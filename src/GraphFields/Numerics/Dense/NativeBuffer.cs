using System.Runtime.InteropServices;

namespace GraphFields.Numerics;

/// <summary>
/// Uninitialised, aligned numbers outside the managed heap, which may be more than an array can hold. The finaliser frees
/// them, so whoever uses <see cref="Data"/> must keep the buffer alive.
/// </summary>
internal sealed unsafe partial class NativeBuffer : SafeHandle
{
    private const int CacheLine = 64;
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    private readonly long reportedBytes;

    /// <param name="length">How many numbers.</param>
    /// <param name="mayBeAbandoned">
    /// Whether to tell the garbage collector its size. Told of every scratch buffer, it would run far more than it needs to.
    /// </param>
    public NativeBuffer(long length, bool mayBeAbandoned = false)
        : base(0, ownsHandle: true)
    {
        // The extra line lets a vector load start at any of the numbers.
        long bytes = length * sizeof(double) + CacheLine;
        bool huge = bytes >= 2 * HugePage && OperatingSystem.IsLinux();
        SetHandle((nint)NativeMemory.AlignedAlloc(checked((nuint)bytes), huge ? (nuint)HugePage : CacheLine));
        if (mayBeAbandoned)
            GC.AddMemoryPressure(reportedBytes = bytes);

        // Faulting a large factor in by 4 KiB pages takes longer than computing it. This is only advice, and may be refused.
        if (huge)
            _ = Advise(handle, (nuint)bytes, AdviseHugePages);
    }

    public double* Data => (double*)handle;

    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        NativeMemory.AlignedFree(Data);
        if (reportedBytes > 0)
            GC.RemoveMemoryPressure(reportedBytes);
        return true;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
