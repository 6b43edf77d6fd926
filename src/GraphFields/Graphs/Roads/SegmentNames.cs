using static System.FormattableString;

namespace GraphFields;

/// <summary>Names a network's segments, and lists every key that finds one.</summary>
internal sealed class SegmentNames
{
    /// <param name="network">The network.</param>
    /// <param name="groups">Each segment's roads.</param>
    /// <param name="ownIds">The result of <see cref="OwnIds"/>.</param>
    public SegmentNames(RoadNetwork network, List<List<int>> groups, string?[] ownIds)
    {
        Dictionary<string, int> keys = new(StringComparer.Ordinal);
        foreach (var (segment, group) in groups.Index())
        {
            foreach (string id in group.Select(road => ownIds[road]).OfType<string>())
                keys[id] = segment;
        }

        var (byEnds, unclear, parallel) = KeysByEnds(network, groups);
        foreach (var (key, segment) in byEnds.Where(pair => !unclear.Contains(pair.Key)))
            keys.TryAdd(key, segment);

        List<string> names = [];
        foreach (var (segment, group) in groups.Index())
        {
            var road = network.Roads[group[0]];
            string plain = group.Select(i => ownIds[i]).FirstOrDefault(id => id is not null) ?? $"{road.Source}-{road.Target}";
            string name = plain;
            for (int copy = 1; keys.GetValueOrDefault(name, copy == 1 ? -1 : segment) != segment; copy++)
                name = Invariant($"{plain} ({copy})");
            keys[name] = segment;
            names.Add(name);
        }

        Index = new(names, keys);
        var shared = network.Roads.Where((road, i) => !string.IsNullOrEmpty(road.Id) && ownIds[i] is null)
            .Select(road => road.Id!);
        Warnings =
        [
            .. Warning([.. shared.Distinct()], "Link ids that several segments share name none of them, so use from and to"),
            .. Warning(parallel, "Parallel links stay apart, and their ends name only the first, so use their ids"),
            .. Warning([.. unclear], "Names that fit two pairs of nodes find neither, so give the links ids"),
        ];
    }

    public ListedVertices<string> Index { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Each road's id, unless a road between other nodes has it too, as the pieces of a long way do.</summary>
    public static string?[] OwnIds(RoadNetwork network)
    {
        Dictionary<string, (int, int)?> places = new(StringComparer.Ordinal);
        foreach (var (i, road) in network.Roads.Index())
        {
            var ends = RoadTopology.Unordered(network.Ends[i]);
            if (!string.IsNullOrEmpty(road.Id) && !places.TryAdd(road.Id, ends) && places[road.Id] != ends)
                places[road.Id] = null;
        }

        return [.. network.Roads.Select(road => places.GetValueOrDefault(road.Id ?? "") is null ? null : road.Id)];
    }

    // With hyphens in the nodes' ids, "a-b-c" may be a to b-c or a-b to c.
    private static (Dictionary<string, int> Keys, SortedSet<string> Unclear, List<string> Parallel) KeysByEnds(
        RoadNetwork network, List<List<int>> groups)
    {
        (int, int) Ends(int segment) => RoadTopology.Unordered(network.Ends[groups[segment][0]]);
        Dictionary<string, int> keys = new(StringComparer.Ordinal);
        SortedSet<string> unclear = new(StringComparer.Ordinal);
        List<string> parallel = [];
        for (int segment = 0; segment < groups.Count; segment++)
        {
            var road = network.Roads[groups[segment][0]];
            if (segment > 0 && Ends(segment - 1) == Ends(segment))
            {
                parallel.Add($"{road.Source}-{road.Target}");
                continue;
            }

            foreach (string key in (string[])[$"{road.Source}-{road.Target}", $"{road.Target}-{road.Source}"])
            {
                if (!keys.TryAdd(key, segment) && keys[key] != segment)
                    unclear.Add(key);
            }
        }

        return (keys, unclear, parallel);
    }

    private static string[] Warning(List<string> cases, string rule) =>
        cases.Count == 0 ? [] : [Invariant($"{rule}: \"{cases[0]}\"{(cases.Count > 1 ? $" and {cases.Count - 1} more" : "")}.")];
}
