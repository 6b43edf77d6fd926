namespace GraphFields.Cli;

/// <summary>Writes estimates as ESRI ASCII grids.</summary>
internal static class RasterOutput
{
    public static void Write(Inputs inputs, Destination destination, IEnumerable<IReadOnlyList<Prediction>> predictions) =>
        throw new UsageException("Writing .asc files is not supported in this version.");
}
