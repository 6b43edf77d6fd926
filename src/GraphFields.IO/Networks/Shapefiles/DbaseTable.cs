using System.Globalization;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Reads a shapefile's .dbf table as text. NetTopologySuite's reader converts every cell, so that one bad date in a column that
/// nobody needs would refuse the network.
/// </summary>
internal static class DbaseTable
{
    private const int BlockSize = 32;

    /// <summary>Each record's cells that are not null; null for a deleted record.</summary>
    public static List<Dictionary<string, string>?> Read(
        InputFile file, byte[] bytes, string? codePage, int shapes, CancellationToken cancellation)
    {
        GraphFieldsException Fault(string cause) =>
            file.Error($"its .dbf file {cause}. Export the layer again, or remove the .dbf to read the lines alone.");

        if (bytes.Length < BlockSize)
            throw Fault("is cut short");
        long count = ReadUInt32LittleEndian(bytes.AsSpan(4));
        int start = ReadUInt16LittleEndian(bytes.AsSpan(8)), size = ReadUInt16LittleEndian(bytes.AsSpan(10));
        if (count != shapes)
            throw Fault(Invariant($"declares {count:N0} records for {shapes:N0} shapes"));
        if (start < BlockSize || size == 0 || start + (count * size) > bytes.Length)
            throw Fault("is cut short");

        var encoding = Named(file, codePage)
            ?? Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback());
        List<(string Name, char Type, Range Place)> fields = [];
        for (int at = BlockSize, offset = 1; at + BlockSize <= start && bytes[at] != '\r'; at += BlockSize)
        {
            int width = bytes[at + 16];
            if (width == 0 || offset + width > size)
                throw Fault("has fields that do not fit its records");
            fields.Add(
                (encoding.GetString(bytes, at, 11).Split('\0')[0].Trim(), (char)bytes[at + 11], offset..(offset += width)));
        }

        List<Dictionary<string, string>?> records = [];
        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var record = bytes.AsSpan(start + (i * size), size);
            Dictionary<string, string> cells = [];
            foreach (var (name, type, place) in fields)
            {
                if (Cell(type, encoding.GetString(record[place].Trim(" \0"u8))) is { Length: > 0 } cell)
                    cells.TryAdd(name, cell);
            }

            records.Add(record[0] == '*' ? null : cells);
        }

        return records;
    }

    private static string? Cell(char type, string text) => (type, text) switch
    {
        ('C', _) => text,
        ('N' or 'F', not ['*', ..]) => text.Replace(',', '.'),
        ('L', "T" or "t" or "Y" or "y") => "true",
        ('L', "F" or "f" or "N" or "n") => "false",
        _ => null,
    };

    /// <summary>The encoding that a .cpg file names, as in UTF-8, 1252, ANSI 1251 or 88591.</summary>
    private static Encoding? Named(InputFile file, string? codePage)
    {
        if (codePage?.ToUpperInvariant().Split(' ')[^1] is not { Length: > 0 } name)
            return null;
        name = name is "UTF8" or "65001" ? "UTF-8"
            : name.StartsWith("8859", StringComparison.Ordinal) ? $"ISO-8859-{name[4..].TrimStart('-', '_')}"
            : name;
        var provider = CodePagesEncodingProvider.Instance;
        var encoding = name switch
        {
            "UTF-8" or "ASCII" => Encoding.UTF8,
            "ISO-8859-1" or "LATIN1" => Encoding.Latin1,
            _ when ushort.TryParse(name.TrimStart('C', 'P'), CultureInfo.InvariantCulture, out ushort page) =>
                provider.GetEncoding(page),
            _ => provider.GetEncoding(name),
        };
        if (encoding is null)
            file.Warn(
                $"its .cpg file names the unknown encoding {InputFile.Quote(codePage)}, "
                + "so text was read as UTF-8 or Windows-1252.");
        return encoding;
    }
}
