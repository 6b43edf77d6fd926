using System.Text;

namespace GraphFields.IO;

/// <summary>
/// A place for a result, which is written whole or not at all. Prepare it before long work, so that a path that cannot be
/// written is reported first.
/// </summary>
public sealed class OutputFile
{
    private const int MaxLinks = 40;

    private readonly string name;
    private readonly string target;
    private readonly Func<Stream>? openDirectly;

    private OutputFile(string name, string target, Func<Stream>? openDirectly) =>
        (this.name, this.target, this.openDirectly) = (name, target, openDirectly);

    /// <summary>Checks that a path can be written and is none of the inputs, through any links. Leaves nothing on disk.</summary>
    /// <exception cref="GraphFieldsException">It is an input, or cannot be written.</exception>
    public static OutputFile Prepare(string path, params IEnumerable<string> inputs)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(inputs);
        try
        {
            string target = Resolve(path, out bool isDevice);
            var sameName = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
            if (inputs.FirstOrDefault(input => File.Exists(input) && Resolve(input, out _).Equals(target, sameName)) is { } input)
                throw new GraphFieldsException($"{path}: writing here would replace the input {input}. Choose another name.");
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
                throw new GraphFieldsException($"{path}: this is a folder. Name a file in it.");
            if (isDevice && !File.Exists(path))
                throw new GraphFieldsException($"{path}: there is no such device.");

            if (isDevice)
            {
                return new(
                    path, target, () =>
                        new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0));
            }
            if (OpenIfPipe(target) is { } pipe)
                return new(path, target, () => pipe);

            var output = new OutputFile(path, target, null);
            File.Create(output.TemporaryName(), 1, FileOptions.DeleteOnClose).Dispose();
            return output;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(path, failure);
        }
    }

    /// <summary>
    /// Writes UTF-8 text beside the path and then moves it there, so that a failure or a cancellation leaves any earlier file as
    /// it was. A device or a pipe is written directly.
    /// </summary>
    /// <exception cref="GraphFieldsException">The file cannot be written.</exception>
    public void Write(Action<TextWriter> write, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(write);
        try
        {
            if (openDirectly is not null)
                WriteTo(openDirectly(), write);
            else
                Replace(write, cancellation);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException || IsTooLarge(failure))
        {
            cancellation.ThrowIfCancellationRequested();
            throw Unwritable(name, failure);
        }
    }

    // How .NET reports a file that outgrows the file system's limit, or the process's.
    private static bool IsTooLarge(Exception failure) =>
        failure is ArgumentOutOfRangeException && failure.Message.Contains("file length", StringComparison.Ordinal);

    private static void WriteTo(Stream stream, Action<TextWriter> write)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        write(writer);
    }

    private static GraphFieldsException Unwritable(string path, Exception failure)
    {
        string cause = failure switch
        {
            ArgumentOutOfRangeException => "it would be larger than a file may be here.",
            ArgumentException => "it is not a file name.",
            DirectoryNotFoundException or FileNotFoundException => "its folder does not exist.",
            UnauthorizedAccessException => "there is no permission to write there.",
            _ => failure.Message.Split(" : '")[0].TrimEnd('.') + ".",
        };
        return new($"\"{path}\" cannot be written: {cause}", failure);
    }

    // Only opening a file tells whether it is a pipe. A pipe then stays open, since closing it would end its reader's input.
    private static FileStream? OpenIfPipe(string path)
    {
        if (!File.Exists(path))
            return null;
        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek)
            return stream;
        stream.Dispose();
        return null;
    }

    /// <summary>The path with every link followed, in its folders too.</summary>
    private static string Resolve(string path, out bool isDevice)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string full = OperatingSystem.IsWindows() ? Path.GetFullPath(path) : Path.Combine(Environment.CurrentDirectory, path);
        string resolved = "";
        var parts = new Stack<string>();
        void Follow(string link)
        {
            string root = Path.GetPathRoot(link) ?? "";
            resolved = root.Length > 0 ? root : resolved;
            foreach (string part in Enumerable.Reverse(
                link[root.Length..].Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries)))
                parts.Push(part);
        }

        Follow(full);
        isDevice = full.StartsWith(@"\\.\", StringComparison.Ordinal);
        for (int links = 0; parts.TryPop(out string? part);)
        {
            string next = Path.GetFullPath(Path.Combine(resolved, part));
            isDevice |= parts.Count == 0
                && (resolved is "/dev" or "/dev/fd" or "/dev/pts" || resolved.StartsWith("/proc/", StringComparison.Ordinal));
            if (new FileInfo(next).LinkTarget is not { } link)
                resolved = next;
            else if (++links > MaxLinks)
                throw new IOException("its links form a loop");
            else
                Follow(link);
        }

        return resolved;
    }

    private string TemporaryName() =>
        Path.Combine(Path.GetDirectoryName(target)!, $".graphfields-{Path.GetRandomFileName()}.tmp");

    private void Replace(Action<TextWriter> write, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string temporary = TemporaryName();
        using var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
        try
        {
            // A cancelled process may end before this thread unwinds, so the canceller removes the file.
            using var removal = cancellation.Register(() => File.Delete(temporary));
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
            WriteTo(stream, write);
            cancellation.ThrowIfCancellationRequested();
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
