using System.IO.Compression;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Checks a zip archive's sizes and checksums, which ZipArchive does not: a changed byte would be a changed number.
/// </summary>
internal static class ZipCheck
{
    private static readonly uint[] Remainders = [.. Enumerable.Range(0, 256).Select(value =>
        Enumerable.Range(0, 8).Aggregate((uint)value, (bits, _) => (bits >> 1) ^ ((bits & 1) * 0xedb88320)))];

    /// <exception cref="InvalidDataException">The archive is damaged.</exception>
    public static void RequireWhole(InputFile file, CancellationToken cancellation)
    {
        using var zip = new ZipArchive(file.OpenBytes());
        if (zip.Entries.Sum(entry => (double)entry.Length) is double size && size > Gzip.Room)
        {
            throw file.Error(Invariant(
                $"it expands to {size / (1 << 20):0} MB, and {Gzip.Room >> 20} MB fit in memory. Save the table as CSV."));
        }

        var buffer = new byte[1 << 16];
        foreach (var entry in zip.Entries)
        {
            using var bytes = entry.Open();
            uint sum = uint.MaxValue;
            while (bytes.Read(buffer) is > 0 and int read)
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (byte next in buffer.AsSpan(0, read))
                    sum = (sum >> 8) ^ Remainders[(byte)(sum ^ next)];
            }

            if (~sum != entry.Crc32)
                throw new InvalidDataException($"The checksum of {entry.FullName} is wrong.");
        }
    }
}
