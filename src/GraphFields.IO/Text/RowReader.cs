using System.Runtime.CompilerServices;
using Sylvan.Data.Csv;

namespace GraphFields.IO;

/// <summary>Walks the rows of a delimited file that are not blank, without making a string of any cell.</summary>
internal sealed class RowReader(InputFile file, char separator, long firstLine, CancellationToken cancellation) : IDisposable
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    private readonly List<int> filled = [];
    private TextReader? text;
    private CsvDataReader? csv;
    private bool isLax;
    private long nextLine = firstLine;

    /// <summary>The line on which the row starts, from 1.</summary>
    public long Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>How many rows of empty cells, as opposed to empty lines, were passed over to reach this row.</summary>
    public int EmptyRowsAbove { get; private set; }

    /// <summary>A cell without its quotes, padding and guard against formulas; empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(Hot.Path)]
        get
        {
            if (column >= Count)
                return [];
            var cell = csv!.GetFieldSpan(separator == Blanks ? filled[column] : column);
            return cell is [] or [> Formulas.Guard and <= '~'] or [> Formulas.Guard and <= '~', .., > '"' and <= '~']
                ? cell
                : Formulas.Unguarded(Unpadded(cell));
        }
    }

    public bool StartsWithQuote => csv!.GetRawRecordSpan() is ['"', ..];

    [MethodImpl(Hot.Path)]
    public bool Read()
    {
        EmptyRowsAbove = 0;
        while (ReadRecord())
        {
            if (!IsBlank())
                return true;
            if (Count > 1 || StartsWithQuote)
                EmptyRowsAbove++;
        }

        return false;
    }

    public string[] ToArray()
    {
        var cells = new string[Count];
        for (int i = 0; i < cells.Length; i++)
            cells[i] = this[i].ToString();
        return cells;
    }

    public GraphFieldsException Error(string cause) => file.Error(Line, cause);

    public void Dispose()
    {
        csv?.Dispose();
        text?.Dispose();
    }

    // The parser sees quotes only straight after a separator, and people put a space there.
    private static ReadOnlySpan<char> Unpadded(ReadOnlySpan<char> cell)
    {
        var trimmed = cell.Trim("\0\ufeff").Trim();
        return cell[0] == ' ' && trimmed is ['"', .. var inner, '"'] ? inner.Trim() : trimmed;
    }

    [MethodImpl(Hot.Path)]
    private bool ReadRecord()
    {
        cancellation.ThrowIfCancellationRequested();
        Line = nextLine;
        bool isRead;
        try
        {
            isRead = (csv ??= Open()).Read();
        }
        catch (Exception failure) when (failure is CsvFormatException or CsvRecordTooLargeException)
        {
            return isLax ? throw Error("this row cannot be split into cells. Check that its quotes are closed.") : RereadLaxly();
        }

        if (!isRead)
            return false;
        var record = csv.GetRawRecordSpan();
        if (!record.Contains('"'))
            nextLine++;
        else if (!isLax)
            return RereadLaxly();
        else if ((nextLine += record.Count('\n')) > Line + 1 && record.Count('"') % 2 == 1)
            throw Error("a quote opens here and is never closed. Close it, or remove it.");
        Count = separator == Blanks ? FindFilledCells() : csv.RowFieldCount;
        return true;
    }

    // The lax style forgives stray quotes, but is three times slower, so it starts at the first quote.
    private bool RereadLaxly()
    {
        Dispose();
        (csv, isLax) = (null, true);
        return ReadRecord();
    }

    private int FindFilledCells()
    {
        filled.Clear();
        for (int i = 0; i < csv!.RowFieldCount; i++)
        {
            if (!csv.GetFieldSpan(i).IsEmpty)
                filled.Add(i);
        }

        return filled.Count;
    }

    private CsvDataReader Open()
    {
        var source = file.OpenText();
        text = new PlainLines(source, tabsAreSpaces: separator == Blanks);
        for (long line = 1; line < nextLine; line++)
            source.ReadLine();
        return CsvDataReader.Create(text, Options());
    }

    private CsvDataReaderOptions Options() => new()
    {
        // The header is the one that PlainLines puts first. The file's own is found later, and need not be on its first line.
        HasHeaders = true,
        Delimiter = separator,
        CsvStyle = isLax ? CsvStyle.Lax : CsvStyle.Standard,
        Comment = '\uffff',
        BufferSize = 1 << 16,
        MaxBufferSize = 1 << 29,
    };

    [MethodImpl(Hot.Path)]
    private bool IsBlank()
    {
        var first = this[0];
        if (first is ['`', '`', '`', ..] or ['#', ' ', ..] && Count == 1)
            return true;
        for (int i = 1; i < Count && first.IsEmpty; i++)
            first = this[i];
        return first.IsEmpty;
    }
}
