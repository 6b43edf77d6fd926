using System.IO.Compression;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Unpacks a gzip archive whole or not at all.</summary>
internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "\0the archive ends here\0"u8;

    /// <summary>The most that is unpacked: what an array holds, and a third of the memory, to leave room for the work.</summary>
    public static long Room => Math.Min(Array.MaxLength, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3);

    public static bool Begins(ReadOnlySpan<byte> bytes) => bytes is [0x1f, 0x8b, ..];

    /// <param name="file">The file, which errors name.</param>
    /// <param name="archive">Its bytes.</param>
    /// <param name="room">The most bytes that it may expand to.</param>
    public static byte[] Unpack(InputFile file, Stream archive, long room)
    {
        const string Damaged = "this gzip archive is cut short or damaged. Copy or download it again.";
        GraphFieldsException TooLarge() => file.Error(Invariant(
            $"this gzip archive expands to more than the {room >> 20} MB that fit in memory. Unpack it first, with gunzip."));
        if (archive.Length > room - 1024)
            throw TooLarge();

        // GZipStream takes a cut for the end. So one more member is added, which it reaches only if all before it are whole.
        using var marked = new MemoryStream((int)archive.Length + 1024);
        archive.CopyTo(marked);
        using (var end = new GZipStream(marked, CompressionLevel.Fastest, leaveOpen: true))
            end.Write(EndMark);
        try
        {
            long length = Measure(marked, room + EndMark.Length) - EndMark.Length;
            if (length > room)
                throw TooLarge();
            using var plain = Open(marked);
            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)Math.Max(length, 0)), last = new byte[EndMark.Length];
            plain.ReadExactly(bytes);
            plain.ReadExactly(last);
            return EndMark.SequenceEqual(last) ? bytes : throw file.Error(Damaged);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw file.Error(Damaged);
        }
    }

    /// <summary>The unpacked length, or one beyond a limit, found without keeping anything.</summary>
    private static long Measure(MemoryStream archive, long limit)
    {
        using var plain = Open(archive);
        var buffer = new byte[1 << 16];
        long length = 0;
        while (length <= limit && plain.Read(buffer) is > 0 and int read)
            length += read;
        return length;
    }

    private static GZipStream Open(MemoryStream archive)
    {
        archive.Position = 0;
        return new(archive, CompressionMode.Decompress, leaveOpen: true);
    }
}
