using System.IO.Compression;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>The files that make up a shapefile, from a folder or a zip archive. The index, .shx, is not needed.</summary>
/// <param name="Shapes">The .shp file.</param>
/// <param name="Table">The .dbf file, if there is one.</param>
/// <param name="Projection">The .prj file, if there is one.</param>
/// <param name="CodePage">The .cpg file, if there is one.</param>
internal sealed record ShapefileParts(byte[] Shapes, byte[]? Table, byte[]? Projection, byte[]? CodePage)
{
    /// <summary>Deflate expands nothing more than this.</summary>
    private const long MaxExpansion = 1032;

    public static ShapefileParts FromFolder(InputFile file)
    {
        byte[]? Beside(string extension) =>
            Companions.Find(file, Companions.Stem(file) + extension) is { } path ? Load(new InputFile(path)) : null;
        return new(Load(file), Beside(".dbf"), Beside(".prj"), Beside(".cpg"));
    }

    /// <summary>The archive's layer of lines, or null if it holds no shapefile.</summary>
    public static ShapefileParts? FromZip(InputFile file)
    {
        try
        {
            using var archive = new ZipArchive(file.OpenBytes());

            // macOS adds a twin of each file, whose name starts with a point.
            List<ZipArchiveEntry> layers = [.. archive.Entries.Where(entry =>
                entry.Name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase) && !entry.Name.StartsWith('.'))];
            if (layers.Count == 0)
                return null;
            var layer = layers.Count == 1 ? layers[0] : Choose(file, layers);
            byte[]? Beside(string extension) => archive.Entries.FirstOrDefault(entry =>
                entry.FullName.Equals(layer.FullName[..^4] + extension, StringComparison.OrdinalIgnoreCase)) is { } found
                ? Load(file, found)
                : null;
            return new(Load(file, layer), Beside(".dbf"), Beside(".prj"), Beside(".cpg"));
        }
        catch (Exception failure)
            when (failure is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw Damaged(file);
        }
    }

    private static ZipArchiveEntry Choose(InputFile file, List<ZipArchiveEntry> layers)
    {
        var lines = layers.FindAll(layer =>
        {
            using var stream = layer.Open();
            var header = new byte[ShapeRecords.HeaderSize];
            stream.ReadExactly(header);
            return ShapeRecords.HoldsLines(header);
        });
        if (lines.Count > 1
            && lines.FindAll(layer => layer.Name.Contains("road", StringComparison.OrdinalIgnoreCase)) is [var roads])
            lines = [roads];
        if (lines is not [var chosen])
        {
            throw file.Error(
                $"this archive must have one layer of lines, and has: {ColumnNames.List(lines.Select(layer => layer.FullName))}. "
                + "Unpack it, and name the .shp file of the roads.");
        }

        file.Warn(Invariant($"of its {layers.Count} layers, {InputFile.Quote(chosen.FullName)} was read."));
        return chosen;
    }

    private static byte[] Load(InputFile file)
    {
        using var stream = file.OpenBytes();
        return Load(file, stream, file.Length);
    }

    private static byte[] Load(InputFile file, ZipArchiveEntry entry)
    {
        if (entry.Length < 0 || entry.Length > MaxExpansion * file.Length)
            throw Damaged(file);
        using var stream = entry.Open();
        return Load(file, stream, entry.Length);
    }

    private static byte[] Load(InputFile file, Stream stream, long length)
    {
        const int BytesInMemory = 12;
        if (length > Array.MaxLength)
            throw file.Error(
                Invariant($"a part of a shapefile may have at most 2 GB, and one has {length:N0} bytes. Use less of it."));
        MemoryBudget.Require((double)BytesInMemory * length, $"{file.Name}: this shapefile", "Use a part of it.");
        var bytes = new byte[length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static GraphFieldsException Damaged(InputFile file) =>
        file.Error("this zip archive is cut short, damaged or encrypted. Unpack it, or copy it again.");
}
