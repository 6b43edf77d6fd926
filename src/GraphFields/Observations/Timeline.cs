namespace GraphFields;

/// <summary>
/// When the rows of some readings were taken. They are equally spaced in time, and a row without readings is a gap.
/// </summary>
public sealed class Timeline
{
    private readonly long origin;
    private readonly (int Row, TimeSpan Shift)[] changes;

    private Timeline(long origin, TimeSpan? step, (int, TimeSpan)[] changes) =>
        (this.origin, Step, this.changes) = (origin, step, changes);

    /// <summary>The time between rows; null if they are only numbered.</summary>
    public TimeSpan? Step { get; }

    /// <summary>Rows without a clock. The first one's number places them in a cycle, if a period is given.</summary>
    public static Timeline Numbered(long first = 0) => new(first, null, []);

    /// <summary>Rows at a fixed step from a time on the local clock, which is what daily and weekly profiles follow.</summary>
    public static Timeline From(DateTime start, TimeSpan step)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(step, TimeSpan.Zero);
        return new(start.Ticks, step, []);
    }

    /// <summary>The same rows, with the clock moved from one row on: by −1 hour where an hour is repeated in autumn.</summary>
    public Timeline WithClockChange(int row, TimeSpan shift) => Step is null
        ? throw new InvalidOperationException("Numbered rows have no clock to change.")
        : new(origin, Step, [.. changes, (row, shift)]);

    /// <summary>The local time of a row, which may lie beyond the readings; null if rows are only numbered.</summary>
    public DateTime? ClockAt(int row) => Step is null ? null : new DateTime(Ticks(row));

    /// <summary>The timeline whose first row is the given one of this.</summary>
    public Timeline Skip(int rows) => new(
        origin + (rows * (Step?.Ticks ?? 1)), Step, Array.ConvertAll(changes, change => (change.Row - rows, change.Shift)));

    /// <summary>A row's place on the local clock in ticks, from a Monday midnight; or its number.</summary>
    internal long Ticks(int row)
    {
        long ticks = origin + (row * (Step?.Ticks ?? 1));
        foreach (var (from, shift) in changes)
            ticks += row >= from ? shift.Ticks : 0;
        return ticks;
    }
}
