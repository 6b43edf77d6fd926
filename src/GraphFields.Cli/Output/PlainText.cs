using System.Globalization;

namespace GraphFields.Cli;

/// <summary>Numbers and tables for people to read.</summary>
internal static class PlainText
{
    /// <summary>A number in a format, or a dash where there is none.</summary>
    public static string Number(double? value, string format = "G6") =>
        value is double number && double.IsFinite(number)
            ? number.ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e')
            : "-";

    public static string Name(Enum value) => value.ToString().ToLowerInvariant();

    public static string Percent(double share) => Number(100 * share, "0.0") + "%";

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Writes rows in columns: the first few flush left, and the rest, which hold numbers, flush right.</summary>
    public static void WriteTable(this TextWriter output, IReadOnlyList<string[]> rows, int textColumns = 1)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => column < row.Length ? row[column].Length : 0))];
        foreach (string[] row in rows)
        {
            output.WriteLine(
                string.Join("  ", row.Select((cell, i) => i < textColumns ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i])))
                    .TrimEnd());
        }
    }
}
