using System.Text.RegularExpressions;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Names the columns of a TNTP network file, so that every spelling of a standard one gives the same name.</summary>
internal static partial class TntpColumns
{
    /// <summary>The standard columns in their standard order, each with its name first and then its other spellings.</summary>
    private static readonly string[][] Standard =
    [
        ["init_node", "init", "from", "from_node", "tail", "tail_node", "a", "a_node", "source", "start", "start_node"],
        ["term_node", "term", "to", "to_node", "head", "head_node", "b_node", "target", "end", "end_node"],
        ["capacity", "cap"],
        ["length", "len", "distance"],
        ["free_flow_time", "free_flow", "free_flow_travel_time", "ftime", "fft", "fftt", "ff_time"],
        ["b"],
        ["power"],
        ["speed", "speed_limit"],
        ["toll"],
        ["link_type", "type"],
    ];

    /// <summary>Whether a line names the columns, as opposed to being a remark: it starts with the two ends of a link.</summary>
    public static bool IsHeader(string line) =>
        ByWords(line) is [var first, var second, ..] && first == Standard[0][0] && (second == Standard[1][0] || second == "b");

    /// <summary>Whether a header is that of a flow file, which has volumes where a network has capacities.</summary>
    public static bool IsOfFlows(string header) => ByWords(header) is [_, _, "volume" or "flow", ..];

    /// <summary>The names in a flow file's header after the link's ends.</summary>
    public static IEnumerable<string> OfFlows(string header) => ByWords(header).Skip(2);

    /// <summary>Distinct names for that many columns, or null if the header has another number.</summary>
    public static string[]? FromHeader(string header, int width)
    {
        List<string> names = [.. header.Split('\t').Select(Words).Where(words => words.Length > 0)
            .Select(words => Known(words) ?? string.Join('_', words))];
        if (names.Count != width)
            names = ByWords(header);
        if (names.Count != width)
            return null;
        for (int i = 3; i < width; i++)
        {
            while (names.IndexOf(names[i], 2) < i)
                names[i] = Invariant($"{names[i]}_{i + 1}");
        }

        return [.. names];
    }

    public static string[] InStandardOrder(int width) =>
        [.. Enumerable.Range(0, width).Select(i => i < Standard.Length ? Standard[i][0] : Invariant($"column_{i + 1}"))];

    /// <summary>Spaces may both separate names and occur in them, so the longest known phrase is taken at each word.</summary>
    private static List<string> ByWords(string header)
    {
        string[] words = Words(header);
        List<string> names = [];
        for (int at = 0, length; at < words.Length; at += length)
        {
            length = Math.Min(4, words.Length - at);
            while (length > 1 && Known(words[at..(at + length)]) is null)
                length--;
            names.Add(Known(words[at..(at + length)]) ?? words[at]);
        }

        return names;
    }

    private static string? Known(string[] words)
    {
        string letters = string.Concat(words).Replace("_", "", StringComparison.Ordinal);
        return Array.Find(Standard, spellings =>
            Array.Exists(spellings, spelling => spelling.Replace("_", "", StringComparison.Ordinal) == letters))?[0];
    }

    private static string[] Words(string text) =>
        UnitsAndMarks().Replace(text, " ").ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]|\W")]
    private static partial Regex UnitsAndMarks();
}
