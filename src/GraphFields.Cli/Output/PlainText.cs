using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphFields.Cli;

/// <summary>Numbers and tables for people to read.</summary>
internal static partial class PlainText
{
    /// <summary>Beyond these sizes the zeros are harder to count than an exponent is to read.</summary>
    private const double LeastPlain = 1e-9, GreatestPlain = 1e15;

    /// <summary>Four digits are easy to read without a comma.</summary>
    private const double LeastGrouped = 10_000;

    private const string Decimals = ".########################";

    /// <summary>A number in a format but without an exponent, or a dash where there is none.</summary>
    public static string Number(double? value, string format = "G6") =>
        value is double number && double.IsFinite(number)
            ? WithoutExponents(number.ToString(format, CultureInfo.InvariantCulture))
            : "-";

    /// <summary>A text in which each number such as 1.115E+04 is written out, as 11,150.</summary>
    public static string WithoutExponents(string text) => WithExponent().Replace(text, match =>
        double.Parse(match.ValueSpan, CultureInfo.InvariantCulture) is >= LeastPlain and < GreatestPlain and double size
            ? ((decimal)size).ToString((size < LeastGrouped ? "0" : "#,0") + Decimals, CultureInfo.InvariantCulture)
            : match.Value.Replace('E', 'e'));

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

    [GeneratedRegex(@"\b[0-9](\.[0-9]+)?[eE][+-][0-9]{2,3}\b")]
    private static partial Regex WithExponent();
}
