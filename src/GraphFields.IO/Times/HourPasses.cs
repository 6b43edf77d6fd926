namespace GraphFields.IO;

/// <summary>A row of the file, by its position, with its sensor and its slot on the clock.</summary>
internal readonly record struct Visit(int Position, int Sensor, int Slot);

/// <summary>Tells the rows of a repeated hour's first pass from those of its second, by their order in the file.</summary>
/// <param name="labels">The table's times.</param>
/// <param name="visits">The rows in that hour, in the direction in which the file's time runs.</param>
/// <param name="isReversed">Whether that is from the bottom up.</param>
internal sealed class HourPasses(TimeLabels labels, List<Visit> visits, bool isReversed)
{
    private readonly bool?[] isSecond = new bool?[visits.Count];

    /// <summary>The positions of the rows in the second pass.</summary>
    public HashSet<int> Second()
    {
        foreach (var own in Enumerable.Range(0, visits.Count).GroupBy(i => visits[i].Sensor))
            SplitSensor([.. own]);
        if (Array.IndexOf(isSecond, null) is >= 0 and int open)
        {
            int turn = Turn() ?? throw labels.Error(
                labels.Rows[visits[open].Position],
                "is in an hour that the clocks repeat, and the order of the rows does not show which time round",
                "Give each time of that hour two rows, with an empty cell for a gap, or add offsets from UTC");
            for (int i = 0; i < isSecond.Length; i++)
                isSecond[i] ??= i >= turn;
        }

        return [.. visits.Where((_, i) => isSecond[i] == true).Select(visit => visit.Position)];
    }

    private void SplitSensor(int[] own)
    {
        int[] turns = [.. Enumerable.Range(1, own.Length - 1).Where(i => visits[own[i]].Slot <= visits[own[i - 1]].Slot)];
        var slots = own.GroupBy(i => visits[i].Slot).ToList();
        if (turns is [int turn])
        {
            for (int i = 0; i < own.Length; i++)
                isSecond[own[i]] = i >= turn;
            return;
        }

        // Rows sorted by their labels come in pairs.
        foreach (var pair in slots.Where(slot => slot.Count() == 2))
            (isSecond[pair.First()], isSecond[pair.Last()]) = (false, true);
    }

    /// <summary>Where the second pass begins, if the file has all of the first before it.</summary>
    private int? Turn()
    {
        int after = Array.LastIndexOf(isSecond, false), until = Array.IndexOf(isSecond, true);
        if (after < 0 || until < after)
            return null;
        int[] places = [.. Enumerable.Range(after + 1, until - after)];
        if (places.Length > 1 && Array.FindAll(places, i => visits[i].Slot < visits[i - 1].Slot) is { Length: > 0 } back)
            places = back;
        else if (places.Length > 1)
            places = Array.FindAll(places, StartsOver(UsualOrder()));

        // A third row for one sensor and time belongs to neither pass.
        return places is [int turn] && visits.Select((visit, i) => (visit.Sensor, visit.Slot, i >= turn)).Distinct().Count()
            == visits.Count ? turn : null;
    }

    // With a row for each hour, only the sensors coming round again show where the hour does.
    private Predicate<int> StartsOver(List<int> order) => i =>
        visits[i].Slot == visits[i - 1].Slot
        && (order.IndexOf(visits[i - 1].Sensor), order.IndexOf(visits[i].Sensor)) is var (before, here)
        && (before < 0 || here < 0 || (isReversed ? here >= before : here <= before));

    /// <summary>The order of the sensors at the time outside this hour that lists the most.</summary>
    private List<int> UsualOrder()
    {
        var inHour = visits.Select(visit => labels.Rows[visit.Position].Label).ToHashSet();
        int fullest = labels.Rows.Where(row => !inHour.Contains(row.Label)).CountBy(row => row.Label)
            .OrderByDescending(count => count.Value).Select(count => count.Key).FirstOrDefault(-1);
        return [.. labels.Rows.Where(row => row.Label == fullest).Select(row => row.Sensor)];
    }
}
