using System.Runtime.CompilerServices;

namespace GraphFields;

/// <summary>How readings are averaged into a profile.</summary>
/// <param name="Cycle">The period.</param>
/// <param name="Width">The standard deviation, in slots, of the Gaussian window over the time of day.</param>
/// <param name="Weekend">The first of the two weekend days, or −1 if all days are of one kind.</param>
/// <param name="OtherWeekday">The weight of another weekday of the same kind, beside 1 for the same weekday.</param>
/// <param name="OtherKind">The weight of a day of the other kind.</param>
/// <param name="Pull">The weight, in days, of the whole network's profile.</param>
internal sealed record ProfileShape(Cycle Cycle, double Width, int Weekend, double OtherWeekday, double OtherKind, double Pull)
{
    /// <summary>The points of the day at which a profile is kept. It is linear between them.</summary>
    public int Knots => (int)Math.Ceiling(Cycle.Slots / Math.Max(1, Math.Floor(Width / 1.5)));

    /// <summary>The number of different profiles in a week.</summary>
    public int Groups => OtherWeekday < 1 ? 7 : Weekend < 0 ? 1 : 2;

    public int GroupOf(int weekday) => OtherWeekday < 1 ? weekday : IsWeekend(weekday) ? 1 : 0;

    /// <summary>The weight of a weekday's readings in a group's profile.</summary>
    public double Weight(int group, int weekday) => group == GroupOf(weekday) ? 1
        : OtherWeekday < 1 && IsWeekend(group) == IsWeekend(weekday) ? OtherWeekday : OtherKind * OtherWeekday;

    /// <summary>A curve that is known at the knots, at a slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(ReadOnlySpan<double> curve, int slot, int slots)
    {
        var (knot, rest) = Math.DivRem(slot * curve.Length, slots);
        return curve[knot] + ((curve[knot + 1 == curve.Length ? 0 : knot + 1] - curve[knot]) * rest / slots);
    }

    private bool IsWeekend(int weekday) => Weekend >= 0 && (weekday + 7 - Weekend) % 7 < 2;
}

/// <summary>Averages one day's readings around each knot. A day that is read throughout has the weight 1 at each.</summary>
internal sealed class DayWindow
{
    private readonly (int Knot, double Weight)[][] ofSlot;

    public DayWindow(ProfileShape shape)
    {
        var (slots, knots) = (shape.Cycle.Slots, shape.Knots);
        double Weight(int knot, int slot)
        {
            double apart = Math.Abs(slot - ((double)knot * slots / knots)),
                distance = Math.Min(apart, slots - apart) / Math.Max(shape.Width, 0.01);
            return distance > 3 ? 0 : Math.Exp(-distance * distance / 2);
        }

        double[] totals = [.. Enumerable.Range(0, knots).Select(knot =>
            shape.Cycle.Rows / slots * Enumerable.Range(0, slots).Sum(slot => Weight(knot, slot)))];
        ofSlot = [.. Enumerable.Range(0, slots).Select(slot =>
            Enumerable.Range(0, knots).Where(knot => Weight(knot, slot) > 0)
                .Select(knot => (knot, Weight(knot, slot) / totals[knot])).ToArray())];
    }

    /// <summary>Adds a sensor's readings of one day, as (value − level)/deviation, and their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        ReadOnlySpan<double> values, CycleDay day, double level, double deviation, Span<double> sums, Span<double> weights)
    {
        for (int i = 0; i < day.Slots.Length && day.First + i < values.Length; i++)
        {
            double value = (values[day.First + i] - level) / deviation;
            if (double.IsNaN(value))
                continue;
            foreach (var (knot, weight) in ofSlot[day.Slots[i]])
                (sums[knot], weights[knot]) = (sums[knot] + (weight * value), weights[knot] + weight);
        }
    }
}
