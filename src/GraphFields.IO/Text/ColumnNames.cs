namespace GraphFields.IO;

/// <summary>What the names of columns mean, whatever their case and punctuation.</summary>
internal static class ColumnNames
{
    private static readonly string[] Things =
        ["node", "vertex", "sensor", "station", "detector", "site", "segment", "link", "region", "location", "id"];

    private static readonly (string From, string To)[] Ends =
    [
        ("from", "to"), ("source", "target"), ("source", "destination"), ("origin", "destination"), ("origin", "dest"),
        ("src", "dst"), ("src", "dest"), ("start", "end"), ("init", "term"), ("tail", "head"), ("focal", "neighbor"),
        ("node", "neighbor"), ("node", "neighbour"), ("node1", "node2"), ("nodea", "nodeb"), ("vertex1", "vertex2"),
        ("id1", "id2"), ("fnode", "tnode"), ("anode", "bnode"),
    ];

    public static bool IsNode(string name) => Key(name) is var key && Things.Any(thing => key == thing || key == thing + "id");

    public static bool IsTime(string name) => Key(name)
        is "time" or "timestamp" or "datetime" or "date" or "t" or "step" or "timestep" or "replicate" or "period"
        or "year" or "month" or "week" or "day" or "hour" or "minute";

    /// <summary>A name that suggests a time or a part of one, but could be something else, such as a duration.</summary>
    public static bool SuggestsTime(string name) => Parts(name) is var parts
        && (parts is ["interval" or "slot" or "epoch" or "frame" or "tick" or "quarter" or "time" or "hour" or "minute", ..]
            || parts.Any(part => part is "timestamp" or "datetime" or "date" or "timeslot" or "utc"));

    /// <summary>A name for a stretch of road: a vertex in a table of readings, and a row's label in an edge list.</summary>
    public static bool IsRoad(string name) => Parts(name)
        is ["road" or "street" or "segment" or "link" or "edge" or "arc" or "way", .. ([] or ["id" or "name" or "no"])];

