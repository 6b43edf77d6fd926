namespace GraphFields;

/// <summary>
/// Identifies one day's readings, a row at a time. It is a sum over the sensors, each known by its mean, so that their order does
/// not matter. Saved files depend on every step.
/// </summary>
internal sealed class DayFingerprint
{
    private readonly ulong[] hashes;

    private DayFingerprint(ulong[] hashes) => this.hashes = hashes;

    public ulong Value => hashes.Aggregate(0UL, (sum, hash) => sum + Mix(hash, 0));

    /// <summary>That of a day without readings.</summary>
    public static DayFingerprint Start(long day, SensorLevels levels) =>
        new(Array.ConvertAll(levels.Means, mean => Mix(Mix(1, day), BitConverter.DoubleToInt64Bits(mean))));

    /// <summary>This one, after those rows of the day that the series has.</summary>
    public DayFingerprint After(Series series, CycleDay day)
    {
        ulong[] next = [.. hashes];
        for (int sensor = 0; sensor < series.Count; sensor++)
        {
            var own = series[sensor];
            for (int i = 0; i < day.Slots.Length && day.First + i < own.Length; i++)
            {
                if (!double.IsNaN(own[day.First + i]))
                    next[sensor] = Mix(Mix(next[sensor], day.Slots[i]), BitConverter.DoubleToInt64Bits(own[day.First + i]));
            }
        }

        return new(next);
    }

    private static ulong Mix(ulong hash, long value) => ulong.RotateLeft((hash ^ (ulong)value) * 0x9E3779B97F4A7C15, 29);
}
