using System.Globalization;
using System.Runtime.CompilerServices;

namespace GraphFields.IO;

internal enum CellKind
{
    Number,
    Gap,
    Text,

    /// <summary>Such as 1,234, where nothing tells a decimal mark from a thousands mark.</summary>
    Ambiguous,
}

/// <summary>Reads numbers as one file spells them, whatever the machine's locale.</summary>
internal sealed class NumberReader
{
    public const string Doubt = "could have a decimal mark or a thousands mark.";

    private readonly DecimalMark given;
    private readonly bool hasDecimalPoints;
    private readonly bool hasDecimalCommas;
    private readonly bool hasSemicolons;
    private readonly bool pointsMayGroup;

    /// <param name="separator">The file's separator: semicolons go with decimal commas.</param>
    /// <param name="sample">Some of its rows, whose unambiguous numbers show its decimal mark.</param>
    /// <param name="given">The mark, if the user has said which it is.</param>
    public NumberReader(char separator, IEnumerable<string[]> sample, DecimalMark given = DecimalMark.Automatic)
    {
        this.given = given;
        if (given != DecimalMark.Automatic)
        {
            hasDecimalCommas = pointsMayGroup = given == DecimalMark.Comma;
            return;
        }

        hasSemicolons = separator == ';';
        const int MaxColumns = 200;
        bool[] hasWhole = new bool[MaxColumns], hasPoint = new bool[MaxColumns];
        bool isFirstRow = true, isMixed = false;
        foreach (string[] row in sample)
        {
            for (int column = 0; column < Math.Min(row.Length, MaxColumns); column++)
            {
                string cell = row[column];
                int mark = cell.AsSpan().LastIndexOfAny('.', ',');
                if (hasSemicolons && !isFirstRow)
                {
                    hasWhole[column] |= cell.Length is > 0 and <= 3 && !cell.AsSpan().ContainsAnyExceptInRange('0', '9');
                    hasPoint[column] |= mark >= 0 && cell[mark] == '.' && CouldBeThousands(cell);
                    isMixed |= hasWhole[column] && hasPoint[column];
                }

                if (mark < 0 || CouldBeThousands(cell) || !TryParse(cell, cell[mark], out _))
                    continue;
                hasDecimalPoints |= cell[mark] == '.';
                hasDecimalCommas |= cell[mark] == ',';
            }

            isFirstRow = false;
        }

        // Counts such as 987 and 1.204 in one column, with semicolons and no other sign of a decimal point.
        pointsMayGroup = UsesDecimalComma || (isMixed && !hasDecimalPoints);
    }

    /// <summary>10⁰ to 10²², all exact.</summary>
    public static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
            1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    public bool UsesDecimalComma => hasDecimalCommas && !hasDecimalPoints;

    /// <summary>Why a cell of this kind cannot be used as a number, as the end of a sentence about it.</summary>
    public static string Fault(CellKind kind) => kind == CellKind.Ambiguous
        ? $"{Doubt} Write numbers with a decimal point and no thousands marks."
        : "is not a number.";

    public bool IsNumber(string cell) => Read(cell, out _) is CellKind.Number or CellKind.Ambiguous;

    public bool IsText(string cell) => Read(cell, out _) == CellKind.Text;

    public bool IsFraction(string cell) => Read(cell, out double value) == CellKind.Number && value != Math.Round(value);

    /// <summary>Reads a cell. The value may be infinite, and is NaN unless the cell is a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellKind Read(ReadOnlySpan<char> cell, out double value) =>
        !pointsMayGroup && TryPlainDecimal(cell, out value) ? CellKind.Number : ReadUnusual(cell, out value);

