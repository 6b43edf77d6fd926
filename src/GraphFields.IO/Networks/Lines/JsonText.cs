using System.Text;
using System.Text.RegularExpressions;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Loads a file of JSON as the UTF-8 that the parser takes.</summary>
internal static partial class JsonText
{
    private const int BytesInMemory = 8;
    private const long MaxLength = 700_000_000;

    public static byte[] Load(InputFile file)
    {
        if (file.Length > MaxLength)
            throw file.Error(
                Invariant($"JSON may have at most {MaxLength:N0} bytes, and this has {file.Length:N0}. Use a part of it."));
        MemoryBudget.Require((double)BytesInMemory * file.Length, $"{file.Name}: this file", "Use a part of it.");
        using var reader = file.OpenText();

        // A sequence has a record separator before each value. Python writes a missing number as NaN, which JSON lacks.
        string text = reader.ReadToEnd().Replace('\u001e', ' ').TrimEnd('\0', '\u001a');
        if (text.Contains("NaN", StringComparison.Ordinal) || text.Contains("Infinity", StringComparison.Ordinal))
            text = StringOrNonNumber().Replace(text, match => match.ValueSpan[0] == '"' ? match.Value : "null");
        return Encoding.UTF8.GetBytes(text);
    }

    [GeneratedRegex("""\"(?>[^"\\]+|\\.)*"?|NaN|-?Infinity""")]
    private static partial Regex StringOrNonNumber();
}
