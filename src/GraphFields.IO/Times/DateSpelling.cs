using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace GraphFields.IO;

/// <summary>How one label spells a date or a time of day. It gives the format with which .NET reads and writes it.</summary>
internal sealed partial class DateSpelling
{
    private const string MonthName = "(?<name>(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)";
    private const string Year = @"(?<y>\d{4}|\d\d)";
    private const string Weekday = "((?<weekday>(mon|tue|wed|thu|fri|sat|sun)[a-z]*),? +)?";
    private const string Date = Weekday + "("
        + @"(?<y>\d{4})[-/. ](?<M>\d\d?)[-/. ](?<d>\d\d?)|(?<y>(19|20)\d\d)(?<M>\d\d)(?<d>\d\d)"
        + @"|(?<y>\d{4})[\u5e74\ub144] ?(?<M>\d\d?)[\u6708\uc6d4] ?(?<d>\d\d?)[\u65e5\uc77c]"
        + @"|(?<y>\d{4})\. (?<M>\d\d?)\. (?<d>\d\d?)\.?"
        + @"|(?<first>\d\d?)([-/.]|\. )(?<second>\d\d?)([-/.]|\. )(?<third>\d{4}|\d\d)"
        + @"|(?<y>\d{4})[-/. ]" + MonthName + @"[-/. ](?<d>\d\d?)"
        + @"|(?<d>\d\d?)[-/. ]*" + MonthName + "[-/., ]*" + Year + "|" + MonthName + @"[-/. ]+(?<d>\d\d?)[-/, ]+" + Year + ")";

    private const string Month = @"(?<y>\d{4})[-/ ](?<M>\d\d?)|(?<M>\d\d?)[-/](?<y>\d{4})|" + MonthName + @"[-. ]+(?<y>\d{4})";
    private const string Fraction = @"([.,](?<f>\d{1,7})\d*)?";
    private const string Half = @"( ?(?<t>[ap]m))";
    private const string Clock = @"(?<H>\d\d?)(:(?<m>\d\d?)(:(?<s>\d\d?)" + Fraction + ")?" + Half + "?|" + Half + ")";
    private const string Compact = @"(?<H>\d\d)((?<m>\d\d)((?<s>\d\d)" + Fraction + ")?)?";
    private const string Numbered = @"(?<H>\d\d?)([. h](?<m>\d\d?)(\.(?<s>\d\d))?)?";
    private const string Zone = @"(?<zone> ?(?<abbreviation>Z|UTC|GMT|BST|[CE]ES?T|[ECMP][SD]T)?"
        + @"((?<sign>[-+])(?<hours>[01]?\d)(:?(?<minutes>[0-5]\d))?)?)";

    private static readonly string[] Fields =
        ["weekday", "y", "M", "name", "d", "first", "second", "third", "H", "m", "s", "f", "t"];

    /// <summary>The day on which times without a date are put.</summary>
    private static readonly long SomeMonday = new DateTime(2001, 1, 1).Ticks;

    private readonly string body, zone;
    private readonly (string Field, int Start, int Length)[] parts;

    private DateSpelling(string label, Match match)
    {
        zone = match.Groups["zone"].Value;
        body = label[..^zone.Length];
        parts = [.. Fields.Select(field => match.Groups[field]).Where(group => group.Success).OrderBy(group => group.Index)
            .Select(group => (group.Name, group.Index, group.Length))];
        Offset = OffsetOf(match.Groups);
        HasBareHour = match.Groups["bare"].Success && Has("H") && !Has("m");
    }

    /// <summary>The offset from UTC in ticks, if the label gives one.</summary>
    public long? Offset { get; }

    public bool HasDate => Has("y") || Has("third");

    /// <summary>Whether the hour is a number on its own, as in 2024-01-02 8.</summary>
    public bool HasBareHour { get; }

    /// <summary>Whether midnight is written as the end of the day before.</summary>
    public bool IsHour24 => Text("H") is "24" && !Has("t");

    /// <summary>The orders that the date's parts could be in, the likeliest first; none if the spelling fixes it.</summary>
    public DateOrder[] Orders => Text("third").Length switch
    {
        0 => [],
        2 => [.. DayOrMonthFirst, DateOrder.YearFirst],
        _ => DayOrMonthFirst,
    };

    /// <summary>Whether the date is written as 02.01.2024, which by custom has the day first.</summary>
    public bool IsDotted => Has("first") && body[Part("first").Start + Part("first").Length] == '.';

    private DateOrder[] DayOrMonthFirst =>
        Has("t") && !IsDotted ? [DateOrder.MonthFirst, DateOrder.DayFirst] : [DateOrder.DayFirst, DateOrder.MonthFirst];

    public static DateSpelling? Of(string label)
    {
        // Recent locale data puts a narrow no-break space before AM and PM.
        var match = Pattern().Match(Flourishes().Replace(label.Replace('\u202f', ' ').Replace('\u00a0', ' '), ""));
        return match.Success ? new(match.Value, match) : null;
    }

    /// <summary>The letters of the parts that this label shows to have a leading zero, or to lack one.</summary>
    public IEnumerable<(char Letter, bool IsPadded)> Padding(DateOrder order) =>
        from part in parts
        where part.Length == 1 || body[part.Start] == '0'
        select (Letter(part.Field, order), part.Length > 1);

