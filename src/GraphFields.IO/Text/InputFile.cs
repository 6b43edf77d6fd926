using System.Text;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// A file that can be read any number of times, even from a pipe, and that is unpacked if it is gzipped. The one place where
/// bytes become text.
/// </summary>
internal sealed class InputFile
{
    private const int SampleSize = 4096;

    private readonly string path;
    private readonly byte[]? held;
    private readonly Encoding encoding;
    private readonly WesternFallback fallback = new();
    private readonly List<string> warnings = [];
    private readonly string lineName = "line";
    private readonly long linesAbove;

    /// <param name="path">A file, or one sheet of a workbook, as in <c>book.xlsx#Roads</c>.</param>
    public InputFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        Name = path;
        (this.path, Sheet) = SplitSheet(path);
        using (var stored = OpenBytes())
        {
            if (!stored.CanSeek)
            {
                using var copy = new MemoryStream();
                stored.CopyTo(copy);
                (held, IsPipe) = (copy.ToArray(), true);
            }

            Length = held?.Length ?? stored.Length;
        }

        byte[] sample = FirstBytes();
        if (Gzip.Begins(sample))
        {
            using var archive = OpenBytes();
            held = Gzip.Unpack(this, archive, Gzip.Room);
            (Length, sample) = (held.Length, FirstBytes());
        }

        encoding = DetectEncoding(sample);

        // The sample may end inside a letter, which must not count as a sign of another encoding.
        using var reader = new StreamReader(new MemoryStream(sample), encoding is UTF8Encoding ? Encoding.UTF8 : encoding);
        Start = reader.ReadToEnd();
    }

    private InputFile(InputFile source, byte[] text, string lineName, long linesAbove)
    {
        (Name, path, fallback, warnings) = (source.Name, source.path, source.fallback, source.warnings);
        (held, Length, encoding, this.lineName, this.linesAbove) = (text, text.Length, Encoding.UTF8, lineName, linesAbove);
        (IsPipe, Start) = (source.IsPipe, encoding.GetString(FirstBytes()));
    }

    private InputFile(InputFile source, string lineName)
    {
        (Name, path, held, encoding, Start) = (source.Name, source.path, [], Encoding.UTF8, "");
        (this.lineName, linesAbove) = (lineName, source.linesAbove);
    }

    public string Name { get; }

    /// <summary>Whether opening it again by its name would not give its bytes.</summary>
    public bool IsPipe { get; }

    /// <summary>The sheet that follows the file's name, if one does.</summary>
    public string? Sheet { get; }

    /// <summary>The name's extension in lower case, without any <c>.gz</c>: <c>.osm</c> for <c>Town.OSM.gz</c>.</summary>
    public string Extension =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).ToLowerInvariant();

    /// <summary>Its size in bytes, once unpacked.</summary>
    public long Length { get; }

    /// <summary>The first few thousand characters, by which a format is recognised.</summary>
    public string Start { get; }

    public IReadOnlyList<string> Warnings => fallback.WasUsed
        ? [$"{Name} is not UTF-8, and was read as Windows-1252. If its letters come out wrong, save it as UTF-8.", .. warnings]
        : [.. warnings];

    /// <summary>The file on disk that a path stands for: itself, or the workbook whose sheet it names.</summary>
    public static (string File, string? Sheet) SplitSheet(string path)
    {
        int extension = path.LastIndexOf(".xls", StringComparison.OrdinalIgnoreCase);
        int mark = extension < 0 ? -1 : path.IndexOf('#', extension);
        return mark < 0 || File.Exists(path) ? (path, null) : (path[..mark], path[(mark + 1)..]);
    }

    /// <summary>The file as it reads once converted to UTF-8 text. The two share their name and their warnings.</summary>
    /// <param name="text">The text.</param>
    /// <param name="lineName">What messages call one of its lines.</param>
    /// <param name="linesAbove">What messages add to the number of a line, to give its place in this file.</param>
    public InputFile WithText(byte[] text, string lineName = "line", long linesAbove = 0) =>
        new(this, text, lineName, linesAbove);

    /// <summary>The file without its bytes or its warnings, to name it in messages long after it was read.</summary>
    /// <param name="lineName">What those call one of its lines, if not what this does.</param>
    public InputFile ForMessages(string? lineName = null) => new(this, lineName ?? this.lineName);

    /// <summary>A line as messages name it.</summary>
    public string Place(long line) => Invariant($"{lineName} {Math.Max(1, line + linesAbove)}");

    public TextReader OpenText() => new StreamReader(OpenBytes(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    /// <summary>Fills the buffer with the bytes from an offset on, as far as there are any, and returns their number.</summary>
    public int ReadAt(long offset, Span<byte> buffer)
    {
        using var stream = OpenBytes();
        stream.Position = offset;
        return stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
    }

    public void Warn(string message) => warnings.Add($"{Name}: {message}");

    public void Warn(long line, string message) => warnings.Add($"{Name}, {Place(line)}: {message}");

    public GraphFieldsException Error(string cause) => new($"{Name}: {cause}");

    public GraphFieldsException Error(long line, string cause) => new($"{Name}, {Place(line)}: {cause}");

    /// <summary>Has the library make something of what was read, and puts this file's name on a refusal.</summary>
    public T Make<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (GraphFieldsException fault)
        {
            throw Error(char.ToLowerInvariant(fault.Message[0]) + fault.Message[1..]);
        }
    }

    /// <summary>A cell as a message shows it: quoted, short, and on one line.</summary>
    public static string Quote(ReadOnlySpan<char> cell)
    {
        string shown = cell.Length > 60 ? string.Concat(cell[..57], "...") : cell.ToString();
        return $"\"{string.Concat(shown.Select(letter => char.IsControl(letter) ? '?' : letter))}\"";
    }

    /// <summary>The unpacked bytes, as a stream that can seek.</summary>
    public Stream OpenBytes()
    {
        if (held is not null)
            return new MemoryStream(held, writable: false);
        try
        {
            // A spreadsheet that has the file open must not stop it from being read.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure switch
            {
                ArgumentException => "this is not a file name.",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file.",
                _ when Directory.Exists(path) => "this is a folder. Name a file in it.",
                UnauthorizedAccessException => "there is no permission to read it.",
                _ => $"it cannot be read. {failure.Message}",
            };
            throw new GraphFieldsException($"{(Name.Length == 0 ? "\"\"" : Name)}: {cause}", failure);
        }
    }

    private byte[] FirstBytes()
    {
        var sample = new byte[SampleSize];
        return sample[..ReadAt(0, sample)];
    }

    // A byte-order mark overrides this. Without one, UTF-16 shows in the zero bytes of its digits and separators.
    private Encoding DetectEncoding(byte[] sample)
    {
        Span<int> zeros = [0, 0];
        for (int i = 0; i < sample.Length; i++)
            zeros[i % 2] += sample[i] == 0 ? 1 : 0;
        if (zeros[1] > sample.Length / 4 && zeros[0] == 0)
            return Encoding.Unicode;
        if (zeros[0] > sample.Length / 4 && zeros[1] == 0)
            return Encoding.BigEndianUnicode;
        return Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, fallback);
    }
}
