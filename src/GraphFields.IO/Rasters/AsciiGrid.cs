using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads and writes ESRI ASCII grids: a header, and then the cells row by row from the north, on any lines.</summary>
internal static class AsciiGrid
{
    public static RasterSource Read(InputFile file, DataOptions options, CancellationToken cancellation)
    {
        RasterSource.RequireNoColumns(file, options);
        using var text = file.OpenText();
        var words = new Words(text, cancellation);
        var header = new AsciiGridHeader(file);
        while (words.Next() && AsciiGridHeader.Key(words.Current.ToString()) is null)
            continue;
        while (AsciiGridHeader.Key(words.Current.ToString()) is { } key)
        {
            long line = words.Line;
            if (!words.Next() || words.Line != line)
                throw file.Error(line, $"{key} has no value. Give it one on the same line.");
            header.Add(key, words.Current.ToString(), line);
            words.Next();
        }

        var raster = header.ToRaster();
        var values = new CellValues(
            file, new(RowReader.Blanks, []),
                options with { MissingCodes = [header.NoData.Replace(',', '.'), .. options.MissingCodes] });
        double[] cells = ReadCells(file, words, values, raster, AsciiGridHeader.Number(header.NoData));
        return new("ESRI ASCII grid", raster, RasterSource.ToReadings(cells), (output, filler, _) =>
            Write(
                output, raster,
                [.. cells.Select((value, cell) => filler.IsGap(0, cell, value) ? filler.Estimate(0, cell) : value)]));
    }

    public static void Write(TextWriter output, Raster raster, ReadOnlySpan<double> values)
    {
        var (place, cells) = (raster.Place, new CellWriter(output, RowReader.Blanks));
        void Entry(string key, double value)
        {
            cells.Text(key);
            cells.Exact(value);
            cells.EndRow();
        }

        // A code such as 0 may have become a value.
        double noData = place.NoData;
        for (double next = Georeference.UsualNoData; !double.IsFinite(noData) || Holds(values, noData); next = (10 * next) - 9)
            noData = next;
        Entry("ncols", raster.Columns);
        Entry("nrows", raster.Rows);
        Entry(place.IsCentreX ? "xllcenter" : "xllcorner", place.X);
        Entry(place.IsCentreY ? "yllcenter" : "yllcorner", place.Y);
        Entry(place.Width == place.Height ? "cellsize" : "dx", place.Width);
        if (place.Width != place.Height)
            Entry("dy", place.Height);
        Entry("NODATA_value", noData);
        for (int cell = 0; cell < values.Length; cell++)
        {
            if (double.IsFinite(values[cell]))
                cells.Rounded(values[cell]);
            else
                cells.Exact(noData);
            if ((cell + 1) % raster.Columns == 0)
                cells.EndRow();
        }

        cells.Flush();
    }

    // Most programs read a grid in single precision.
    private static bool Holds(ReadOnlySpan<double> values, double code)
    {
        foreach (double value in values)
        {
            if ((float)value == (float)code && float.IsFinite((float)value))
                return true;
        }

        return false;
    }

    [MethodImpl(Hot.Path)]
    private static double[] ReadCells(InputFile file, Words words, CellValues values, Raster raster, double noData)
    {
        // The least single-precision number is a usual code, and headers and cells round it differently.
        double slack = Math.Abs(noData) > 1e20 ? 1e-5 * Math.Abs(noData) : 0;
        var cells = new double[raster.Rows * raster.Columns];
        int count = 0;
        for (bool hasWord = !words.Current.IsEmpty; hasWord; hasWord = words.Next())
        {
            var word = words.Current;
            if (count == cells.Length)
                throw file.Error(words.Line, $"{Declared(raster)}, and there are more. Correct nrows and ncols.");
            double value = values.Read(word.Contains(',') ? word.ToString().Replace(',', '.') : word, words.Line);
            cells[count++] = Math.Abs(value - noData) <= slack ? double.NaN : value;
        }

        return count == cells.Length ? cells : throw file.Error(
            Invariant($"{Declared(raster)}, and the file ends after {count}. Correct nrows and ncols, or get the whole file."));
    }

    private static string Declared(Raster raster) =>
        Invariant($"the header declares {raster.Rows}x{raster.Columns} = {raster.Rows * raster.Columns} cells");
}
