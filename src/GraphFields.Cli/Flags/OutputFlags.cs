using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The flags that say where a result goes, and in what form.</summary>
internal sealed class OutputFlags
{
    private static readonly string[] Unwritten =
    [
        ".xlsx", ".xls", ".ods", ".parquet", ".feather", ".h5", ".npy", ".rds", ".gz", ".zip", ".shp", ".gpkg", ".kml", ".kmz",
        ".graphml", ".xml", ".tif", ".tiff", ".nc", ".png", ".jpg", ".svg", ".pdf",
    ];

    private readonly Command command;
    private readonly Option<string> path;
    private readonly Option<bool> json;
    private Option<string>? report;

    public OutputFlags(Command command, string? description = null)
    {
        this.command = command;
        path = command.Text("--out", "F", description ?? "Write to this file, not to standard output.");
        json = command.Switch("--json", "Give one JSON object in place of the table.");
    }

    /// <summary>The extensions that the command writes in a format of their own, such as <c>.asc</c>.</summary>
    public IReadOnlyList<string> Formats { get; set; } = [];

    /// <summary>Gives the command <c>--report</c>, whose file is then <see cref="Destination.Report"/>.</summary>
    public void OfferReport() =>
        report = command.Text("--report", "F.html", "Also write a map and charts, as one page that works offline.");

    /// <summary>Whether --out takes a model. Otherwise a name that ends in .json asks for --json.</summary>
    public bool SavesModel { get; set; }

    public bool WantsJson(ParseResult line) =>
        line.GetValue(json) || (!SavesModel && ExtensionOf(line.GetValue(path)) == ".json");

    public void RefuseJsonWith(ParseResult line, Option<bool> layout)
    {
        if (line.GetValue(layout) && WantsJson(line))
            throw new UsageException($"{layout.Name} writes a table and --json an object. Leave out one of the two.");
    }

    /// <summary>Refuses flags that choose another form than the GeoJSON which the file's name asks for.</summary>
    public void RefuseGeoJsonWith(ParseResult line, Option<bool> layout)
    {
        if (ExtensionOf(line.GetValue(path)) == ".geojson" && (line.GetValue(layout) || WantsJson(line)))
            throw new UsageException($"A .geojson file holds features. Leave out {(WantsJson(line) ? json : layout).Name}.");
    }

    public void RefuseGridAsJson(ParseResult line)
    {
        if (ExtensionOf(line.GetValue(path)) == RasterOutput.Extension && WantsJson(line))
            throw new UsageException("An .asc file holds a grid. Leave out --json, or name another file.");
    }

    /// <summary>Checks the destination, which a command does before any long work.</summary>
    public Destination Prepare(ParseResult line, Session session, IEnumerable<string> inputs)
    {
        string? name = line.GetValue(path) is not "-" and var given ? given : null;
        string extension = ExtensionOf(name);
        if (extension is ".html" or ".htm")
        {
            throw new UsageException(
                $"--out does not write a web page. {(report is null ? "Name another file." : $"Use --report {name}.")}");
        }

        if (extension is ".asc" or ".geojson" or ".mtx" ? !Formats.Contains(extension) : Unwritten.Contains(extension))
        {
            throw new UsageException(
                $"{command.Name} does not write {extension} files. Tables are written as CSV, and models as JSON.");
        }

        return new(session, name, inputs)
        {
            Report = report is not null && line.GetValue(report) is { } page
                ? ReportFile.Prepare(page, session, inputs, name is null ? [] : [name])
                : null,
        };
    }

    private static string ExtensionOf(string? name) => Path.GetExtension(name ?? "").ToLowerInvariant();
}

/// <summary>A file, or else standard output.</summary>
internal sealed class Destination(Session session, string? path, IEnumerable<string> inputs)
{
    private readonly OutputFile? file = path is null ? null : OutputFile.Prepare(path, inputs);

    /// <summary>The file's extension in lower case, with its dot; empty if it has none.</summary>
    public string Extension => Path.GetExtension(path ?? "").ToLowerInvariant();

    /// <summary>The file of the same name with another extension.</summary>
    public Destination Beside(string extension) => new(session, Path.ChangeExtension(path, extension), inputs);

    /// <summary>The file of <c>--report</c>; null if none is wanted.</summary>
    public ReportFile? Report { get; init; }

    public bool IsFile => file is not null;

    /// <summary>Reports progress while writing, unless it would land among the results.</summary>
    public void Status(string text) => session.Status(IsFile || Console.IsOutputRedirected ? text : null);

    public void Write(Action<TextWriter> write)
    {
        Status("Writing");
        if (file is null)
            write(session.Output);
        else
            file.Write(write, session.Cancellation);
        session.Status(null);
    }
}
