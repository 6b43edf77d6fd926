using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Writes estimates as ESRI ASCII grids: the means, and beside them a file for each further column.</summary>
internal sealed class RasterOutput
{
    public const string Extension = ".asc";

    private readonly Raster raster;
    private readonly Destination means;
    private readonly (Destination File, Func<Prediction, double> Value)[] others;

    private RasterOutput(Job job, EstimateColumns columns)
    {
        (raster, means) = (Require(job.Inputs), job.Destination);

        // Of the standard columns, the bounds follow from the standard deviation.
        others = [.. columns.Names.Index()
            .Where(column => column.Item == "sd" || column.Index >= EstimateColumns.Standard.Names.Count)
            .Select(column => (
                means.Beside($".{column.Item}{Extension}"), (Func<Prediction, double>)(at => columns.Value(column.Index, at))))];
    }

    /// <summary>Checks all the files before the long work; null if the result is not a grid.</summary>
    public static RasterOutput? For(Job job, EstimateColumns columns) =>
        job.Destination.Extension == Extension ? new(job, columns) : null;

    /// <summary>Writes one value for each cell.</summary>
    public static void WriteValues(TextWriter output, Inputs inputs, double[] values) => Require(inputs).Write(output, values);

    /// <summary>Checks, before any work, that a grid which is asked for can be made.</summary>
    public static void Prepare(Inputs inputs, Destination destination)
    {
        if (destination.Extension == Extension)
            Require(inputs);
    }

    /// <param name="cells">The estimates.</param>
    /// <param name="kept">Readings to write in the place of their means, with NaN in the gaps.</param>
    public void Write(IReadOnlyList<Prediction> cells, double[]? kept)
    {
        foreach (var (file, value) in others)
            file.Write(writer => raster.Write(writer, [.. cells.Select(value)]));
        means.Write(writer => raster.Write(
            writer, [.. cells.Select((cell, at) => kept is null || double.IsNaN(kept[at]) ? cell.Mean : kept[at])]));
    }

    /// <summary>The grid that the results lie on. It refuses inputs whose results do not make one grid.</summary>
    private static Raster Require(Inputs inputs)
    {
        var raster = inputs.Data?.Raster ?? Raster.From(inputs.Graph) ?? throw new UsageException(
            "An .asc file holds a grid, and this graph is none. Write CSV, or use a raster, lattice:RxC or torus:RxC.");
        return inputs.Data?.Readings.RowCount is > 1 and int rows
            ? throw new UsageException($"An .asc file holds one grid, and the data have {rows} times or replicates. Write CSV.")
            : raster;
    }
}
