using System.Runtime.InteropServices;

namespace GraphFields.Numerics;

/// <summary>
/// Faulting a large array in by 4 KiB pages takes longer than most passes over it, so Linux is asked for 2 MiB ones.
/// </summary>
internal static unsafe partial class HugePages
{
    public const int Size = 2 << 20;

    private const int AdviseHugePages = 14;

    public static bool Suit(long bytes) => bytes >= 2 * Size && OperatingSystem.IsLinux();

    /// <summary>Asks for them on the whole pages of a range. This is only advice, and may be refused.</summary>
    public static void Advise(nint address, long bytes)
    {
        nint start = (address + Size - 1) & -Size;
        _ = Advise(start, (nuint)((address + bytes - start) & -Size), AdviseHugePages);
    }

    /// <summary>A new array, which holds anything until it is written.</summary>
    public static T[] Unset<T>(int length, bool pinned = false)
        where T : unmanaged
    {
        if (!Suit((long)length * sizeof(T)))
            return pinned ? GC.AllocateArray<T>(length, pinned) : new T[length];
        var array = GC.AllocateUninitializedArray<T>(length, pinned);
        fixed (T* first = array)
            Advise((nint)first, (long)length * sizeof(T));
        return array;
    }

    /// <summary>A new array of zeros.</summary>
    public static T[] Zeros<T>(int length, bool pinned = false)
        where T : unmanaged
    {
        var array = Unset<T>(length, pinned);
        if (Suit((long)length * sizeof(T)))
            new Workers(Environment.ProcessorCount, default)
                .ForRanges(length, Size, (first, count) => Array.Clear(array, first, count));
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
