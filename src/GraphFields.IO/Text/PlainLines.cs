namespace GraphFields.IO;

/// <summary>
/// Text as the CSV parser needs it. Every line ends in a line feed alone, and a made-up first line keeps the parser from skipping
/// leading blank lines, which would upset their count.
/// </summary>
internal sealed class PlainLines(TextReader source, bool tabsAreSpaces) : TextReader
{
    private string pending = "-\n";
    private bool afterReturn;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        if (pending.Length > 0)
        {
            int length = Math.Min(pending.Length, buffer.Length);
            pending.AsSpan(0, length).CopyTo(buffer);
            pending = pending[length..];
            return length;
        }

        while (source.Read(buffer) is > 0 and int read)
        {
            var text = buffer[..read];
            if (tabsAreSpaces)
                text.Replace('\t', ' ');
            int kept = afterReturn || text.Contains('\r') ? DropReturns(text) : read;
            if (kept > 0)
                return kept;
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private int DropReturns(Span<char> text)
    {
        int kept = 0;
        foreach (char letter in text)
        {
            if (letter != '\n' || !afterReturn)
                text[kept++] = letter == '\r' ? '\n' : letter;
            afterReturn = letter == '\r';
        }

        return kept;
    }
}
