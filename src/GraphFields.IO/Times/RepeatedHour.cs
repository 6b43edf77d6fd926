namespace GraphFields.IO;

/// <summary>An hour that a table goes through twice, since the clocks were put back.</summary>
/// <param name="Start">Its first slot.</param>
/// <param name="Length">The number of slots in an hour.</param>
/// <param name="SecondPass">The positions of the file's rows that belong to the second time through.</param>
internal sealed record RepeatedHour(int Start, int Length, HashSet<int> SecondPass)
{
    private const long Hour = TimeSpan.TicksPerHour;

    /// <summary>The repeated hours, in order.</summary>
    public static List<RepeatedHour> Find(TimeLabels labels, Placement placement, CancellationToken cancellation)
    {
        var grid = placement.Grid;
        if (placement.Stamps.Kind != StampKind.Local || Hour % grid.Step != 0)
            return [];

        // Clocks go back between 23:00 and 04:00. The hours around show whether other times repeat as well.
        long Evening(int slot) => grid.At(slot) + (3 * Hour);
        var nights = new SortedDictionary<long, List<Visit>>();
        long trend = 0;
        for (int position = 0; position < labels.Rows.Count; position++)
        {
            var row = labels.Rows[position];
            int slot = placement.Slots[row.Label];
            trend += position == 0 ? 0 : Math.Sign(slot - placement.Slots[labels.Rows[position - 1].Label]);
            var (night, time) = Math.DivRem(Evening(slot), TimeSpan.TicksPerDay);
            if (row.Sensor >= 0 && time < 9 * Hour)
                (nights.TryGetValue(night, out var visits) ? visits : nights[night] = []).Add(new(position, row.Sensor, slot));
        }

        var found = new List<(long Night, int Start, List<Visit> Visits)>();
        int length = (int)(Hour / grid.Step);
        foreach (var (night, visits) in nights)
        {
            cancellation.ThrowIfCancellationRequested();
            if (trend < 0)
                visits.Reverse();
            if (StartOf(visits, grid, length) is int start && Evening(start) % TimeSpan.TicksPerDay is >= 2 * Hour and < 7 * Hour)
                found.Add((night, start, visits.FindAll(visit => visit.Slot >= start && visit.Slot < start + length)));
        }

        // What happens night after night is no change of the clocks.
        return [.. found.Where(hour => found.Count(other => Math.Abs(other.Night - hour.Night) < 60) == 1)
            .Select(hour => new RepeatedHour(hour.Start, length, new HourPasses(labels, hour.Visits, trend < 0).Second()))];
    }

    /// <summary>The first slot of the one hour of a night in which most sensors' times come twice.</summary>
    private static int? StartOf(List<Visit> visits, TimeGrid grid, int length)
    {
        int[] twice = [.. visits.GroupBy(visit => visit.Slot)
            .Where(slot => slot.CountBy(visit => visit.Sensor).ToList() is var counts
                && 2 * counts.Count(count => count.Value > 1) >= counts.Count)
            .Select(slot => slot.Key).Order()];
        if (twice.Length < Math.Min(2, length) || twice[^1] - twice[0] >= length)
            return null;
        bool stepsFarBack = visits.Zip(visits.Skip(1))
            .Any(pair => pair.First.Slot - pair.Second.Slot is var back && 2 * back >= length && back < length);
        if (2 * twice.Length < length && !stepsFarBack)
            return null;

        // An hour runs from 01:00 to 01:55, or, if each label is the end of its interval, from 01:05 to 02:00.
        int onTheHour = twice[0] - (int)(grid.At(twice[0]) % Hour / grid.Step);
        return twice[^1] - onTheHour <= length || twice[^1] - twice[0] == length - 1
            ? Math.Max(onTheHour, twice[^1] - length + 1)
            : null;
    }
}