    /// <summary>Whether a row's label is that of a spreadsheet's totals.</summary>
    public static bool IsTotal(ReadOnlySpan<char> label)
    {
        foreach (string word in (ReadOnlySpan<string>)["total", "totals", "grand total", "sum", "mean", "average"])
        {
            if (label.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    public static bool IsValue(string name) => Key(name) is "value" or "reading" or "speed" or "observed";

    /// <summary>A name such as "Avg Speed" or "speed_kmh", but not that of a limit.</summary>
    public static bool SuggestsSpeed(string name) => Parts(name) is var parts
        && parts.Any(part => part is "speed" or "mph" or "kmh" or "kph")
        && !parts.Any(part => part is "limit" or "max" or "min" or "free" or "freeflow" or "posted" or "reference");

    public static bool IsWeight(string name) => Parts(name).Any(
        part => part is "weight" or "length" or "len" or "distance" or "dist" or "cost" or "capacity" or "count" or "time");

    /// <summary>The column in which R and pandas write row names.</summary>
    public static bool IsRowName(string name) => Key(name) is "" or "unnamed0" or "index";

    /// <summary>A name for a column that only numbers the rows. R reads an empty name back as X.</summary>
    public static bool IsRowNumber(string name) =>
        IsRowName(name) || Key(name) is "x" or "row" or "rowid" or "rownumber" or "no" or "nr" or "n" or "obs" or "idx" or "line";

    /// <summary>A column whose numbers name or place something, and so are neither weights nor readings.</summary>
    public static bool IsLabel(string name) =>
        IsRowName(name)
        || Key(name) is "key" or "fid" or "gid" or "osmid" or "objectid" or "edgeid" or "linkid" or "edge" or "ref"
        || Words(name) is [.., "id" or "lat" or "lon" or "lng" or "latitude" or "longitude"]
        || name.EndsWith("Id", StringComparison.Ordinal);

    /// <summary>The columns that hold an edge's two ends, if the names say so.</summary>
    public static (int From, int To)? FindEnds(string[] header)
    {
        string[] keys = Array.ConvertAll(header, Key);
        foreach (string suffix in (string[])["", "id", "node", "nodeid", "vertex", "station", "sensor", "stop"])
        {
            foreach (var (from, to) in Ends)
            {
                if (Array.IndexOf(keys, from + suffix) is >= 0 and int source
                    && Array.IndexOf(keys, to + suffix) is >= 0 and int target)
                    return (source, target);
            }
        }

        return null;
    }

    /// <summary>Pairs of names that differ only in a word for an end, as start_junction and end_junction do.</summary>
    public static IEnumerable<(int From, int To)> FindWordEnds(string[] header)
    {
        string[][] names = Array.ConvertAll(header, Parts);
        return
            from source in Enumerable.Range(0, names.Length)
            where !names[source].Any(IsMeasure)
            from end in Ends
            where names[source].Contains(end.From)
            let twin = names[source].Select(part => part == end.From ? end.To : part)
            let target = Array.FindIndex(names, name => name.SequenceEqual(twin))
            where target >= 0
            orderby names[source].Any(part => Things.Contains(part)) descending
            select (source, target);
    }

    /// <summary>Whether two names are the first and second of a kind, as a and b, or n1 and n2, are.</summary>
    public static bool AreTwins(string first, string second) =>
        (Key(first), Key(second)) is ([.. var stem, var one], [.. var other, var two])
        && stem == other && (one, two) is ('a', 'b') or ('1', '2');

    /// <summary>Short names for an edge's ends, which could as well be two vertices.</summary>
    public static (int From, int To)? FindLetterEnds(string[] header)
    {
        string[] keys = Array.ConvertAll(header, Key);
        foreach (var (from, to) in ((string, string)[])[("u", "v"), ("i", "j"), ("v1", "v2")])
        {
            if (Array.IndexOf(keys, from) is >= 0 and int source && Array.IndexOf(keys, to) is >= 0 and int target)
                return (source, target);
        }

        return null;
    }

    /// <summary>How many of a row's first cells are names that mark a header.</summary>
    public static int Known(string[] row)
    {
        string[] cells = row[..Math.Min(row.Length, 20)];
        return FindEnds(cells) is null
            ? cells.Count(cell => cell.Length > 1 && (IsNode(cell) || IsTime(cell) || IsValue(cell)))
            : 3;
    }

    /// <summary>Whether some words are clearly a header rather than a sentence.</summary>
    public static bool IsHeader(string[] words) =>
        words.Length is 2 or 3 or 4 && (FindEnds(words) == (0, 1) || IsNode(words[0]) || IsNode(words[1])) && Known(words) >= 2;

    /// <summary>The position of a column that the user named, or −1. An exact match wins over one in another case.</summary>
    public static int Find(IReadOnlyList<string> names, string name)
    {
        int found = -1;
        for (int i = names.Count - 1; i >= 0; i--)
        {
            if (names[i] == name
                || (names[i].Equals(name, StringComparison.OrdinalIgnoreCase) && (found < 0 || names[found] != name)))
                found = i;
        }

        return found;
    }

    public static string List(IEnumerable<string> names)
    {
        string[] shown = [.. names.Where(name => name.Length > 0).Take(13).Select(name => InputFile.Quote(name)[1..^1])];
        return shown.Length == 0 ? "none" : string.Join(", ", shown.Take(12)) + (shown.Length > 12 ? ", ..." : "");
    }

    public static string Key(string name) => string.Concat(Words(name));

    private static bool IsMeasure(string word) => IsTime(word) || word
        is "lat" or "lon" or "lng" or "long" or "latitude" or "longitude" or "x" or "y" or "z" or "elevation" or "height"
        or "m" or "km" or "mile" or "milepost" or "offset" or "measure" or "speed" or "lanes" or "degree";

    private static string[] Words(string name) =>
        name.ToLowerInvariant().Split([' ', '_', '-', '.', ':', '#', '%', '/'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A name's words, those run together in camel case among them.</summary>
    private static string[] Parts(string name) => Words(string.Concat(
        name.Select((letter, i) => i > 0 && char.IsUpper(letter) && char.IsLower(name[i - 1]) ? $" {letter}" : $"{letter}")));
}
