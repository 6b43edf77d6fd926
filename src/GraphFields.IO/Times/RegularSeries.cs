using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>The rows of a regular timeline, and which of them each row of a table belongs to.</summary>
internal sealed class RegularSeries
{
    public const string OneTime = "there is only one time";
    public const string Monthly = "the dates step by months or years, which differ in length";

    private readonly TimeLabels labels;
    private readonly Placement placement;
    private readonly List<RepeatedHour> hours;

    /// <summary>The slots before the first row, of a file that starts late in a repeated hour.</summary>
    private readonly int lead;

    /// <summary>Each row's label, or −1 if the file lacks the row.</summary>
    private readonly int[] labelOf;

    /// <summary>The rows that the file has, ascending.</summary>
    private readonly int[] present;

    private RegularSeries(TimeLabels labels, Placement placement, List<RepeatedHour> hours)
    {
        (this.labels, this.placement, this.hours) = (labels, placement, hours);
        lead = Enumerable.Range(0, labels.Rows.Count).Min(RowOf);
        labelOf = new int[Enumerable.Range(0, labels.Rows.Count).Max(RowOf) + 1];
        Array.Fill(labelOf, -1);
        for (int position = labels.Rows.Count - 1; position >= 0; position--)
            labelOf[RowOf(position)] = labels.Rows[position].Label;
        present = [.. Enumerable.Range(0, RowCount).Where(row => labelOf[row] >= 0)];
        Timeline = MakeTimeline();
    }

    public Timeline Timeline { get; }

    public int RowCount => labelOf.Length;

    /// <summary>The number of rows that the file has.</summary>
    public int PresentCount => present.Length;

    /// <summary>The series that a table with a time column makes; null, with the reason, if it makes none.</summary>
    public static RegularSeries? Find(TimeLabels labels, out string whyNot, CancellationToken cancellation)
    {
        var readings = DateStamps.Read(labels, cancellation);
        bool areMonths = NumberStamps.AreMonths(labels);
        if (readings.Count == 0 && !areMonths && NumberStamps.Read(labels) is { } numbers)
            readings.Add(numbers);
        whyNot = areMonths ? Monthly : $"labels such as {InputFile.Quote(labels.Texts[0])} are not dates, times or numbers";
        if (readings.Count == 0 || Placement.Choose(labels, readings, out whyNot) is not { } placement)
            return null;
        if (placement.Stamps.Kind == StampKind.TimeOfDay && SpansDays(labels, placement))
        {
            whyNot = "the times of day come round again, and have no dates";
            return null;
        }

        return new(labels, placement, RepeatedHour.Find(labels, placement, cancellation));
    }

    /// <summary>The row of the series for the file's row at a position.</summary>
    public int RowOf(int position)
    {
        int slot = placement.Slots[labels.Rows[position].Label], row = slot;
        foreach (var hour in hours)
            row += slot >= hour.Start + hour.Length || hour.SecondPass.Contains(position) ? hour.Length : 0;
        return row - lead;
    }

    /// <summary>Moves readings that have a row for each label to the rows of the series.</summary>
    public Readings Arrange(TableReader source, Readings byLabel, CancellationToken cancellation)
    {
        // The two passes of a repeated hour share their labels, and only the file tells them apart.
        if (hours.Count > 0)
            return source.ReadAgain(RowOf, RowCount, cancellation);
        if (placement.Slots.SequenceEqual(Enumerable.Range(0, RowCount)))
            return byLabel;
        var builder = new ReadingsBuilder();
        foreach (int label in Enumerable.Range(0, labels.Count).OrderBy(label => placement.Slots[label]))
        {
            cancellation.ThrowIfCancellationRequested();
            var vertices = byLabel.Vertices(label);
            var values = byLabel.Values(label);
            for (int i = 0; i < vertices.Length; i++)
                builder.Add(placement.Slots[label], vertices[i], values[i]);
        }

        return builder.Build(byLabel.VertexCount, RowCount);
    }

    /// <summary>Whether the file has no row for a time.</summary>
    public bool Lacks(int row) => row >= RowCount || labelOf[row] < 0;

