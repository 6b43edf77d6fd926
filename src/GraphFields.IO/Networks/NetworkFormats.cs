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
        if (head is [0, 0, _, _, .. var rest] && rest.StartsWith("\n\tOSM"u8))
            return OsmPbf.Read(file, weightColumn, cancellation);

        var start = file.Start.AsSpan().TrimStart().TrimStart('\u001e');
        if (start is ['<', ..] && (HasElement(start, "osm") || file.Extension == ".osm"))
            return OsmXml.Read(file, weightColumn, cancellation);
        if (start is ['<', ..] && (HasElement(start, "graphml") || file.Extension == ".graphml"))
            return GraphMlReader.Read(file, weightColumn, cancellation);
        if (file.Extension == ".geojson" || (IsJson(start) && HasGeoJsonWord(file.Start)))
            return GeoJsonReader.Read(file, weightColumn, cancellation);
        return Expected(file.Extension) is { } format
            ? throw file.Error($"this does not start as {format} does. It may be cut short, or have the wrong extension.")
            : null;
    }

    private static bool HasElement(ReadOnlySpan<char> start, string name) =>
        start.Contains('<' + name, StringComparison.Ordinal) || start.Contains($":{name} ", StringComparison.Ordinal);

    // An id may be a GUID in braces, so a bracket alone does not mean JSON.
    private static bool IsJson(ReadOnlySpan<char> start) =>
        start is ['{' or '[', .. var rest] && rest.TrimStart() is ['"' or '{' or '/', ..];

    private static bool HasGeoJsonWord(string start) => Array.Exists(
        ["\"Feature", "\"features\"", "LineString\"", "\"coordinates\""], word => start.Contains(word, StringComparison.Ordinal));

    private static string? Expected(string extension) => extension switch
    {
        ".shp" => "a shapefile",
        ".osm" or ".pbf" => "an OpenStreetMap file",
        ".graphml" => "a GraphML file",
        _ => null,
    };
}