    private CellKind ReadUnusual(ReadOnlySpan<char> cell, out double value)
    {
        if (!pointsMayGroup && TryInvariant(cell, out value))
            return CellKind.Number;
        value = double.NaN;
        if (IsGap(cell))
            return CellKind.Gap;

        int last = cell.LastIndexOfAny('.', ',');
        char mark = last < 0 ? '.' : cell[last];
        if (given != DecimalMark.Automatic)
        {
            mark = given == DecimalMark.Comma ? ',' : '.';
        }
        else if (last >= 0 && cell.Count(mark) > 1)
        {
            mark = mark == '.' ? ',' : '.';
        }
        else if (CouldBeThousands(cell))
        {
            if (mark == '.' ? pointsMayGroup : !hasDecimalCommas && hasSemicolons == hasDecimalPoints)
                return CellKind.Ambiguous;
            if (mark == ',' && hasDecimalPoints && !hasDecimalCommas)
                mark = '.';
        }

        return TryParse(cell, mark, out value) ? CellKind.Number : CellKind.Text;
    }

    /// <summary>
    /// Whether a cell is empty, a word for a missing value, or a spreadsheet's error, which has no value either.
    /// </summary>
    public static bool IsGap(ReadOnlySpan<char> cell) => cell.IsEmpty
        || (cell.Length <= 4 && cell.ToString().ToUpperInvariant()
            is "NA" or "NAN" or "-NAN" or "NULL" or "N/A" or "#N/A" or "<NA>" or "NONE")
        || cell is "#DIV/0!" or "#VALUE!" or "#NUM!" or "#REF!" or "#NAME?" or "#NULL!" or "#NV";

    // Several times faster than the general parser, and rounds as it does.
    [MethodImpl(Hot.Path)]
    private static bool TryPlainDecimal(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        long digits = 0;
        int count = 0, point = -1;
        for (int i = cell is ['-', ..] ? 1 : 0; i < cell.Length; i++)
        {
            if (char.IsAsciiDigit(cell[i]) && digits < 100_000_000_000_000_000)
                (digits, count) = ((10 * digits) + (cell[i] - '0'), count + 1);
            else if (cell[i] == '.' && point < 0)
                point = count;
            else
                return false;
        }

        int decimals = point < 0 ? 0 : count - point;
        if (count == 0 || decimals >= PowersOfTen.Length)
            return false;
        double power = PowersOfTen[decimals], rounded = digits, quotient = rounded / power;

        // Where the digits are an exact double, the division rounds correctly. Otherwise the remainder corrects it, unless the
        // result is too near a tie to tell.
        if (digits != (long)rounded)
        {
            double correction = (Math.FusedMultiplyAdd(-quotient, power, rounded) + (digits - (long)rounded)) / power;
            if (quotient + (correction * (1 - 1e-9)) != quotient + (correction * (1 + 1e-9)))
                return false;
            quotient += correction;
        }

        value = cell[0] == '-' ? -quotient : quotient;
        return true;
    }

    private static bool TryInvariant(ReadOnlySpan<char> cell, out double value) =>
        double.TryParse(cell, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value) && !double.IsNaN(value);

    private static bool CouldBeThousands(ReadOnlySpan<char> cell) =>
        cell.TrimStart(
            "+-\u2212") is [>= '1' and <= '9', ..] and [.. { Length: <= 3 } whole, '.' or ',', _, _,
                _] and [.., var a, var b, var c]
        && !whole.ContainsAnyExceptInRange('0', '9') && char.IsAsciiDigit(a) && char.IsAsciiDigit(b) && char.IsAsciiDigit(c);

    private static bool TryParse(ReadOnlySpan<char> cell, char mark, out double value)
    {
        value = double.NaN;
        if (cell.Length > 64)
            return false;
        Span<char> plain = stackalloc char[cell.Length];
        int length = 0, end = cell.IndexOf(mark) is >= 0 and int at ? at : cell.Length;
        for (int i = 0; i < cell.Length; i++)
        {
            if (cell[i] == mark || cell[i] is not ('.' or ',' or '\'' or ' ' or '\u00a0' or '\u202f'))
                plain[length++] = cell[i] == mark ? '.' : cell[i] == '\u2212' ? '-' : cell[i];
            else if (i == 0 || i > end || (end - i) % 4 != 0 || !char.IsAsciiDigit(cell[i - 1]))
                return false;
        }

        if (plain[..length].TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
            value = plain[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        else if (TryInvariant(plain[..length], out double parsed))
            value = parsed;
        return !double.IsNaN(value);
    }
}
