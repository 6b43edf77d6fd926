using System.Runtime.CompilerServices;

namespace GraphFields.IO;

/// <summary>Walks the words of a text, for a format in which line breaks mean no more than spaces.</summary>
internal sealed class Words(TextReader text, CancellationToken cancellation)
{
    private string line = "";
    private int start, end;

    /// <summary>The line of the current word, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>The current word; empty at the end of the text.</summary>
    public ReadOnlySpan<char> Current => line.AsSpan(start..end);

    [MethodImpl(Hot.Path)]
    public bool Next()
    {
        while (true)
        {
            var (letters, at) = (line, end);
            while (at < letters.Length && IsBlank(letters[at]))
                at++;
            start = at;
            while (at < letters.Length && !IsBlank(letters[at]))
                at++;
            end = at;
            if (end > start)
                return true;
            cancellation.ThrowIfCancellationRequested();
            if (text.ReadLine() is not { } next)
                return false;
            (line, end) = (next, 0);
            Line++;
        }
    }

    private static bool IsBlank(char letter) => letter is <= ' ' or '\u00a0' or '\ufeff';
}
