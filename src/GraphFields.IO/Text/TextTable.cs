using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// A delimited file or a worksheet from its first row of cells on, with a sample of its rows by which to recognise its shape.
/// </summary>
internal sealed class TextTable
{
    private const int SampleRows = 200;
    private const int SampleCells = 100_000;
    private const int MaxTitleRows = 12;

    private readonly List<string[]> rows = [];
    private readonly List<long> lines = [];

    public TextTable(InputFile file, CancellationToken cancellation)
        : this(file, sheet: null, DecimalMark.Automatic, cancellation)
    {
    }

    public TextTable(InputFile file, string? sheet, DecimalMark mark, CancellationToken cancellation)
    {
        sheet ??= file.Sheet;
        bool isWorkbook = Workbook.Recognises(file);
        if (sheet is not null && !isWorkbook)
            throw file.Error($"this is not a workbook, so it has no sheet {InputFile.Quote(sheet)}. Leave the sheet out.");
        File = file = isWorkbook ? Workbook.ToText(file, sheet, mark == DecimalMark.Comma, cancellation) : file;
        (Separator, long textStart) = isWorkbook ? (',', 1) : Separators.Detect(file);
        bool quotesRowNames = false;
        using (var reader = new RowReader(file, Separator, textStart, cancellation))
        {
            for (long cells = 0; rows.Count < SampleRows && (cells < SampleCells || rows.Count < 4)
                && !IsWhole; cells += reader.Count)
            {
                IsWhole = !reader.Read();
                if (IsWhole)
                    break;
                rows.Add(reader.ToArray());
                lines.Add(reader.Line);
                quotesRowNames = reader.StartsWithQuote;
            }
        }

        if (rows.Count == 0)
            throw file.Error("the file is empty.");
        Numbers = new NumberReader(Separator, rows, mark);
        int usual = UsualLength();
        DropTitle(usual, quotesRowNames);
        if (Separator == RowReader.Blanks && rows[0] is ["#" or "%", _, ..])
            rows[0] = rows[0][1..];
        else if (LacksRowNameCell(0, usual, quotesRowNames))
            rows[0] = ["", .. rows[0]];

        // Empty columns at the right are left by trailing separators.
        Width = Math.Max(Filled(rows[0]), Math.Min(rows[0].Length, rows.Max(Filled)));
        for (int i = 0; i < rows.Count; i++)
            rows[i] = rows[i].Length >= Width ? rows[i][..Width] : [.. rows[i], .. Enumerable.Repeat("", Width - rows[i].Length)];
    }

    private TextTable(TextTable source, IEnumerable<string[]> sample)
    {
        (File, Separator, Numbers, Width, IsWhole) =
            (source.File, source.Separator, source.Numbers, source.Width, source.IsWhole);
        (rows, lines) = ([.. sample], source.lines);
    }

    public InputFile File { get; }

    public char Separator { get; }

    public NumberReader Numbers { get; }

    public int Width { get; }

    /// <summary>The first rows, the header among them, each of <see cref="Width"/> cells.</summary>
    public IReadOnlyList<string[]> Sample => rows;

    /// <summary>Whether the sample holds every row.</summary>
    public bool IsWhole { get; }

    public string[] FirstRow => rows[0];

    public long FirstLine => lines[0];

    /// <summary>The sampled cells of a column, below the first row.</summary>
    public IEnumerable<string> Below(int column) => rows.Skip(1).Select(row => row[column]);

    /// <summary>Whether a column's sampled cells are more often text than numbers.</summary>
    public bool IsTextColumn(int column) => Below(column).Count(Numbers.IsText) > Below(column).Count(Numbers.IsNumber);

    /// <summary>Whether a cell occurs twice in a column, below the first row.</summary>
    public bool Repeats(int column) => Below(column).Distinct().Count() < rows.Count - 1;

    /// <summary>Whether a column counts the rows below the first, from 0 or from 1.</summary>
    public bool CountsRows(int column) => rows.Count > 1 && (rows[1][column] == "0" ? 0 : 1) is int start
        && Below(column).Index().All(cell => cell.Item == Invariant($"{start + cell.Index}"));

    /// <summary>The position of a column that the user named.</summary>
    public int Column(string name) => ColumnNames.Find(FirstRow, name) is >= 0 and int column
        ? column
        : throw HeaderError($"there is no column {InputFile.Quote(name)}. The columns are: {ColumnNames.List(FirstRow)}.");

