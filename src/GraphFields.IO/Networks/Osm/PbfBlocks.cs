using System.Buffers.Binary;
using System.IO.Compression;
using Google.Protobuf;

namespace GraphFields.IO;

/// <summary>Unpacks the blocks of an OpenStreetMap PBF file, as its fileformat.proto lays them out.</summary>
internal static class PbfBlocks
{
    /// <summary>The format's own limits.</summary>
    private const int MaxHeaderSize = 64 << 10, MaxBlobSize = 32 << 20;

    /// <summary>Deflate expands nothing more than this.</summary>
    private const long MaxExpansion = 1032;

    private const int HeaderType = 1, HeaderDataSize = 3, Raw = 1, RawSize = 2, Zlib = 3, RequiredFeatures = 4;

    /// <summary>The blocks of data.</summary>
    /// <exception cref="InvalidDataException">A size is beyond the format's limits, or the file.</exception>
    public static IEnumerable<ProtoMessage> Read(InputFile file, CancellationToken cancellation)
    {
        using var stream = file.OpenBytes();
        ByteString Next(long size, int limit) => Take(stream, size, Math.Min(limit, file.Length - stream.Position));

        while (stream.Position < file.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            var header = new ProtoMessage(Next(BinaryPrimitives.ReadInt32BigEndian(Next(4, 4).Span), MaxHeaderSize));
            var blob = Next(header.Number(HeaderDataSize), MaxBlobSize);
            string? type = header.Bytes(HeaderType).LastOrDefault()?.ToStringUtf8();
            if (type == "OSMHeader")
                CheckFeatures(file, Unpack(file, new(blob)));
            else if (type == "OSMData")
                yield return Unpack(file, new(blob));
        }
    }

    private static void CheckFeatures(InputFile file, ProtoMessage header)
    {
        if (header.Bytes(RequiredFeatures).Select(feature => feature.ToStringUtf8())
            .FirstOrDefault(feature => feature is not ("OsmSchema-V0.6" or "DenseNodes" or "LocationsOnWays")) is { } unknown)
            throw file.Error(
                $"this PBF file needs the feature {InputFile.Quote(unknown)}. Give a plain extract, without history.");
    }

    private static ProtoMessage Unpack(InputFile file, ProtoMessage blob)
    {
        if (blob.Bytes(Raw).LastOrDefault() is { } raw)
            return new(raw);
        var packed = blob.Bytes(Zlib).LastOrDefault()
            ?? throw file.Error("this PBF file is not compressed with zlib, or is damaged. Write it again with osmium cat.");
        using var plain = new ZLibStream(new MemoryStream(packed.ToByteArray()), CompressionMode.Decompress);
        var bytes = Take(plain, blob.Number(RawSize, otherwise: -1), Math.Min(MaxBlobSize, MaxExpansion * packed.Length));

        // Reading on to the end checks the checksum.
        return plain.ReadByte() < 0 ? new(bytes) : throw new InvalidDataException();
    }

    private static ByteString Take(Stream stream, long size, long limit)
    {
        var bytes = size >= 0 && size <= limit ? new byte[size] : throw new InvalidDataException();
        stream.ReadExactly(bytes);
        return UnsafeByteOperations.UnsafeWrap(bytes);
    }
}
