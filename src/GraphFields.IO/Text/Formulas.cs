using System.Buffers;

namespace GraphFields.IO;

/// <summary>
/// Keeps text from running as a formula in a spreadsheet. Such a cell is written after an apostrophe, and read without it.
/// </summary>
internal static class Formulas
{
    public const char Guard = '\'';

    /// <summary>What starts a formula, with the full-width forms that East Asian spreadsheets take for them.</summary>
    private static readonly SearchValues<char> Signs = SearchValues.Create("=+-@\uff1d\uff0b\uff0d\uff20");

    private static readonly NumberReader Numbers = new(';', []);

    /// <summary>
    /// Whether a cell needs a guard. One that seems to have a guard gets another, so that it reads back the same.
    /// </summary>
    public static bool NeedsGuard(ReadOnlySpan<char> cell) =>
        cell.TrimStart(Guard).TrimStart() is [var first, _, ..] text && Signs.Contains(first) && !IsSignedNumber(text);

    public static ReadOnlySpan<char> Unguarded(ReadOnlySpan<char> cell) =>
        cell is [Guard, ..] && NeedsGuard(cell) ? cell[1..] : cell;

    /// <summary>Whether a spreadsheet that splits at another separator would find a formula inside the cell.</summary>
    public static bool HidesOne(ReadOnlySpan<char> cell) =>
        cell.IndexOfAny(',', ';', '\t') is >= 0 and int at && cell[at..].ContainsAny(Signs) && !IsSignedNumber(cell);

    private static bool IsSignedNumber(ReadOnlySpan<char> cell) =>
        cell is ['-' or '+', (>= '0' and <= '9') or '.' or ',', ..] && Numbers.Read(cell, out _) != CellKind.Text;
}
