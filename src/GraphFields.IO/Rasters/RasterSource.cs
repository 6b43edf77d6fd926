using System.Runtime.CompilerServices;

namespace GraphFields.IO;

/// <summary>What a raster file holds, whatever its format.</summary>
/// <param name="Format">The format's name.</param>
/// <param name="Raster">The grid.</param>
/// <param name="Readings">A row for each replicate.</param>
/// <param name="WriteFilled">Writes the file's layout again, with an estimate for a replicate and a cell in each gap.</param>
internal sealed record RasterSource(
    string Format, Raster Raster, Readings Readings, Action<TextWriter, GapFiller, CancellationToken> WriteFilled)
{
    public Covariates Covariates { get; init; } = Covariates.None;

    public ReadingSizes? Sizes { get; init; }

    public IReadOnlyList<string>? Replicates { get; init; }

    public string? ValueColumn { get; init; }

    /// <summary>Reads a raster; null if the file is another kind of table.</summary>
    /// <param name="file">The file.</param>
    /// <param name="table">The same as a table, which an ESRI grid is not.</param>
    /// <param name="expected">The shape of the graph, if one was given.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static RasterSource? Read(
        InputFile file, Lazy<TextTable> table, Raster? expected, DataOptions options, CancellationToken cancellation)
    {
        var source = AsciiGridHeader.Begins(file) ? AsciiGrid.Read(file, options, cancellation)
            : options.NodeColumn is not null ? null
            : CellColumns.Recognise(table.Value, options, hasGraph: expected is not null) is { } columns
                ? new CellTable(table.Value, columns, options).Read(expected, cancellation)
                : RasterMatrix.Recognise(table.Value, options)?.Read(expected, cancellation);
        if (source is null)
            return null;
        var (rows, width) = (source.Raster.Rows, source.Raster.Columns);
        if (expected is not null && (rows, width) != (expected.Rows, expected.Columns))
        {
            throw file.Error(
                FormattableString.
                    Invariant($"this raster is {rows}x{width}, and the graph is {expected.Rows}x{expected.Columns}. ")
                + "Correct --graph, or leave it out: a raster implies its lattice.");
        }

        if (source.Readings.Count == 0)
            throw file.Error("every cell is a gap, so there is nothing to work from.");
        if (ReadingDoubts.GapCodes(source.Readings) is { } doubt)
            file.Warn(doubt);
        return source;
    }

    /// <summary>Refuses the options that name a column, for a format that has none.</summary>
    public static void RequireNoColumns(InputFile file, DataOptions options)
    {
        string?[] asked = [options.ValueColumn, options.NodeColumn, SizeColumn.Of(options)?.Name, .. options.Covariates];
        if (Array.Find(asked, name => name is not null) is { } name)
        {
            throw file.Error(
                $"a grid of numbers has no column {InputFile.Quote(name)}. Leave it out, or give a row,col,value table.");
        }
    }

    /// <summary>The readings among a value for each cell, in which NaN is a gap.</summary>
    [MethodImpl(Hot.Path)]
    public static Readings ToReadings(ReadOnlySpan<double> cells)
    {
        int count = 0;
        foreach (double value in cells)
            count += double.IsNaN(value) ? 0 : 1;
        var (vertices, values) = (new int[count], new double[count]);
        for (int cell = 0, next = 0; next < count; cell++)
        {
            if (!double.IsNaN(cells[cell]))
                (vertices[next], values[next++]) = (cell, cells[cell]);
        }

        return new(cells.Length, [0, count], vertices, values);
    }
}
