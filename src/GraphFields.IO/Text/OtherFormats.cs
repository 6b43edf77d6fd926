namespace GraphFields.IO;

/// <summary>Recognises the files that are not tables, so that none is mistaken for one, and says where each belongs.</summary>
internal static class OtherFormats
{
    private const string Raster = "this is a raster: give it as --data, without --graph.";

    /// <param name="file">A file that is about to be read as a table.</param>
    /// <param name="wayOut">A sentence that says what is read here.</param>
    public static void Refuse(InputFile file, string wayOut)
    {
        if (!Workbook.Recognises(file) && (ByExtension(file.Extension) ?? ByContent(file.Start.TrimStart())) is { } cause)
            throw file.Error($"{cause} {wayOut}");
    }

    /// <summary>The sentence for a network that was given as something else.</summary>
    public static string Network(string format) => $"this is a network ({format}): give it as --graph.";

    private static string Unread(string formats) => $"{formats} are not supported.";

    // Tables are often saved as .xls or .asc, so those names are left to the content.
    private static string? ByExtension(string extension) => extension switch
    {
        ".osm" or ".pbf" => Network("OpenStreetMap"),
        ".geojson" => Network("GeoJSON"),
        ".shp" => Network("a shapefile"),
        ".graphml" => Network("GraphML"),
        ".mtx" => Network("Matrix Market"),
        ".gr" => Network("DIMACS"),
        ".gwt" or ".kwt" => Network("GWT"),
        ".dbf" or ".shx" or ".prj" => "this is a part of a shapefile: give its .shp as --graph.",
        ".tif" or ".tiff" or ".grd" or ".nc" => "of rasters, only text is read: convert this one to an Esri ASCII grid (.asc).",
        ".gpkg" => Unread("GeoPackages"),
        ".ods" or ".xlsb" or ".numbers" => $"of workbooks, only xlsx and xls are read, and not {extension[1..]}.",
        ".parquet" or ".feather" or ".h5" or ".npy" or ".npz" or ".pkl" or ".rds" or ".gml" or ".gexf" or ".dot" =>
            Unread($"{extension} files"),
        ".zip" or ".bz2" or ".xz" or ".7z" or ".zst" or ".tar" or ".tgz" => "of archives, only gzip is read: unpack this one.",
        _ => null,
    };

    private static string? ByContent(string start)
    {
        bool Begins(string text) => start.StartsWith(text, StringComparison.OrdinalIgnoreCase);
        bool Has(string text) => start.Contains(text, StringComparison.OrdinalIgnoreCase);
        bool HasLine(string text) => Begins(text) || Has('\n' + text);

        if (Begins("PK\u0003\u0004"))
            return "this zip archive is no whole xlsx workbook: unpack it, or save it again.";
        if (start.Count(letter => letter < '\t' || letter is > '\r' and < ' ' and not '\u001b') > 2 + (start.Length / 20))
            return Has("OSMHeader") ? Network("OpenStreetMap") : Unread("binary files");
        if (HasLine("ncols") && HasLine("nrows"))
            return Raster;
        if (Begins("%%MatrixMarket"))
            return Network("Matrix Market");
        if (Begins("<NUMBER OF"))
            return "this is a TNTP file: give a network as --graph, its nodes as --nodes, and its flows as --data.";
        if (Begins("<?xml") || Begins("<!") || Begins("<osm") || Begins("<graphml") || Begins("<html") || Begins("<table"))
            return Has("<osm") ? Network("OpenStreetMap") : Has("<graphml") ? Network("GraphML") : Unread("XML and HTML files");
        if (HasLine("p sp ") || HasLine("p edge "))
            return Network("DIMACS");
        if (Begins("*Vertices"))
            return Unread("Pajek files");

        // An id may be a GUID in braces, so a bracket alone does not mean JSON.
        if (start is not ['{' or '[', ..] || start.AsSpan(1).TrimStart() is not ['"' or '{' or '[' or ']' or '}', ..])
            return null;
        return Has("\"graphfields-model\"") ? "this is a saved model: give it as --model."
            : Has("\"FeatureCollection\"") ? Network("GeoJSON") : "JSON files are not supported, except GeoJSON.";
    }
}
