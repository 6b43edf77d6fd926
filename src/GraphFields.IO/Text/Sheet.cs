using System.Globalization;
using System.Text;

namespace GraphFields.IO;

/// <summary>A worksheet's cells as text, each row from its first filled cell to its last.</summary>
internal sealed class Sheet(string name)
{
    private readonly List<Row> rows = [];

    public string Name => name;

    public bool IsEmpty => rows.TrueForAll(row => row.Span == 0);

    /// <summary>Whether two rows have several cells, as notes and a cover page do not.</summary>
    public bool IsTable => rows.Where(row => row.Span > 1).Skip(1).Any();

    /// <param name="cells">The row's cells, from the sheet's first column.</param>
    public void Add(string[] cells)
    {
        int first = Array.FindIndex(cells, cell => cell.Length > 0);
        if (first < 0)
        {
            rows.Add(new(0, 0, ""));
            return;
        }

        string[] filled = cells[first..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
        rows.Add(new(first, filled.Length, string.Join(',', filled.Select(Quoted))));
    }

    /// <summary>The sheet as CSV, without its empty columns at either side.</summary>
    public byte[] ToUtf8()
    {
        // Lone words above the table are its title. They may stand in any column, and must not look like one of its rows.
        int top = IsTable
            ? rows.FindIndex(row =>
                row.Span > 1 || (row.Span == 1 && double.TryParse(row.Text, CultureInfo.InvariantCulture, out _)))
            : 0;
        var table = rows.Skip(top).Where(row => row.Span > 0).DefaultIfEmpty().ToList();
        int left = table.Min(row => row.First), right = table.Max(row => row.First + row.Span);

        // But one word right above the second of two columns, whose next cell is a number, is their header.
        if (top > 0 && right - left == 2 && rows[top - 1] is { Span: 1 } header && header.First == left + 1
            && char.IsAsciiDigit(rows[top].Text[^1]))
            top--;

        using var bytes = new MemoryStream();
        using (var text = new StreamWriter(bytes, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)))
        {
            foreach (var (i, row) in rows.Index())
            {
                text.Write(i < top ? row.Text
                    : row.Span == 0 ? Commas(right - left - 1)
                    : Commas(row.First - left) + row.Text + Commas(right - row.First - row.Span));
                text.Write('\n');
            }
        }

        return bytes.ToArray();
    }

    private static string Commas(int count) => new(',', Math.Max(count, 0));

    private static string Quoted(string cell) => cell.AsSpan().ContainsAny(",\"\r\n")
        ? $"\"{cell.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : cell;

    private readonly record struct Row(int First, int Span, string Text);
}
