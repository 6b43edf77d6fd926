namespace GraphFields;

/// <summary>The period that profiles repeat with. One turn of it is called a day here, whatever its length.</summary>
/// <param name="Length">Its length in a timeline's ticks.</param>
/// <param name="Step">The ticks in one row: 1 if rows are only numbered.</param>
internal sealed record Cycle(long Length, long Step)
{
    /// <summary>The most parts that a day is cut into.</summary>
    private const int MaxSlots = 288;

    public double Rows => (double)Length / Step;

    public int Slots => (int)Math.Min(Math.Round(Rows), MaxSlots);

    /// <summary>Whether seven of its turns may be a week.</summary>
    public bool HasWeeks => Step == 1 || Length == TimeSpan.TicksPerDay;

    /// <summary>The given period; else a day, or a week for daily rows; null if the timeline has neither.</summary>
    public static Cycle? Of(Timeline timeline, int? period)
    {
        long step = timeline.Step?.Ticks ?? 1;
        return period is int rows ? new(rows * step, step)
            : timeline.Step is null ? null
            : 2 * step <= TimeSpan.TicksPerDay ? new(TimeSpan.TicksPerDay, step)
            : step <= TimeSpan.TicksPerDay ? new(7 * TimeSpan.TicksPerDay, step) : null;
    }

    /// <summary>The number of a row's day, and its slot in that day.</summary>
    public (long Day, int Slot) Place(Timeline timeline, int row)
    {
        var (day, rest) = Math.DivRem(timeline.Ticks(row), Length);
        return rest < 0
            ? (day - 1, (int)((Int128)(rest + Length) * Slots / Length))
            : (day, (int)((Int128)rest * Slots / Length));
    }

    /// <summary>The first rows of a timeline, cut into days.</summary>
    public List<CycleDay> Days(Timeline timeline, int rows)
    {
        List<CycleDay> days = [];
        for (int first = 0, row = 0; row < rows; first = row)
        {
            long day = Place(timeline, first).Day;
            List<int> slots = [];
            for (; row < rows && Place(timeline, row) is var place && place.Day == day; row++)
                slots.Add(place.Slot);
            days.Add(new(day, first, [.. slots]));
        }

        return days;
    }
}

/// <summary>The rows of one day: its number, the first row, and each row's slot.</summary>
internal sealed record CycleDay(long Number, int First, int[] Slots)
{
    /// <summary>From 0 for Monday, on a clock.</summary>
    public int Weekday => WeekdayOf(Number);

    public static int WeekdayOf(long day) => (int)(((day % 7) + 7) % 7);
}
