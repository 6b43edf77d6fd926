namespace GraphFields.IO;

/// <summary>The attributes that name the nodes at each line's ends, and so say how the lines join.</summary>
/// <param name="Columns">Their names.</param>
/// <param name="From">Each feature's first node.</param>
/// <param name="To">Each feature's last node.</param>
internal sealed record NamedEnds(string[] Columns, string[] From, string[] To)
{
    /// <summary>The ends, or null if no attributes name them, or those that seem to hold something else.</summary>
    public static NamedEnds? Find(
        InputFile file, RoadAttributes attributes, IReadOnlyList<LineFeature> features, CoordinateSystem system)
    {
        string? doubt = null;
        foreach (var (from, to) in Candidates(attributes.Names).Distinct().Take(8))
        {
            string[] columns = [attributes.Names[from], attributes.Names[to]];
            var ends = new NamedEnds(columns, attributes.Labels(columns[0]), attributes.Labels(columns[1]));
            if (ends.Fault(features, system) is not { } fault)
                return ends;
            doubt ??= $"{columns[0]} and {columns[1]} were not taken as node ids, since {fault}.";
        }

        if (doubt is not null)
            file.Warn($"{doubt} The lines were joined where they share a point.");
        return null;
    }

    /// <summary>A road for each feature, its shape turned if it was drawn from its last node to its first.</summary>
    public List<(int Feature, Road Road)> Join(IReadOnlyList<LineFeature> features, CoordinateSystem system)
    {
        var votes = features.Index().Where(feature => feature.Item.Parts.Length > 0)
            .SelectMany(feature =>
                Tips(feature.Item).SelectMany(tip => new[] { (From[feature.Index], tip), (To[feature.Index], tip) }))
            .CountBy(vote => vote).ToDictionary();
        return [.. features.Select((feature, i) =>
        {
            MapPoint[] shape = [.. feature.Parts.SelectMany(part => part)];
            if (shape is [var first, .., var last]
                && votes[(From[i], last)] + votes[(To[i], first)] > votes[(From[i], first)] + votes[(To[i], last)])
                Array.Reverse(shape);
            double length = shape.Length == 0 ? double.NaN : feature.Parts.Sum(part => system.Length(part));
            return (i, new Road(From[i], To[i]) { Shape = [.. shape], Length = length });
        })];
    }

    private static MapPoint[] Tips(LineFeature feature) => [feature.Parts[0][0], feature.Parts[^1][^1]];

    private static IEnumerable<(int From, int To)> Candidates(string[] names)
    {
        static bool NamesNode(string name) => ColumnNames.Key(name) is var key
            && Array.Exists(["node", "junc", "jct", "vertex", "id"], word => key.Contains(word, StringComparison.Ordinal));

        if (ColumnNames.FindEnds(names) is { } words)
            yield return words;
        if (ColumnNames.FindLetterEnds(names) is { } letters)
            yield return letters;

        // Street files have ranges of house numbers too, such as from_left and to_left.
        foreach (var pair in ColumnNames.FindWordEnds(names).Where(pair => NamesNode(names[pair.From])))
            yield return pair;
        if (ColumnNames.Find(names, "a") is >= 0 and int a && ColumnNames.Find(names, "b") is >= 0 and int b)
            yield return (a, b);
    }

    /// <summary>Why these cannot be nodes, as street names and mileposts cannot; or null.</summary>
    private string? Fault(IReadOnlyList<LineFeature> features, CoordinateSystem system)
    {
        if (From.Concat(To).Any(id => id.Length == 0))
            return "some lines lack them";
        if (From.Concat(To)
            .Any(id => RoadAttributes.Number(id) is var value && double.IsFinite(value) && !double.IsInteger(value)))
            return "they hold fractions";
        Dictionary<string, MapPoint[]> firstSeen = [];
        int near = 0, far = 0;
        foreach (var (i, feature) in features.Index().Where(feature => feature.Item.Parts.Length > 0))
        {
            var tips = Tips(feature);
            foreach (string id in (string[])[From[i], To[i]])
            {
                if (firstSeen.TryAdd(id, tips))
                    continue;
                var others = firstSeen[id];
                double gap = tips.Min(tip => others.Min(other => system.Distance(tip, other)));
                _ = gap <= (system.Length(tips) + system.Length(others)) / 4 ? near++ : far++;
            }
        }

        return far > near ? "lines that share one mostly lie far apart" : null;
    }
}
