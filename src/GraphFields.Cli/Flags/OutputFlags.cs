using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The flags that say where a result goes, and in what form.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string> path;
    private readonly Option<bool> json;

    public OutputFlags(Command command, string? description = null)
    {
        path = command.Text("--out", "F", description ?? "Write to this file, not to standard output.");
        json = command.Switch("--json", "Give one JSON object in place of the table.");
        command.Unsupported("--report");
    }

    /// <summary>The extensions that the command writes in a format of their own, such as <c>.asc</c>.</summary>
    public IReadOnlyList<string> Formats { get; set; } = [];

    public bool WantsJson(ParseResult line) => line.GetValue(json);

    public void RefuseJsonWith(ParseResult line, Option<bool> layout)
    {
        if (line.GetValue(layout) && WantsJson(line))
            throw new UsageException($"{layout.Name} writes a table and --json an object. Leave out one of the two.");
    }

    /// <summary>Checks the destination, which a command does before any long work.</summary>
    public Destination Prepare(ParseResult line, Session session, IEnumerable<string> inputs)
    {
        if (line.GetValue(path) is not (not "-" and { } name))
            return new(session, null, inputs);
        string extension = Path.GetExtension(name).ToLowerInvariant();
        return extension is ".asc" or ".geojson" or ".xlsx" or ".shp" or ".html" or ".mtx" or ".gz" or ".parquet"
            && !Formats.Contains(extension)
            ? throw new UsageException(
                $"Writing {extension} files is not supported in this version. Tables are written as CSV, and models as JSON.")
            : new(session, name, inputs);
    }
}

/// <summary>A file, or else standard output.</summary>
internal sealed class Destination(Session session, string? path, IEnumerable<string> inputs)
{
    private readonly OutputFile? file = path is null ? null : OutputFile.Prepare(path, inputs);

    /// <summary>The file's extension in lower case, with its dot; empty if it has none.</summary>
    public string Extension => Path.GetExtension(path ?? "").ToLowerInvariant();

    /// <summary>The file of the same name with another extension.</summary>
    public Destination Beside(string extension) => new(session, Path.ChangeExtension(path, extension), inputs);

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
