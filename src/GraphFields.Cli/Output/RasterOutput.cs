using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Writes estimates as ESRI ASCII grids.</summary>
internal static class RasterOutput
{
    public const string Extension = ".asc";

    private const string SpreadExtension = ".sd.asc";

    /// <summary>The grid that the results lie on. It refuses inputs whose results do not make one grid.</summary>
    public static Raster Require(Inputs inputs)
    {
        var raster = inputs.Data?.Raster ?? Raster.From(inputs.Graph) ?? throw new UsageException(
            "An .asc file holds a grid, and this graph is none. Write CSV, or use a raster, lattice:RxC or torus:RxC.");
        return inputs.Data?.Readings.RowCount is > 1 and int rows
            ? throw new UsageException($"An .asc file holds one grid, and the data have {rows} times or replicates. Write CSV.")
            : raster;
    }

    /// <summary>Checks, before any work, all that <see cref="Write"/> needs.</summary>
    public static void Prepare(Inputs inputs, Destination destination, bool hasSpread)
    {
        if (destination.Extension != Extension)
            return;
        Require(inputs);
        if (hasSpread)
            destination.Beside(SpreadExtension);
    }

    /// <summary>Writes the means, or those only in the gaps, and beside them the standard deviations of new readings.</summary>
    public static void Write(
        Inputs inputs, Destination destination, IEnumerable<IReadOnlyList<Prediction>> predictions, bool keepsReadings)
    {
        var (raster, cells) = (Require(inputs), predictions.Single());
        destination.Beside(SpreadExtension)
            .Write(writer => raster.Write(writer, [.. cells.Select(cell => cell.StandardDeviation)]));
        double[]? read = keepsReadings ? inputs.Data!.Observed(0) : null;
        destination.Write(writer => raster.Write(
            writer, [.. cells.Select((cell, at) => read is null || double.IsNaN(read[at]) ? cell.Mean : read[at])]));
    }
}
