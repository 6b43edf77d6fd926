using System.Globalization;

namespace GraphFields.IO;

/// <summary>Reads a table's labels as numbers: Unix times, a spreadsheet's serial days, or plain counts.</summary>
internal static class NumberStamps
{
    private const decimal MaxTicks = 3e18m;
    private const decimal TicksPerCount = 1e6m;

    private static readonly long SerialEpoch = new DateTime(1899, 12, 30).Ticks;

    /// <summary>The labels' times, or null if they are not numbers.</summary>
    public static Stamps? Read(TimeLabels labels)
    {
        decimal?[] read = [.. labels.Texts.Select(Parse)];
        int unread = Array.IndexOf(read, null);
        if (unread >= 0)
        {
            return TimeLabels.AreFew(read.Count(number => number is null), read.Length)
                ? throw labels.Error(unread, "is not a number, as the others are")
                : null;
        }

        decimal[] numbers = Array.ConvertAll(read, number => number.GetValueOrDefault());
        var (kind, epoch, unit) = Scale(numbers, labels.Name);
        bool IsOutOfRange(decimal number) =>
            Math.Abs(number) > (MaxTicks - epoch) / unit || (kind != StampKind.Number && number < 0);
        if (Array.FindIndex(numbers, IsOutOfRange) is >= 0 and int wild)
        {
            return TimeLabels.AreFew(numbers.Count(IsOutOfRange), numbers.Length)
                ? throw labels.Error(wild, "is far from all the others")
                : null;
        }

        // A day's fraction is rounded, and seldom gives the second exactly.
        long grain = epoch == SerialEpoch ? TimeSpan.TicksPerSecond : 1;
        long[] clocks = Array.ConvertAll(numbers, number => epoch + ((long)Math.Round(number * unit / grain) * grain));
        int most = numbers.Max(number => number.Scale), fewest = numbers.Min(number => number.Scale);
        int width = labels.Texts.FirstOrDefault(text => text is ['0', >= '0' and <= '9', ..])
            ?.TakeWhile(char.IsAsciiDigit).Count() ?? 1;
        string format = $"{new string('0', width)}.{new string('0', fewest)}{new string('#', most - fewest)}";
        char mark = labels.Texts.Any(text => text.Contains(',', StringComparison.Ordinal)) ? ',' : '.';
        return new(kind, clocks, (_, clock) =>
            ((clock - epoch) / unit).ToString(format, CultureInfo.InvariantCulture).Replace('.', mark));
    }

    /// <summary>Whether the labels are months written as 202401.</summary>
    public static bool AreMonths(TimeLabels labels) => labels.Texts.All(text => text.Length == 6
        && DateTime.TryParseExact(text, "yyyyMM", CultureInfo.InvariantCulture, DateTimeStyles.None, out var month)
        && month.Year is >= 1900 and < 2100);

    private static decimal? Parse(string label) =>
        decimal.TryParse(label.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? number
            : null;

    private static (StampKind Kind, long Epoch, decimal Unit) Scale(decimal[] numbers, string name)
    {
        // Seconds, and their thousandths down to nanoseconds, from 1979 to 2103.
        decimal middle = numbers.Order().ElementAt(numbers.Length / 2);
        for (decimal perSecond = 1; perSecond <= 1e9m; perSecond *= 1000)
        {
            if (middle / perSecond is >= 3e8m and <= 4.2e9m)
                return (StampKind.Absolute, DateTime.UnixEpoch.Ticks, TimeSpan.TicksPerSecond / perSecond);
        }

        // Days from 1968 to 2064. Whole ones could as well count steps.
        return middle is >= 25_000 and <= 60_000
            && (name.Contains("date", StringComparison.Ordinal) || !numbers.All(decimal.IsInteger))
            ? (StampKind.Local, SerialEpoch, TimeSpan.TicksPerDay)
            : (StampKind.Number, 0, TicksPerCount);
    }
}