    /// <summary>The label's place on its own clock in ticks; null if there is no such date or time.</summary>
    public long? Read(DateOrder order)
    {
        string text = IsHour24 ? Replace(body, "H", "00") : body;
        var styles = DateTimeStyles.NoCurrentDateDefault;
        if (!DateTime.TryParseExact(text, Format(order, null), CultureInfo.InvariantCulture, styles, out var time))
            return null;
        long ticks = time.Ticks + (HasDate ? 0 : SomeMonday) + (IsHour24 ? TimeSpan.TicksPerDay : 0);
        return ticks > TimeSpan.TicksPerDay && time.Year < 9999 ? ticks : null;
    }

    /// <summary>Whether this spelling has the parts that it takes to write a time.</summary>
    public bool CanWrite(long clock) => 0 == clock % (Has("f") ? (long)Math.Pow(10, 7 - Part("f").Length)
        : Has("s") ? TimeSpan.TicksPerSecond
        : Has("m") ? TimeSpan.TicksPerMinute
        : Has("H") ? TimeSpan.TicksPerHour : TimeSpan.TicksPerDay);

    /// <summary>Another time in this spelling, with the same offset.</summary>
    public string Write(long clock, DateOrder order, IReadOnlySet<char> unpadded, bool endsDayAt24)
    {
        bool is24 = endsDayAt24 && clock % TimeSpan.TicksPerDay == 0;
        var time = new DateTime(clock - (is24 ? TimeSpan.TicksPerDay : 0));
        return time.ToString(Format(order, unpadded, is24), CultureInfo.InvariantCulture) + zone;
    }

    private static char Letter(string field, DateOrder order) => field switch
    {
        "first" => "dMy"[(int)order],
        "second" => "MdM"[(int)order],
        "third" => "yyd"[(int)order],
        "name" => 'M',
        "weekday" => 'd',
        _ => field[0],
    };

    private static long? OffsetOf(GroupCollection groups)
    {
        int Number(string name) => groups[name].Success ? int.Parse(groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        if (groups["sign"].Success)
            return (groups["sign"].Value == "-" ? -1 : 1) * new TimeSpan(Number("hours"), Number("minutes"), 0).Ticks;
        return TimeSpan.TicksPerHour * groups["abbreviation"].Value.ToUpperInvariant() switch
        {
            "" => (int?)null,
            "BST" or "CET" => 1,
            "CEST" or "EET" => 2,
            "EEST" => 3,
            [var region, var season, 'T'] when season is 'S' or 'D' =>
                -5 - "ECMP".IndexOf(region, StringComparison.Ordinal) + (season == 'D' ? 1 : 0),
            _ => 0,
        };
    }

    [GeneratedRegex(
        "^(" + Date + "((T|[-_, :]+|,? at )" + Clock + Zone + "|[T_]?" + Compact + Zone + "|(?<bare> +)(" + Numbered
        + "|" + Compact + ")|(?=[Z+]|-..:)" + Zone + ")?|" + Clock + "(,? +" + Date + ")?" + Zone
        + "|" + Weekday + MonthName + @" +(?<d>\d\d?) " + Clock + @" (?<y>\d{4})|" + Month + @")\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();

    /// <summary>What .NET does not read in 1st, Sept, Tues, Thurs and a.m.</summary>
    [GeneratedRegex(
        @"(?<=\d)(st|nd|rd|th)( of)?\b|(?<=\bsep)t\b|(?<=\btue)s\b|(?<=\bthu)rs?\b|(?<=[\d ][ap])\.(?=m)|(?<=[ap]\.m)\.",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Flourishes();

    /// <summary>A custom format: for this very label if <paramref name="unpadded"/> is null, else for others.</summary>
    private string Format(DateOrder order, IReadOnlySet<char>? unpadded, bool is24 = false)
    {
        var format = new StringBuilder();
        int at = 0;
        foreach (var (field, start, length) in parts)
        {
            char letter = Letter(field, order);
            int count = field is "name" or "weekday" ? Math.Min(length, 4)
                : unpadded is null || letter is 'y' or 'f' or 't' ? length
                : unpadded.Contains(letter) ? 1 : 2;
            format.Append('\'').Append(body, at, start - at).Append('\'');
            if (letter == 'H' && is24)
                format.Append("'24'");
            else
                format.Append(letter == 'H' && Has("t") ? 'h' : letter, count);
            at = start + length;
        }

        return format.Append('\'').Append(body, at, body.Length - at).Append('\'').Replace("''", "").ToString();
    }

    private (string Field, int Start, int Length) Part(string name)
    {
        foreach (var part in parts)
        {
            if (part.Field == name)
                return part;
        }

        return default;
    }

    private bool Has(string name) => Part(name).Length > 0;

    private ReadOnlySpan<char> Text(string name) => body.AsSpan(Part(name).Start, Part(name).Length);

    private string Replace(string text, string name, string value) =>
        text.Remove(Part(name).Start, Part(name).Length).Insert(Part(name).Start, value);
}
