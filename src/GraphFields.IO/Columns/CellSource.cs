namespace GraphFields.IO;

/// <summary>Where the cells of a column beside the readings come from, and how they are read and named.</summary>
/// <param name="File">The file.</param>
/// <param name="Numbers">How it spells numbers.</param>
/// <param name="Missing">What marks a gap.</param>
/// <param name="Vertices">What the vertices are called.</param>
internal sealed record CellSource(InputFile File, NumberReader Numbers, MissingCodes Missing, VertexNames Vertices)
{
    /// <summary>The error for a cell that is no usable number.</summary>
    public GraphFieldsException BadNumber(ReadOnlySpan<char> cell, CellKind kind, string column, long line, string more = "") =>
        File.Error(line, $"{InputFile.Quote(cell)} in column {InputFile.Quote(column)} {Fault(kind)}{more}");

    /// <summary>Why a cell is no usable number, and the way out, as the end of a sentence about it.</summary>
    public static string Fault(CellKind kind) => kind == CellKind.Ambiguous
        ? $"{NumberReader.Doubt} Say which with --decimal point or --decimal comma."
        : (kind == CellKind.Number ? "is infinite, or larger than 1e60." : NumberReader.Fault(kind))
            + " Correct it, or if it marks a gap, pass it to --missing.";
}
