using System.Text;

namespace GraphFields.IO;

/// <summary>
/// Joins European letters to accents that are stored after them, as macOS stores them. String.Normalize does nothing in a
/// program that runs without locale data.
/// </summary>
internal static class Accents
{
    private static readonly (char Accent, string Plain, string Joined)[] Letters =
    [
        ('\u0300', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ('\u0301', "AEIOUYaeiouyCcLlNnRrSsZz", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"),
        ('\u0302', "AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"),
        ('\u0303', "ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"),
        ('\u0304', "AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
        ('\u0306', "AaEeGgIiOoUuИи", "ĂăĔĕĞğĬĭŎŏŬŭЙй"),
        ('\u0307', "CcEeGgIZz", "ĊċĖėĠġİŻż"),
        ('\u0308', "AEIOUaeiouyYЕе", "ÄËÏÖÜäëïöüÿŸЁё"),
        ('\u030a', "AaUu", "ÅåŮů"),
        ('\u030b', "OoUu", "ŐőŰű"),
        ('\u030c', "CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
        ('\u0326', "SsTt", "ȘșȚț"),
        ('\u0327', "CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
        ('\u0328', "AaEeIiUu", "ĄąĘęĮįŲų"),
    ];

    public static bool AreLoose(ReadOnlySpan<char> text) => text.ContainsAnyInRange('\u0300', '\u036f');

    public static string Join(ReadOnlySpan<char> text)
    {
        var joined = new StringBuilder(text.Length);
        foreach (char next in text)
        {
            var (_, plain, accented) = Array.Find(Letters, letters => letters.Accent == next);
            if (plain is not null && joined.Length > 0 && plain.IndexOf(joined[^1], StringComparison.Ordinal) is >= 0 and int at)
                joined[^1] = accented[at];
            else
                joined.Append(next);
        }

        return joined.ToString();
    }
}
