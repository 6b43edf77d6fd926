namespace GraphFields.IO;

internal enum StampKind
{
    /// <summary>Plain numbers, without a clock.</summary>
    Number,

    /// <summary>Dates and times on a local clock, which may be put back.</summary>
    Local,

    /// <summary>Times whose distance from UTC is known.</summary>
    Absolute,

    /// <summary>Times of day without a date.</summary>
    TimeOfDay,
}

/// <summary>One reading of a table's labels as times.</summary>
/// <param name="Kind">What the labels are.</param>
/// <param name="Clocks">Each label's place on its own clock, in ticks.</param>
/// <param name="Spell">Writes a place on the clock in the spelling of a given label.</param>
internal sealed record Stamps(StampKind Kind, long[] Clocks, Func<int, long, string> Spell)
{
    /// <summary>Each label's offset from UTC in ticks, if the labels have them.</summary>
    public long[]? Offsets { get; init; }

    /// <summary>The order of a date's parts, if the labels allow more than one.</summary>
    public DateOrder? Order { get; init; }

    public long Span => Clocks.Max() - Clocks.Min();

    /// <summary>Whether the dates step by calendar months, which differ in length.</summary>
    public bool IsMonthly
    {
        get
        {
            if (Kind is StampKind.Number or StampKind.TimeOfDay)
                return false;
            var dates = Clocks.Distinct().Select(ticks => new DateTime(ticks)).ToList();
            return dates.Count > 1 && dates.DistinctBy(date => (date.Year, date.Month)).Count() == dates.Count
                && dates.TrueForAll(date => date.Day == Math.Min(Day(dates), DateTime.DaysInMonth(date.Year, date.Month)));
        }
    }

    private static int Day(List<DateTime> dates) => dates.Take(12).Max(date => date.Day);
}
