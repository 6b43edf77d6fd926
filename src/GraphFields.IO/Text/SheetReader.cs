using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace GraphFields.IO;

/// <summary>
/// Spells a workbook's cells. Only this class uses ExcelDataReader, which is therefore not loaded for text files.
/// </summary>
internal static partial class SheetReader
{
    private const int BytesPerCell = 16;

    /// <summary>Every sheet, with the cells of the one that is named, or else of all that are visible.</summary>
    public static List<Sheet> Read(InputFile file, string? name, bool decimalComma, CancellationToken cancellation)
    {
        // The parser asks for Windows-1252 by number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var bytes = file.OpenBytes();
        using var book = ExcelReaderFactory.CreateReader(bytes);
        List<Sheet> sheets = [];
        do
        {
            sheets.Add(new(book.Name.Trim()));
            if (!(name?.Trim().Equals(sheets[^1].Name, StringComparison.OrdinalIgnoreCase) ?? book.VisibleState == "visible"))
                continue;
            if ((double)book.RowCount * Math.Max(book.FieldCount, 1) * BytesPerCell > Gzip.Room)
                throw Workbook.TooLarge(file, book.Name, book.RowCount, book.FieldCount);
            Fill(sheets[^1], book, decimalComma, cancellation);
        }
        while (book.NextResult());
        return sheets;
    }

    private static void Fill(Sheet sheet, IExcelDataReader book, bool decimalComma, CancellationToken cancellation)
    {
        // A cell merged downwards belongs to each of its rows, as a time does to the rows of its sensors.
        var merges = (book.MergeCells ?? []).ToLookup(range => range.FromRow);
        var cells = new string[book.FieldCount];
        var mergedTo = new int[cells.Length];
        for (int row = 0; book.Read(); row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < cells.Length; column++)
            {
                if (row >= mergedTo[column])
                    cells[column] = Spell(book, column, decimalComma);
            }

            foreach (var range in merges[row].Where(range => range.FromColumn < cells.Length))
                mergedTo[range.FromColumn] = range.ToRow + 1;
            sheet.Add(cells);
        }
    }

    // A formula gives the value that was saved with it, and an error such as #DIV/0! gives null.
    private static string Spell(IExcelDataReader book, int column, bool decimalComma) => book.GetValue(column) switch
    {
        null => "",
        string text => text.Trim(),
        bool truth => truth ? "TRUE" : "FALSE",
        DateTime time => Date(time, Decorations().Replace(book.GetNumberFormatString(column) ?? "", "").ToLowerInvariant()),
        TimeSpan span => Duration(span),
        var number => Number(Convert.ToDouble(number, CultureInfo.InvariantCulture), book.GetNumberFormatString(column))
            .Replace('.', decimalComma ? ',' : '.'),
    };

    // A whole number may be an id, so it has no exponent, and keeps the leading zeros that the sheet shows.
    private static string Number(double value, string? format) => value.ToString(
        !double.IsInteger(value) || Math.Abs(value) >= 1e17 ? "R"
        : format is ['0', '0', ..] && format.All(letter => letter == '0') ? format : "F0",
        CultureInfo.InvariantCulture);

    private static string Date(DateTime stored, string format)
    {
        // Times are stored as fractions of a day, which drift when a column of them is filled by adding a step.
        bool hasFraction = format.Contains("s.0", StringComparison.Ordinal);
        var time = hasFraction ? stored : new(ToSecond(stored.Ticks));
        string clock = hasFraction ? "HH:mm:ss.fff" : format.Contains('s') || time.Second != 0 ? "HH:mm:ss" : "HH:mm";

        // A time of day is a date at the calendar's start, in 1900 or 1904.
        string pattern = time.Year <= 1904 && !format.AsSpan().ContainsAny('d', 'y') ? clock
            : format.Contains('h') || time.TimeOfDay != TimeSpan.Zero ? $"yyyy-MM-dd {clock}" : "yyyy-MM-dd";
        return time.ToString(pattern, CultureInfo.InvariantCulture);
    }

    private static string Duration(TimeSpan stored)
    {
        var span = new TimeSpan(ToSecond(stored.Duration().Ticks));
        return FormattableString.Invariant($"{(stored.Ticks < 0 ? "-" : "")}{(long)span.TotalHours:00}:{span:mm\\:ss}");
    }

    private static long ToSecond(long ticks) =>
        (ticks + (TimeSpan.TicksPerSecond / 2)) / TimeSpan.TicksPerSecond * TimeSpan.TicksPerSecond;

    /// <summary>A number format's colours, locales and literal text.</summary>
    [GeneratedRegex(@"\[[^\]]*\]|""[^""]*""|\\.")]
    private static partial Regex Decorations();
}
