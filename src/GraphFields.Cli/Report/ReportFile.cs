using System.Diagnostics;
using System.Text.RegularExpressions;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The file of <c>--report</c>. It is checked before the long work, and written whole or not at all.</summary>
internal sealed class ReportFile
{
    private readonly OutputFile file;
    private readonly Session session;
    private readonly string[] inputs;
    private readonly long start = Stopwatch.GetTimestamp();

    private ReportFile(string name, Session session, IEnumerable<string> inputs)
    {
        (Name, this.session, this.inputs) = (name, session, [.. inputs]);
        file = OutputFile.Prepare(name, this.inputs);
    }

    public string Name { get; }

    /// <summary>The files that the run reads, without their folders, which the page's readers need not know.</summary>
    public string InputNames => string.Join(" · ", inputs.Select(Path.GetFileName));

    /// <summary>How long the run has worked so far.</summary>
    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(start);

    /// <param name="name">The path.</param>
    /// <param name="session">The run.</param>
    /// <param name="inputs">The files that the run reads.</param>
    /// <param name="outputs">The other files that it writes, which are already checked and are not web pages.</param>
    public static ReportFile Prepare(string name, Session session, IEnumerable<string> inputs, IEnumerable<string> outputs)
    {
        if (Path.GetExtension(name).ToLowerInvariant() is not (".html" or ".htm"))
            throw new UsageException($"--report writes a web page, so its name must end in .html, which \"{name}\" does not.");
        var report = new ReportFile(name, session, inputs);
        return outputs.FirstOrDefault(output => Target(output) == Target(name)) is { } same
            ? throw new GraphFieldsException($"{name}: through a link, this is also the file {same}. Choose another name.")
            : report;
    }

    public void Write(ReportPage page)
    {
        session.Status("Writing the report");
        file.Write(writer => page.Write(writer, session.Warnings.Select(WithoutFolders)), session.Cancellation);
        session.Status(null);
    }

    /// <summary>A warning may name an input, or a file beside one.</summary>
    private string WithoutFolders(string warning) => inputs
        .Select(path => path[..^Path.GetFileName(path).Length]).Where(folder => folder.Length > 1)
        .OrderByDescending(folder => folder.Length)
        .Aggregate(warning, (text, folder) => Regex.Replace(text, @"(?<=^|\s)" + Regex.Escape(folder), ""));

    private static string Target(string path) =>
        Path.GetFullPath(new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(true)!.FullName : path);
}
