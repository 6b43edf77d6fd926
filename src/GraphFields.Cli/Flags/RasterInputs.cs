using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Cli;

/// <summary>Reads the data of a command that was given no graph.</summary>
internal static class RasterInputs
{
    public static Inputs Read(string? path, DataOptions options, Session session)
    {
        if (path is null)
            throw new UsageException("--graph is required, unless --data is a raster or --sensors gives points to join.");
        session.Status("Reading the raster");
        var data = DataFile.ReadRaster(path, options, session.Cancellation);
        return new(GraphFile.Read(Invariant($"lattice:{data.Raster!.Rows}x{data.Raster.Columns}")), data);
    }
}
