namespace GraphFields.IO;

/// <summary>Recognises the formats of maps. It names no library's type, so none is loaded until its format is met.</summary>
internal static class NetworkFormats
{
    /// <summary>The network, or null if the file is in none of these formats.</summary>
    public static GraphFile? Read(InputFile file, string? weightColumn, CancellationToken cancellation)
    {
        Span<byte> head = stackalloc byte[16];
        head = head[..file.ReadAt(0, head)];
        if (file.Extension is ".dbf" or ".shx" or ".prj" or ".cpg")
            throw file.Error($"this is a part of a shapefile. Name its main file, {Companions.Stem(file)}.shp.");
        if (head is [0, 0, 0x27, 0x0a, ..])
            return ShapefileReader.Read(file, ShapefileParts.FromFolder(file), weightColumn, cancellation);
        if (head.StartsWith("PK\u0003\u0004"u8) && ShapefileParts.FromZip(file) is { } parts)
            return ShapefileReader.Read(file, parts, weightColumn, cancellation);
        return null;
    }
}
