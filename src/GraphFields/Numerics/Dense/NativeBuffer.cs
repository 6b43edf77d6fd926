using System.Runtime.InteropServices;

namespace GraphFields.Numerics;

/// <summary>
/// Uninitialised, aligned numbers outside the managed heap, which may be more than an array can hold. The finaliser frees
/// them, so whoever uses <see cref="Data"/> must keep the buffer alive.
/// </summary>
internal sealed unsafe class NativeBuffer : SafeHandle
{
    private const int CacheLine = 64;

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
        bool huge = HugePages.Suit(bytes);
        SetHandle((nint)NativeMemory.AlignedAlloc(checked((nuint)bytes), huge ? (nuint)HugePages.Size : CacheLine));
        if (mayBeAbandoned)
            GC.AddMemoryPressure(reportedBytes = bytes);
        if (huge)
            HugePages.Advise(handle, bytes);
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
}
