using System.Globalization;

namespace GraphFields.IO;

/// <summary>Reads a table's labels as dates or times of day.</summary>
internal static class DateStamps
{
    /// <summary>A reading for each order of day and month that suits every label; none if the labels are not dates.</summary>
    public static List<Stamps> Read(TimeLabels labels, CancellationToken cancellation)
    {
        var spellings = new DateSpelling?[labels.Count];
        for (int i = 0; i < spellings.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            spellings[i] = DateSpelling.Of(labels.Texts[i]) is { } found && (labels.MayNumberHours || !found.HasBareHour)
                ? found
                : null;
        }

        var open = Array.Find(spellings, spelling => spelling?.Orders.Length > 0);
        if (open is not null && labels.Order is { } given && !open.Orders.Contains(given))
            throw labels.Error(Array.IndexOf(spellings, open), "ends with its year", "Change --date-order");
        var readings = (open is null ? [DateOrder.YearFirst] : labels.Order is { } only ? [only] : open.Orders)
            .Select(order => (Order: order, Clocks: Array.ConvertAll(spellings, spelling => spelling?.Read(order)))).ToList();
        var valid = readings.FindAll(reading => !reading.Clocks.Contains(null));
        if (valid.Count == 0)
        {
            int misfit = Enumerable.Range(0, labels.Count)
                .FirstOrDefault(i => readings[0].Clocks[i] is null && spellings[i]?.Orders.Length > 0, -1);
            if (labels.Order is not null && misfit >= 0)
                throw labels.Error(misfit, "is no date in the order that was given", "Fix the row, change --date-order");
            RefuseSlips(labels, readings.ConvertAll(reading => reading.Clocks));
            return [];
        }

        if (open is { IsDotted: true } && valid[0].Order == DateOrder.DayFirst)
            valid.RemoveAll(reading => reading.Order == DateOrder.MonthFirst);
        DateSpelling[] all = [.. spellings.OfType<DateSpelling>()];
        RequireAlike(labels, all, spelling => spelling.HasDate, "date");
        RequireAlike(labels, all, spelling => spelling.Offset is not null, "offset from UTC");
        var kind = !all[0].HasDate ? StampKind.TimeOfDay : all[0].Offset is null ? StampKind.Local : StampKind.Absolute;
        return valid.ConvertAll(reading =>
        {
            long[] clocks = Array.ConvertAll(reading.Clocks, clock => clock.GetValueOrDefault());
            if (kind == StampKind.TimeOfDay)
                WrapAtMidnight(clocks);
            return new Stamps(kind, clocks, Speller(all, clocks, reading.Order))
            {
                Offsets = all[0].Offset is null ? null : Array.ConvertAll(all, spelling => spelling.Offset.GetValueOrDefault()),
                Order = valid.Count > 1 ? reading.Order : null,
            };
        });
    }

    private static void RefuseSlips(TimeLabels labels, List<long?[]> readings)
    {
        long?[] best = readings.MinBy(clocks => clocks.Count(clock => clock is null))!;
        int[] unread = [.. Enumerable.Range(0, labels.Count).Where(i => readings.TrueForAll(clocks => clocks[i] is null))];
        if (unread.Length == 0)
            throw labels.Error(Array.IndexOf(best, null), "has its day and month in another order than other rows");
        if (TimeLabels.AreFew(unread.Length, labels.Count))
            throw labels.Error(unread[0], "is not a valid date or time, as the others are");
    }

    private static void RequireAlike(TimeLabels labels, DateSpelling[] all, Func<DateSpelling, bool> has, string part)
    {
        int count = all.Count(has);
        if (count == 0 || count == all.Length)
            return;
        bool isUsual = 2 * count >= all.Length;
        throw labels.Error(
            Array.FindIndex(all, spelling => has(spelling) != isUsual),
            isUsual ? $"has no {part}, though other rows have one" : $"gives its {part}, though other rows do not");
    }

    // Only the file's order can show that a night was crossed: the times run one way but for one jump of most of a day.
    private static void WrapAtMidnight(long[] clocks)
    {
        foreach (int direction in (int[])[1, -1])
        {
            int[] jumps = [.. Enumerable.Range(1, clocks.Length - 1).Where(i => direction * (clocks[i] - clocks[i - 1]) < 0)];
            if (jumps is not [int jump] || Math.Abs(clocks[jump] - clocks[jump - 1]) <= TimeSpan.TicksPerDay / 2
                || direction * (clocks[0] - clocks[^1]) <= 0)
                continue;
            foreach (ref long clock in direction > 0 ? clocks.AsSpan(jump) : clocks.AsSpan(0, jump))
                clock += TimeSpan.TicksPerDay;
            return;
        }
    }

    private static Func<int, long, string> Speller(DateSpelling[] all, long[] clocks, DateOrder order)
    {
        var padding = all.SelectMany(spelling => spelling.Padding(order)).ToHashSet();
        var unpadded = padding.Where(part => !part.IsPadded).Select(part => part.Letter).ToHashSet();

        // December's dates do not show whether a month is padded, but its days do.
        if (unpadded.Overlaps("dM"))
            unpadded.UnionWith("dM".Where(letter => !padding.Contains((letter, true))));
        bool endsDayAt24 = all.Any(spelling => spelling.IsHour24)
            && all.Index().All(each => each.Item.IsHour24 || clocks[each.Index] % TimeSpan.TicksPerDay != 0);

        // Spreadsheets leave the time out at midnight, so a neighbour's spelling may not do.
        return (like, clock) =>
            all.Skip(like).Concat(all).FirstOrDefault(other => other.Offset == all[like].Offset && other.CanWrite(clock))
                ?.Write(clock, order, unpadded, endsDayAt24)
            ?? new DateTime(clock).ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);
    }
}
