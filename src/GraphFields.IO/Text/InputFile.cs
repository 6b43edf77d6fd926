using System.Text;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>A text file that can be read any number of times, even from a pipe. The one place where bytes become text.</summary>
internal sealed class InputFile
{
    private const int SampleSize = 4096;

    private readonly byte[]? piped;
    private readonly Encoding encoding;
    private readonly WesternFallback fallback = new();
    private readonly List<string> warnings = [];

    public InputFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        Name = path;
        using var stream = OpenBytes();
        var sample = new byte[SampleSize];
        if (stream.CanSeek)
        {
            Array.Resize(ref sample, stream.ReadAtLeast(sample, SampleSize, throwOnEndOfStream: false));
        }
        else
        {
            using var copy = new MemoryStream();
            stream.CopyTo(copy);
            piped = copy.ToArray();
            sample = piped[..Math.Min(piped.Length, SampleSize)];
        }

        Length = piped?.Length ?? stream.Length;
        encoding = DetectEncoding(sample);

        // The sample may end inside a letter, which must not count as a sign of another encoding.
        using var reader = new StreamReader(new MemoryStream(sample), encoding is UTF8Encoding ? Encoding.UTF8 : encoding);
        Start = reader.ReadToEnd();
    }

    public string Name { get; }

    /// <summary>Its size in bytes.</summary>
    public long Length { get; }

    /// <summary>The first few thousand characters, by which a format is recognised.</summary>
    public string Start { get; }

    public IReadOnlyList<string> Warnings => fallback.WasUsed
        ? [$"{Name} is not UTF-8, and was read as Windows-1252. If its letters come out wrong, save it as UTF-8.", .. warnings]
        : [.. warnings];

    public TextReader OpenText() => new StreamReader(OpenBytes(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    /// <summary>Fills the buffer with the bytes from an offset on, as far as there are any, and returns their number.</summary>
    public int ReadAt(long offset, Span<byte> buffer)
    {
        using var stream = OpenBytes();
        stream.Position = offset;
        return stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
    }

    public void Warn(string message) => warnings.Add($"{Name}: {message}");

    public void Warn(long line, string message) => warnings.Add(Invariant($"{Name}, line {line}: {message}"));

    public GraphFieldsException Error(string cause) => new($"{Name}: {cause}");

    public GraphFieldsException Error(long line, string cause) => new(Invariant($"{Name}, line {line}: {cause}"));

    /// <summary>A cell as a message shows it: quoted, short, and on one line.</summary>
    public static string Quote(ReadOnlySpan<char> cell)
    {
        string shown = cell.Length > 60 ? string.Concat(cell[..57], "...") : cell.ToString();
        return $"\"{string.Concat(shown.Select(letter => char.IsControl(letter) ? '?' : letter))}\"";
    }

    public Stream OpenBytes()
    {
        if (piped is not null)
            return new MemoryStream(piped, writable: false);
        try
        {
            // A spreadsheet that has the file open must not stop it from being read.
            return new FileStream(Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure switch
            {
                ArgumentException => "this is not a file name.",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file.",
                _ when Directory.Exists(Name) => "this is a folder. Name a file in it.",
                UnauthorizedAccessException => "there is no permission to read it.",
                _ => $"it cannot be read. {failure.Message}",
            };
            throw new GraphFieldsException($"{(Name.Length == 0 ? "\"\"" : Name)}: {cause}", failure);
        }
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
