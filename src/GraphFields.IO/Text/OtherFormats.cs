namespace GraphFields.IO;

/// <summary>Recognises the formats that are not read, so that none is mistaken for a table.</summary>
internal static class OtherFormats
{
    /// <param name="file">The file.</param>
    /// <param name="wayOut">A sentence that says what is read instead.</param>
    public static void Refuse(InputFile file, string wayOut)
    {
        if ((ByExtension(file.Extension) ?? ByContent(file.Start.TrimStart())) is { } format)
            throw file.Error($"{format} are not supported. {wayOut}");
    }

    private static string? ByExtension(string extension) => extension switch
    {
        ".asc" or ".tif" or ".tiff" or ".grd" or ".nc" => "rasters",
        ".osm" or ".pbf" => "OpenStreetMap files",
        ".geojson" => "GeoJSON files",
        ".shp" or ".dbf" or ".shx" => "shapefiles",
        ".gpkg" => "GeoPackages",
        ".tntp" => "readings in TNTP files",
        ".xlsx" or ".xlsm" or ".xls" or ".ods" => "spreadsheet workbooks",
        ".graphml" or ".gml" or ".gexf" or ".dot" => $"{extension[1..].ToUpperInvariant()} files",
        ".mtx" => "Matrix Market files",
        ".gr" => "DIMACS files",
        ".gwt" or ".kwt" => "GWT files",
        ".zip" or ".bz2" or ".xz" or ".7z" => "compressed files",
        _ => null,
    };

    private static string? ByContent(string start)
    {
        bool Begins(string text) => start.StartsWith(text, StringComparison.OrdinalIgnoreCase);
        bool HasLine(string text) => Begins(text) || start.Contains('\n' + text, StringComparison.OrdinalIgnoreCase);

        if (Begins("PK\u0003\u0004") || Begins("\u001f\ufffd"))
            return "compressed files and workbooks";
        if (start.Count(letter => letter < '\t' || letter is > '\r' and < ' ' and not '\u001b') > 2 + (start.Length / 20))
            return "binary files";
        if (Begins("ncols") && HasLine("nrows"))
            return "rasters";
        if (Begins("%%MatrixMarket"))
            return "Matrix Market files";
        if (Begins("<NUMBER OF"))
            return "readings in TNTP files";
        if (Begins("<?xml") || Begins("<!") || Begins("<osm") || Begins("<graphml") || Begins("<html"))
            return "XML and HTML files";
        if (HasLine("p sp ") || HasLine("p edge "))
            return "DIMACS files";
        if (Begins("*Vertices"))
            return "Pajek files";

        // An id may be a GUID in braces, so a bracket alone does not mean JSON.
        return start is ['{' or '[', ..] && start.AsSpan(1).TrimStart() is ['"' or '{' or '[' or ']' or '}', ..]
            ? "JSON files"
            : null;
    }
}
