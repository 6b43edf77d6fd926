namespace GraphFields.IO;

/// <summary>Equally spaced instants, in ticks, and how far from one a time may be and still count as it.</summary>
internal sealed record TimeGrid(long Origin, long Step, long Tolerance)
{
    private const long Second = TimeSpan.TicksPerSecond;

    /// <summary>The units to which the steps of jittered times are rounded, and the most jitter that each allows.</summary>
    private static readonly (long Unit, long Jitter)[] Roundings =
    [
        (TimeSpan.TicksPerDay, TimeSpan.TicksPerHour), (60 * Second, 30 * Second), (5 * Second, 3 * Second), (Second, Second / 4),
    ];

    /// <summary>
    /// The grid that holds all of some distinct, ascending times, or else all but a few; null if they are irregular.
    /// </summary>
    public static TimeGrid? Fit(long[] times, bool allowJitter)
    {
        var exact = Candidates(times, 1, 0).ToList();

        // Jitter of whole seconds also lies on a grid of one second, but leaves most of that empty.
        bool IsDense(TimeGrid grid) => (times[^1] - times[0]) / grid.Step < 2L * times.Length;
        var rounded = allowJitter ? Roundings.SelectMany(rounding => Candidates(times, rounding.Unit, rounding.Jitter)) : [];
        (TimeGrid? Grid, int Strays) best = (null, int.MaxValue);
        foreach (var grid in exact.Where(IsDense).Concat(rounded).Concat(exact))
        {
            int strays = times.Count(time => !grid.Holds(time));
            if (strays < best.Strays && (strays == 0 || TimeLabels.AreFew(strays, times.Length)) && grid.IsFollowed(times))
                best = (grid, strays);
            if (best.Strays == 0)
                break;
        }

        return best.Grid is { } found ? found with { Origin = found.At(found.Slot(times[0])) } : null;
    }

    /// <summary>The number of the nearest instant.</summary>
    public long Slot(long time)
    {
        var (slot, rest) = Math.DivRem(time - Origin + (Step / 2), Step);
        return rest < 0 ? slot - 1 : slot;
    }

    public long At(long slot) => Origin + (slot * Step);

    public bool Holds(long time) => Math.Abs(time - At(Slot(time))) <= Tolerance;

    private static IEnumerable<TimeGrid> Candidates(long[] times, long unit, long jitter)
    {
        var steps = times.Zip(times.Skip(1), (earlier, later) => Round(later - earlier, unit)).Where(step => step > 0)
            .CountBy(step => step).OrderByDescending(step => step.Value).ThenBy(step => step.Key).ToList();

        // Where many rows are missing, the step may be only nearly the commonest distance.
        foreach (var (step, _) in steps.TakeWhile(step => 2 * step.Value > steps[0].Value).Take(3))
        {
            long tolerance = Math.Min(jitter, step / 10);
            long phase = Commonest(times.Select(time => ((time % step) + step) % step));
            if (jitter > 0)
            {
                long round = Commonest(times.Select(time => Round(time % step, Math.Min(unit, 60 * Second)) % step));
                yield return new(round, step, tolerance);
            }

            yield return new(phase, step, tolerance);
        }
    }

    private static long Round(long ticks, long unit) => (ticks + (unit / 2)) / unit * unit;

    private static long Commonest(IEnumerable<long> values) => values.CountBy(value => value).MaxBy(value => value.Value).Key;

    // Any dates lie on a grid of days. In a series, a good share of them are next to each other on it.
    private bool IsFollowed(long[] times)
    {
        long[] slots = [.. times.Select(Slot).Distinct()];

        // Only times that are seconds apart may share an instant: a short run each day is not jitter.
        if (slots.Length < times.Length && Tolerance > 0 && (Tolerance > 30 * Second || slots.Length < 3))
            return false;
        int neighbours = slots.Zip(slots.Skip(1)).Count(pair => pair.Second - pair.First == 1);
        return neighbours > 0 && 3 * neighbours >= slots.Length - 1
            && (neighbours > 1 || slots[^1] - slots[0] < 3 * slots.Length);
    }
}
