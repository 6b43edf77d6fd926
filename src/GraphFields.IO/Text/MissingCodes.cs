using System.Runtime.CompilerServices;

namespace GraphFields.IO;

/// <summary>The numbers and words that the user says mark a gap.</summary>
internal sealed class MissingCodes
{
    private readonly string[] words;
    private readonly double[] numbers;

    public MissingCodes(IEnumerable<string> codes)
    {
        var plain = new NumberReader(',', []);
        words = [.. codes.Select(code => code.Trim())];
        numbers = Array.ConvertAll(words, word => plain.Read(word, out double number) == CellKind.Number ? number : double.NaN);
    }

    public bool IsEmpty => words.Length == 0;

    /// <summary>Whether a cell, with its value if it has one, is a gap among the readings.</summary>
    [MethodImpl(Hot.Path)]
    public bool Mark(ReadOnlySpan<char> cell, double value)
    {
        for (int i = 0; i < words.Length; i++)
        {
            if (value == numbers[i] || cell.Equals(words[i], StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    /// <summary>
    /// The same for a column beside the readings. A detector's 0 may be a gap, but an indicator's or a slope's is a value.
    /// A dash, a dot or a question mark is how people and statistical programs leave such a cell empty.
    /// </summary>
    public bool MarkBeside(ReadOnlySpan<char> cell, double value) =>
        !cell.ContainsAnyExcept("-\u2013\u2014.?") || (value != 0 && Mark(cell, value));
}
