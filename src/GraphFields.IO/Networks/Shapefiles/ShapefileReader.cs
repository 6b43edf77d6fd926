using System.Collections.ObjectModel;

namespace GraphFields.IO;

/// <summary>Reads a shapefile of lines.</summary>
internal static class ShapefileReader
{
    public static GraphFile Read(InputFile file, ShapefileParts parts, string? weightColumn, CancellationToken cancellation)
    {
        var shapes = ShapeRecords.Read(file, parts.Shapes, cancellation);
        var records = parts.Table is null
            ? null
            : DbaseTable.Read(file, parts.Table, Text(parts.CodePage), shapes.Count, cancellation);
        if (records is null)
            file.Warn("there is no .dbf file with it, so the roads have no ids, directions or other attributes.");
        IReadOnlyDictionary<string, string> none = ReadOnlyDictionary<string, string>.Empty;
        LineFeature[] features = [.. shapes.Index().Where(shape => records is null || records[shape.Index] is not null)
            .Select(shape => new LineFeature(shape.Item, records?[shape.Index] ?? none))];
        var layer = Text(parts.Projection) is { } projection
            ? new LineNetwork(file, "shapefile", CoordinateSystemNames.Parse(projection), "its .prj file was not understood")
            {
                SystemName = projection,
            }
            : new LineNetwork(file, "shapefile", null, "there is no .prj file with it");
        return layer.Build(features, weightColumn, cancellation);
    }

    private static string? Text(byte[]? bytes)
    {
        if (bytes is null)
            return null;
        using var reader = new StreamReader(new MemoryStream(bytes));
        return reader.ReadToEnd().Trim();
    }
}
