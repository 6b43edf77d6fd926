namespace GraphFields.Numerics;

/// <summary>Keeps a few buffers of one length for reuse, since fresh memory costs a page fault for every page touched.</summary>
internal sealed class BufferPool(long length)
{
    /// <summary>Beyond the first spare buffer, no more than this many numbers are kept.</summary>
    private const long SpareLength = 1 << 23;

    private readonly Stack<NativeBuffer> spare = new();
    private readonly Lock gate = new();

    public NativeBuffer Rent()
    {
        lock (gate)
        {
            if (spare.TryPop(out NativeBuffer? buffer))
                return buffer;
        }

        return new NativeBuffer(length, mayBeAbandoned: true);
    }

    public void Return(NativeBuffer buffer)
    {
        lock (gate)
        {
            if (spare.Count * length <= SpareLength)
            {
                spare.Push(buffer);
                return;
            }
        }

        buffer.Dispose();
    }
}
