using static System.FormattableString;

namespace GraphFields.Numerics;

/// <summary>Refuses work that cannot fit in memory, before anything is allocated for it.</summary>
internal static class MemoryBudget
{
    private const double Gibibyte = 1L << 30;

    private static readonly long Available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <param name="bytes">The estimate.</param>
    /// <param name="job">What needs it, as the subject of a sentence.</param>
    /// <param name="wayOut">A sentence that says what to do instead.</param>
    public static void Require(double bytes, string job, string wayOut)
    {
        if (bytes > Available)
        {
            throw new GraphFieldsException(
                Invariant($"{job} needs about {bytes / Gibibyte:0.##} GiB of memory, ")
                + Invariant($"and there is {Available / Gibibyte:0.##} GiB. {wayOut}"));
        }
    }
}