    /// <summary>The table with other cells in its sample, for recognising its shape.</summary>
    public TextTable WithSample(IEnumerable<string[]> sample) => new(this, sample);

    public RowReader Open(bool skipFirstRow, CancellationToken cancellation)
    {
        var reader = new RowReader(File, Separator, FirstLine, cancellation);
        if (skipFirstRow)
            reader.Read();
        return reader;
    }

    /// <summary>Whether the row's label is that of a spreadsheet's totals. If so, it warns that the row is left out.</summary>
    public bool SkipsAsTotals(RowReader reader, int labelColumn)
    {
        bool isTotal = ColumnNames.IsTotal(reader[labelColumn]);
        if (isTotal)
            File.Warn(reader.Line,
                $"{InputFile.Quote(reader[labelColumn])} was left out as a row of totals. If it is none, rename it.");
        return isTotal;
    }

    /// <summary>Moves to the next row, which must be as wide as the table.</summary>
    [MethodImpl(Hot.Path)]
    public bool Next(RowReader reader)
    {
        while (reader.Read())
        {
            if (Separator == RowReader.Blanks && reader[0] is "#")
                continue;
            if (reader.Count != Width)
                RequireWidth(reader);
            return true;
        }

        return false;
    }

    public GraphFieldsException HeaderError(string cause) => File.Error(FirstLine, cause);

    private static int Filled(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

    private void RequireWidth(RowReader reader)
    {
        int count = reader.Count;
        while (count > Width && reader[count - 1].IsEmpty)
            count--;
        if (count == Width)
            return;
        string wayOut = count < Width
            ? "Complete the row, or remove it."
            : "Quote any cell that holds a separator, such as a decimal comma.";
        throw reader.Error(Invariant(
            $"this row has {count} {(count == 1 ? "cell" : "cells")}, and {File.Place(FirstLine)} has {Width}. {wayOut}"));
    }

    private int UsualLength()
    {
        int[] lengths = [.. rows.Select(row => row.Length)];
        int usual = lengths[^1];
        foreach (int length in lengths)
            usual = lengths.AsSpan().Count(length) > lengths.AsSpan().Count(usual) ? length : usual;
        return usual;
    }

    // R's write.table names every column but the first.
    private bool LacksRowNameCell(int row, int usual, bool quotesRowNames)
    {
        if (rows[row].Length != usual - 1 || row + 1 == rows.Count)
            return false;
        var names = rows.Skip(row + 1).Select(cells => cells[0]).ToList();
        return names.SequenceEqual(rows[row].Take(names.Count))
            || (names.Distinct().Count() == names.Count && quotesRowNames)
            || (Separator is '\t' or RowReader.Blanks && names.Index().All(name => name.Item == Invariant($"{name.Index + 1}")));
    }

    private void DropTitle(int usual, bool quotesRowNames)
    {
        bool IsNarrow(int row) => Numbers.IsText(rows[row][0])
            && (Filled(rows[row]) == 1 ? usual > 2 || rows[row].Length < usual : rows[row].Length < usual - 1);

        // Full rows are dropped only above a row that is plainly a header.
        int start = 0, limit = Math.Min(MaxTitleRows, rows.Count - 1);
        for (int row = 1; row < limit; row++)
        {
            int known = ColumnNames.Known(rows[row]);
            if (known == 0 || rows[row].Length < usual - 1 || rows[row].SequenceEqual(rows[start]))
                continue;
            bool isSetApart = lines[row] > lines[row - 1] + 1
                || rows.Take(row).All(above => Filled(above) == 1 || above.Length < usual - 1);
            int rival = rows[start].Length < usual - 1 ? 0 : ColumnNames.Known(rows[start]);
            bool isUnderGroupNames = row == 1 && rival == 0 && !rows[0].Any(Numbers.IsNumber)
                && (ColumnNames.IsTime(rows[1][0])
                    || (ColumnNames.IsNode(rows[1][0]) && !rows[1].Any(Numbers.IsNumber) && rows[2].Any(Numbers.IsFraction)));
            if (isUnderGroupNames || (isSetApart ? known >= rival : known > Math.Max(1, rival)))
                start = row;
        }

        while (start < limit && ColumnNames.Known(rows[start]) < 2 && IsNarrow(start)
            && !LacksRowNameCell(start, usual, quotesRowNames))
            start++;
        if (start == 0)
            return;
        File.Warn(lines[start], "the table starts here. The text above it was skipped.");
        rows.RemoveRange(0, start);
        lines.RemoveRange(0, start);
    }
}
