using System.Globalization;
using System.Runtime.CompilerServices;

namespace GraphFields.IO;

/// <summary>Writes delimited rows quickly, and the same way in every locale. Call <see cref="Flush"/> at the end.</summary>
internal sealed class CellWriter(TextWriter output, char separator = ',', bool decimalComma = false)
{
    private const int Digits = 12;
    private const int LongestNumber = 32;

    private readonly char[] buffer = new char[1 << 15];
    private int length;
    private bool isInRow;

    /// <summary>Text, which no spreadsheet will run as a formula.</summary>
    public void Text(ReadOnlySpan<char> cell)
    {
        if (cell is [not (>= '0' and <= '9'), ..] && Formulas.NeedsGuard(cell))
            cell = string.Concat([Formulas.Guard], cell);
        Begin(cell.Length);
        bool needsQuotes = cell.Contains(separator) || cell.ContainsAny('"', '\n', '\r')
            || (cell.IsEmpty && separator == RowReader.Blanks) || Formulas.HidesOne(cell);
        if (needsQuotes || cell.Length > buffer.Length - length)
        {
            Flush();
            output.Write(needsQuotes ? $"\"{cell.ToString().Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);
            return;
        }

        cell.CopyTo(buffer.AsSpan(length));
        length += cell.Length;
    }

    public void Texts(params ReadOnlySpan<string> cells)
    {
        foreach (string cell in cells)
            Text(cell);
    }

    public void Id(VertexIndex<string> ids, int vertex)
    {
        if (ids is NumberedIds)
            Exact(vertex);
        else
            Text(ids[vertex]);
    }

    /// <summary>
    /// A number to 12 significant digits, which is several times faster than finding its shortest exact form. From a million
    /// it is exact, since data on a large offset vary only in their last digits.
    /// </summary>
    public void Rounded(double value) => Number(value, exact: Math.Abs(value) >= 1e6);

    /// <summary>A number that reads back as the same double.</summary>
    public void Exact(double value) => Number(value, exact: true);

    public void EndRow()
    {
        if (length == buffer.Length)
            Flush();
        buffer[length++] = '\n';
        isInRow = false;
    }

    public void Flush()
    {
        output.Write(buffer, 0, length);
        length = 0;
    }

    private void Begin(int room)
    {
        if (buffer.Length - length <= room)
            Flush();
        if (isInRow)
            buffer[length++] = separator;
        isInRow = true;
    }

    // NaN is a gap, and so an empty cell.
    [MethodImpl(Hot.Path)]
    private void Number(double value, bool exact)
    {
        Begin(LongestNumber);
        if (double.IsNaN(value))
            return;
        var free = buffer.AsSpan(length);
        if (!TryPlain(value, exact, free, out int written))
            (value + 0.0).TryFormat(free, out written, exact ? "R" : "G12", CultureInfo.InvariantCulture);
        if (decimalComma && separator != ',')
            free[..written].Replace('.', ',');
        length += written;
    }

    [MethodImpl(Hot.Path)]
    private static bool TryPlain(double value, bool exact, Span<char> text, out int written)
    {
        written = 0;
        double size = Math.Abs(value);
        if (size is < 1e-4 or >= 1e11)
            return false;
        var powers = NumberReader.PowersOfTen;
        int decimals = Digits - 1;
        while (size * powers[decimals] >= powers[Digits])
            decimals--;
        while (size * powers[decimals] < powers[Digits - 1] && size < 1)
            decimals++;
        ulong digits = (ulong)((size * powers[decimals]) + 0.5);
        if (exact && digits / powers[decimals] != size)
            return false;

        for (; decimals > 0 && digits % 10 == 0; decimals--)
            digits /= 10;

        // The digits come out last first.
        for (int place = 0; digits > 0 || place <= decimals; place++)
        {
            if (place == decimals && place > 0)
                text[written++] = '.';
            (digits, ulong digit) = Math.DivRem(digits, 10);
            text[written++] = (char)('0' + digit);
        }

        if (value < 0)
            text[written++] = '-';
        text[..written].Reverse();
        return true;
    }
}