    public string TimeAt(int row)
    {
        if (!Lacks(row))
            return labels.Texts[labelOf[row]];
        int like = labelOf[present[Math.Max(0, ~Array.BinarySearch(present, row) - 1)]];
        int slot = row + lead;
        foreach (var hour in hours)
            slot -= slot >= hour.Start + hour.Length ? hour.Length : 0;
        return placement.Stamps.Spell(like, placement.Grid.At(slot) + placement.Offset(like));
    }

    public IEnumerable<string> Warnings()
    {
        var clocks = placement.Stamps.Clocks;
        if (placement.Stamps.Order is not null)
        {
            yield return Invariant($"{InputFile.Quote(labels.Texts[^1])} was read as {new DateTime(clocks[^1]):d MMMM yyyy}, ")
                + "though the dates are valid in another order too. If that is wrong, pass --date-order dmy, mdy or ymd.";
        }

        foreach (var hour in hours)
        {
            yield return $"the hour from {InputFile.Quote(TimeAt(Math.Max(0, FirstRow(hour))))} comes twice, and was read as "
                + "two hours, with the clocks put back between them. If the rows are only duplicates, remove them.";
        }

        // A second's error is only the rounding of a spreadsheet's fractions of a day.
        int[] moved = [.. Enumerable.Range(0, labels.Count)
            .Where(i => Math.Abs(placement.Instant(i) - placement.Grid.At(placement.Slots[i])) > TimeSpan.TicksPerSecond)];
        if (moved.Length > 0)
        {
            yield return Invariant($"moved {moved.Length} of the times, such as {InputFile.Quote(labels.Texts[moved[0]])}, ")
                + "to the nearest of the equal steps.";
        }

        if (RowCount - PresentCount is > 0 and int missing)
        {
            string first = InputFile.Quote(TimeAt(Array.IndexOf(labelOf, -1)));
            yield return missing == 1
                ? Invariant($"1 of the {RowCount} times has no row, and is a gap: {first}.")
                : Invariant($"{missing} of the {RowCount} times have no row, and are gaps. The first is {first}.");
        }
    }

    // Whole days could be missing between two rounds of the clock, and nothing would show it.
    private static bool SpansDays(TimeLabels labels, Placement placement)
    {
        var seen = new HashSet<(int Sensor, int Slot)>();
        var latest = new Dictionary<int, int>();
        int returns = 0;
        foreach (var row in labels.Rows.Where(row => row.Sensor >= 0))
        {
            int slot = placement.Slots[row.Label];
            if (!seen.Add((row.Sensor, slot)) && latest[row.Sensor] - slot is > 0 and int back)
                returns += 2 * back > labels.Count || back * placement.Grid.Step > TimeSpan.TicksPerDay / 2 ? 1 : 0;
            latest[row.Sensor] = slot;
        }

        return 2 * returns >= latest.Count;
    }

    private int FirstRow(RepeatedHour hour) =>
        hour.Start - lead + hours.TakeWhile(other => other != hour).Sum(other => other.Length);

    private Timeline MakeTimeline()
    {
        var grid = placement.Grid;
        if (placement.Stamps.Kind == StampKind.Number)
            return Timeline.Numbered((long)Math.Floor((decimal)grid.Origin / grid.Step));
        long OffsetAt(int i) => placement.Offset(labelOf[present[i]]);
        long offset = OffsetAt(0);
        var timeline = Timeline.From(new(grid.At(lead) + offset), new(grid.Step));
        for (int i = 1; i < present.Length; i++)
        {
            // A lone row in another zone is another spelling, and no change of the clocks.
            if (OffsetAt(i) == offset || (i + 1 < present.Length && OffsetAt(i + 1) == offset))
                continue;
            timeline = timeline.WithClockChange(present[i], new(OffsetAt(i) - offset));
            offset = OffsetAt(i);
        }

        return hours.Aggregate(
            timeline, (line, hour) => line.WithClockChange(FirstRow(hour) + hour.Length, TimeSpan.FromHours(-1)));
    }
}
