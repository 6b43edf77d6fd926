using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Reads the data of a command that was given no graph.</summary>
internal static class RasterInputs
{
    public static Inputs Read(string? path, DataOptions options, Session session) =>
        throw new UsageException("--graph is required.");
}
