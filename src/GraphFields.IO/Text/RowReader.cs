using Sylvan.Data.Csv;

namespace GraphFields.IO;

/// <summary>Walks the rows of a delimited file that are not blank, without making a string of any cell.</summary>
internal sealed class RowReader : IDisposable
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    private readonly InputFile file;
    private readonly char separator;
    private readonly CancellationToken cancellation;
    private readonly TextReader text;
    private readonly List<int> filled = [];
    private CsvDataReader? csv;
    private long nextLine;

    public RowReader(InputFile file, char separator, long firstLine, CancellationToken cancellation)
    {
        (this.file, this.separator, this.cancellation) = (file, separator, cancellation);
        var source = file.OpenText();
        for (nextLine = 1; nextLine < firstLine; nextLine++)
            source.ReadLine();
        text = new PlainLines(source, tabsAreSpaces: separator == Blanks);
    }

    /// <summary>The line on which the row starts, from 1.</summary>
    public long Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>A cell without its quotes and padding; empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            if (column >= Count)
                return [];
            var cell = csv!.GetFieldSpan(separator == Blanks ? filled[column] : column);
            return cell.IsEmpty || (cell[0] is > '"' and <= '~' && cell[^1] is > '"' and <= '~') ? cell : Unpadded(cell);
        }
    }

    public bool StartsWithQuote => csv!.GetRawRecordSpan() is ['"', ..];

    public bool Read()
    {
        while (ReadRecord())
        {
            if (!IsBlank())
                return true;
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
        text.Dispose();
    }

    // The parser sees quotes only straight after a separator, and people put a space there.
    private static ReadOnlySpan<char> Unpadded(ReadOnlySpan<char> cell)
    {
        var trimmed = cell.Trim("\0\ufeff").Trim();
        return cell[0] == ' ' && trimmed is ['"', .. var inner, '"'] ? inner.Trim() : trimmed;
    }

    private bool ReadRecord()
    {
        cancellation.ThrowIfCancellationRequested();
        Line = nextLine;
        try
        {
            csv ??= Open();
            if (!csv.Read())
                return false;
        }
        catch (Exception failure) when (failure is CsvFormatException or CsvRecordTooLargeException)
        {
            throw Error("this row cannot be split into cells. Check that its quotes are closed.");
        }

        var record = csv.GetRawRecordSpan();
        int breaks = record.Count('\n');
        nextLine += breaks;
        if (breaks > 1 && record.Count('"') % 2 == 1)
            throw Error("a quote opens here and is never closed. Close it, or remove it.");
        Count = csv.RowFieldCount;
        if (separator == Blanks)
        {
            filled.Clear();
            for (int i = 0; i < Count; i++)
            {
                if (!csv.GetFieldSpan(i).IsEmpty)
                    filled.Add(i);
            }

            Count = filled.Count;
        }

        return true;
    }

    private CsvDataReader Open() => CsvDataReader.Create(text, new CsvDataReaderOptions
    {
        // The header is the one that PlainLines puts first. The file's own is found later, and need not be on its first line.
        HasHeaders = true,
        Delimiter = separator,
        CsvStyle = CsvStyle.Lax,
        Comment = '\uffff',
        BufferSize = 1 << 16,
        MaxBufferSize = 1 << 29,
    });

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
