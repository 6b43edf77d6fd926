using System.Runtime.CompilerServices;

namespace GraphFields.IO;

/// <summary>Reads a raster's cells as numbers or gaps.</summary>
internal sealed class CellValues(InputFile file, NumberReader numbers, DataOptions options)
{
    private readonly MissingCodes missing = new(options.MissingCodes);

    /// <summary>Whether a cell is a number or marks a gap.</summary>
    public bool Accepts(string cell) => !numbers.IsText(cell) || missing.Mark(cell, double.NaN);

    /// <summary>The cell's value, which is NaN for a gap.</summary>
    [MethodImpl(Hot.Path)]
    public double Read(ReadOnlySpan<char> cell, long line)
    {
        var kind = numbers.Read(cell, out double value);
        if (!missing.IsEmpty && missing.Mark(cell, value))
            return double.NaN;
        return kind == CellKind.Gap || Math.Abs(value) <= ReadingsBuilder.MaxMagnitude ? value : throw Bad(cell, kind, line);
    }

    private GraphFieldsException Bad(ReadOnlySpan<char> cell, CellKind kind, long line) => file.Error(
        line,
        $"{InputFile.Quote(cell)} {(kind == CellKind.Number ? "is too large for a reading." : NumberReader.Fault(kind))}"
        + (kind == CellKind.Ambiguous ? "" : " Correct it, or if it marks a gap, pass it to --missing."));
}
