using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>A table's labels on a grid: the slot of each, counted from the earliest.</summary>
internal sealed record Placement(Stamps Stamps, TimeGrid Grid, int[] Slots, bool IsInUtc)
{
    private const int MaxSlotsPerTime = 200;
    private const int MaxSlots = 100_000_000;
    private const int LongJump = 100;

    /// <summary>Places the labels by the one reading of them that makes a series; null, with the reason, if none does.</summary>
    public static Placement? Choose(TimeLabels labels, List<Stamps> readings, out string whyNot)
    {
        // Day and month the wrong way round spread a few days over as many months.
        long shortest = readings.Min(stamps => stamps.Span);
        var compact = readings.FindAll(stamps => stamps.Span / 4 <= shortest);
        var placed = new List<Placement>();
        GraphFieldsException? fault = null;
        whyNot = "";
        foreach (var stamps in compact)
        {
            try
            {
                if (Of(labels, stamps, out whyNot) is { } placement)
                    placed.Add(placement);
            }
            catch (GraphFieldsException failure)
            {
                fault ??= failure;
            }
        }

        // The first of each month for some years could also be the first twelve days of each January.
        if (readings.Exists(stamps => stamps.IsMonthly) && !placed.Exists(each => each.Slots.Max() < 2 * labels.Count))
        {
            whyNot = RegularSeries.Monthly;
            return null;
        }

        if (placed.Count == 0)
            return fault is null ? null : throw fault;
        var first = placed[0];
        if (placed.Find(other => other.Grid.Step != first.Grid.Step || !other.Slots.SequenceEqual(first.Slots)) is { } rival)
        {
            int label = Enumerable.Range(0, labels.Count).First(i => first.Stamps.Clocks[i] != rival.Stamps.Clocks[i]);
            DateTime one = new(first.Stamps.Clocks[label]), other = new(rival.Stamps.Clocks[label]);
            throw labels.Error(
                label,
                Invariant($"could be on {one:d MMMM yyyy} or on {other:d MMMM yyyy}, and either makes a series"),
                "Say which with --date-order dmy, mdy or ymd");
        }

        whyNot = "";
        return first;
    }

    /// <summary>A label's time on the scale of the grid.</summary>
    public long Instant(int label) => Stamps.Clocks[label] - Offset(label);

    /// <summary>How far a label's clock is ahead of the grid.</summary>
    public long Offset(int label) => IsInUtc ? Stamps.Offsets![label] : 0;

    private static Placement? Of(TimeLabels labels, Stamps stamps, out string whyNot)
    {
        bool isInUtc = stamps.Offsets is not null && !KeepsToLocalClock(stamps);
        long[] instants = isInUtc ? [.. stamps.Clocks.Zip(stamps.Offsets!, (clock, offset) => clock - offset)] : stamps.Clocks;
        long[] times = [.. instants.Distinct().Order()];
        whyNot = times.Length == 1 ? RegularSeries.OneTime
            : stamps.IsMonthly ? RegularSeries.Monthly
            : "the times are not equally spaced";
        if (times.Length == 1 || stamps.IsMonthly || TimeGrid.Fit(times, stamps.Kind != StampKind.Number) is not { } grid)
            return null;

        if (Array.FindIndex(instants, time => !grid.Holds(time)) is >= 0 and int stray)
        {
            long offset = stamps.Clocks[stray] - instants[stray];
            string nearest = stamps.Spell(stray, grid.At(grid.Slot(instants[stray])) + offset);
            throw labels.Error(stray, $"falls between the equal steps of the other rows, nearest to {InputFile.Quote(nearest)}");
        }

        if (Outlier(times, grid.Step) is long wild)
            throw labels.Error(Array.IndexOf(instants, wild), "is far from the others, and would leave the series mostly empty");
        if (grid.Slot(times[^1]) > Math.Min(MaxSlots, (long)MaxSlotsPerTime * times.Length))
        {
            whyNot = "the rows cover too little of the time from the first to the last";
            return null;
        }

        return new(stamps, grid, Array.ConvertAll(instants, time => (int)grid.Slot(time)), isInUtc);
    }

    // Midnights are 23 or 25 hours apart when the clocks change, and are still one day apart.
    private static bool KeepsToLocalClock(Stamps stamps)
    {
        long[] clocks = [.. stamps.Clocks.Distinct().Order()];
        var instants = stamps.Clocks.Zip(stamps.Offsets!, (clock, offset) => clock - offset);
        return stamps.Offsets!.Max() - stamps.Offsets!.Min() is > 0 and <= TimeSpan.TicksPerHour
            && instants.Distinct().Count() == clocks.Length
            && TimeGrid.Fit(clocks, allowJitter: true) is { Step: > TimeSpan.TicksPerHour } grid
            && stamps.Clocks.Zip(stamps.Offsets!).Where(each => grid.Holds(each.First))
                .DistinctBy(each => each.Second).Count() > 1;
    }

    /// <summary>One of a few times at either end that a jump longer than all the rest cuts off.</summary>
    private static long? Outlier(long[] times, long step)
    {
        if (times.Length < 4)
            return null;
        int few = Math.Max(1, times.Length / 50);
        long limit = times[^(few + 1)] - times[few];
        bool IsJump(long distance) => distance > limit && distance / step > LongJump;
        for (int i = few; i > 0; i--)
        {
            if (IsJump(times[i] - times[i - 1]))
                return times[i - 1];
            if (IsJump(times[^i] - times[^(i + 1)]))
                return times[^i];
        }

        return null;
    }
}
