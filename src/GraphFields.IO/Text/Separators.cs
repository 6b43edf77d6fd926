namespace GraphFields.IO;

/// <summary>Finds what separates a file's cells, and the line on which its cells begin.</summary>
internal static class Separators
{
    private const int SampleLines = 40;
    private const int SampleLength = 1 << 20;

    public static (char Separator, long FirstLine) Detect(InputFile file)
    {
        using var text = file.OpenText();
        List<string> lines = [];
        long firstLine = 1, length = 0;
        while (lines.Count < SampleLines && (length < SampleLength || lines.Count < 3) && text.ReadLine() is { } line)
        {
            if (firstLine == 1 && line is ['s' or 'S', 'e', 'p', '=', ',' or ';' or '\t' or '|'])
                return (line[4], 2);
            if (lines.Count == 0 && (string.IsNullOrWhiteSpace(line) || IsComment(line)))
                firstLine++;
            else if (!string.IsNullOrWhiteSpace(line))
                lines.Add(line);
            length += line.Length;
        }

        return lines.Count == 0 ? throw file.Error("the file is empty.") : (Choose(lines), firstLine);
    }

    // "#12,#13" is an edge and "#N/A,1" a row of cells. NumPy puts "# " before a header.
    private static bool IsComment(string line) =>
        line is ['#' or '%', ..]
        && (line is [_] or [_, ' ' or '#' or '%', ..] || !(char.IsAsciiDigit(line[1]) || line.AsSpan().ContainsAny(",;\t")))
        && !ColumnNames.IsHeader(line[1..].Split([',', ';', '\t', ' '], StringSplitOptions.RemoveEmptyEntries));

    // Commas come last, since they are also decimal marks. Spaces are in dates and names, so they must explain every line.
    private static char Choose(List<string> lines)
    {
        var (best, agreeing) = (',', 0);
        foreach (char candidate in "\t;|,")
        {
            if (Agreeing(lines, candidate) is int count && count > agreeing)
                (best, agreeing) = (candidate, count);
        }

        if (agreeing == lines.Count)
            return best;
        bool isRare = 2 * lines.Count(line => line.Contains(best)) < lines.Count;
        int byBlanks = Agreeing(lines, RowReader.Blanks);
        return byBlanks == lines.Count || (isRare && byBlanks > agreeing) ? RowReader.Blanks : best;
    }

    /// <summary>The most lines that the separator splits into the same number of cells.</summary>
    private static int Agreeing(List<string> lines, char separator)
    {
        var counts = new int[lines.Count];
        for (int i = 0; i < counts.Length; i++)
            counts[i] = Occurrences(lines[i], separator);
        int most = 0;
        foreach (int count in counts)
            most = Math.Max(most, count == 0 ? 0 : counts.AsSpan().Count(count));
        return most;
    }

    private static int Occurrences(ReadOnlySpan<char> line, char separator)
    {
        bool blanks = separator == RowReader.Blanks, quoted = false;
        line = blanks ? line.Trim() : line;
        int count = 0;
        for (int i = 0; i < line.Length; i++)
        {
            quoted ^= line[i] == '"';
            if (!quoted && (blanks ? line[i] is ' ' or '\t' && line[i - 1] is not (' ' or '\t') : line[i] == separator))
                count++;
        }

        return count;
    }
}
