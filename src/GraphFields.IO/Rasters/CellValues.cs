using System.Runtime.CompilerServices;

namespace GraphFields.IO;

/// <summary>Reads a raster's cells as numbers or gaps.</summary>
internal sealed class CellValues(InputFile file, NumberReader numbers, DataOptions options)
{
    private readonly string[] words = [.. options.MissingCodes.Select(code => code.Trim())];

    private readonly double[] codes = [.. options.MissingCodes.Select(
        code => new NumberReader(',', []).Read(code.Trim(), out double number) == CellKind.Number ? number : double.NaN)];

    /// <summary>Whether a cell is a number or marks a gap.</summary>
    public bool Accepts(string cell) => !numbers.IsText(cell) || words.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>The cell's value, which is NaN for a gap. In a covariate, 0 is always a value.</summary>
    [MethodImpl(Hot.Path)]
    public double Read(ReadOnlySpan<char> cell, long line, bool isCovariate = false)
    {
        var kind = numbers.Read(cell, out double value);
        for (int i = 0; i < codes.Length && !(isCovariate && value == 0); i++)
        {
            if (value == codes[i] || cell.Equals(words[i], StringComparison.OrdinalIgnoreCase))
                return double.NaN;
        }

        return kind == CellKind.Gap || Math.Abs(value) <= ReadingsBuilder.MaxMagnitude ? value : throw Bad(cell, kind, line);
    }

    private GraphFieldsException Bad(ReadOnlySpan<char> cell, CellKind kind, long line) => file.Error(
        line,
        $"{InputFile.Quote(cell)} {(kind == CellKind.Number ? "is too large for a reading." : NumberReader.Fault(kind))}"
        + (kind == CellKind.Ambiguous ? "" : " Correct it, or if it marks a gap, pass it to --missing."));
}
