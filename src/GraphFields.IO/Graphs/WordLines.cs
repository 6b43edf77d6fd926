using System.Globalization;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Walks the lines of a file whose words are parted by blanks, and whose comments may hold anything.</summary>
/// <param name="file">The file.</param>
/// <param name="commentMarks">The letters that start a line of comment.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class WordLines(InputFile file, string commentMarks, CancellationToken cancellation) : IDisposable
{
    private const string Blanks = " \t\u00a0\0\u001a\ufeff";

    private readonly TextReader reader = file.OpenText();
    private readonly List<Range> words = [];
    private string text = "";

    public long Line { get; private set; }

    public int Count => words.Count;

    public NumberReader Numbers { get; } = new('\t', FirstLines(file));

    /// <summary>A word of the line; empty beyond its end.</summary>
    public ReadOnlySpan<char> this[int word] => word < Count ? text.AsSpan(words[word]) : [];

    /// <summary>The words of the lines by which a format is recognised.</summary>
    public static IEnumerable<string[]> FirstLines(InputFile file) => file.Start.Split('\r', '\n')
        .Select(line => line.Split(Blanks.ToCharArray(), StringSplitOptions.RemoveEmptyEntries)).Where(line => line.Length > 0);

    /// <summary>Moves to the next line that is neither blank nor a comment.</summary>
    public bool Read()
    {
        words.Clear();
        while (words.Count == 0 && reader.ReadLine() is { } line)
        {
            cancellation.ThrowIfCancellationRequested();
            (text, Line) = (line, Line + 1);
            if (line.AsSpan().TrimStart(Blanks) is [char first, ..] && commentMarks.Contains(first, StringComparison.Ordinal))
                continue;
            foreach (var word in line.AsSpan().SplitAny(Blanks))
            {
                if (!word.Start.Equals(word.End))
                    words.Add(word);
            }
        }

        return words.Count > 0;
    }

    /// <summary>A word as a whole number, or NaN.</summary>
    public double Whole(int word) =>
        int.TryParse(this[word], NumberStyles.None, CultureInfo.InvariantCulture, out int plain) ? plain
        : double.TryParse(this[word], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsInteger(value)
            ? value
            : double.NaN;

    /// <summary>The position of the node that a word numbers from 1.</summary>
    public int Node(int word, int nodes) => Whole(word) is >= 1 and var number && number <= nodes
        ? (int)number - 1
        : throw Error(Invariant($"nodes are numbered from 1 to {nodes}, and {InputFile.Quote(this[word])} is not one of them. ")
            + "Correct the line, or the header.");

    public GraphFieldsException Error(string cause) => file.Error(Line, cause);

    public void Dispose() => reader.Dispose();
}
