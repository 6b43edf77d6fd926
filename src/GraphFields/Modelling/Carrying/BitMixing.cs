namespace GraphFields;

/// <summary>Scrambles bits for checksums. Saved files depend on it, so it may not change.</summary>
internal static class BitMixing
{
    /// <summary>SplitMix64's finaliser.</summary>
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    }
}
