using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Google.Protobuf;

namespace GraphFields.Tests.IO;

/// <summary>Writes small binary files from their formats' specifications.</summary>
internal static class NetworkSamples
{
    /// <summary>Metres in 0.01 degrees east and north from 24° E, 60° N, by PROJ's geod.</summary>
    public const double East = 558.0000, North = 1114.1237;

    public static byte[] Gzip(byte[] bytes) => Pack(bytes, stream => new GZipStream(stream, CompressionLevel.Fastest));

    public static byte[] Zip(params (string Name, byte[] Bytes)[] files)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>A .shp file. A shape is its parts, each x, y, x, y…; one with none is null.</summary>
    public static byte[] Shp(double[][][] shapes, int type = 3, bool hasMeasures = false)
    {
        static byte[] Big(int value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
        static byte[] Little(params IEnumerable<int> values) => [.. values.SelectMany(BitConverter.GetBytes)];

        byte[] records = [.. shapes.SelectMany((parts, i) =>
        {
            int points = parts.Sum(part => part.Length / 2), extras = (type == 13 ? 1 : 0) + (hasMeasures ? 1 : 0);
            byte[] content = parts.Length == 0 ? Little(0) :
            [
                .. Little(type), .. new byte[32], .. Little(parts.Length, points),
                .. Little(parts.Select((_, part) => parts.Take(part).Sum(before => before.Length / 2))),
                .. parts.SelectMany(part => part).Concat(Enumerable.Repeat(7.0, extras * (2 + points)))
                    .SelectMany(BitConverter.GetBytes),
            ];
            return (byte[])[.. Big(i + 1), .. Big(content.Length / 2), .. content];
        })];
        return [.. Big(9994), .. new byte[20], .. Big(50 + (records.Length / 2)), .. Little(1000, type),
            .. new byte[64], .. records];
    }

    /// <summary>
    /// A .dbf file, from fields such as <c>N:lanes</c> and rows of cells parted by bars. A leading ~ deletes a row.
    /// </summary>
    public static byte[] Dbf(string fields, string[] rows, Encoding? encoding = null)
    {
        const int Width = 12;
        byte[] Padded(string text, int width, byte pad) =>
            [.. (encoding ?? Encoding.UTF8).GetBytes(text).Concat(Enumerable.Repeat(pad, width)).Take(width)];

        string[] names = fields.Split('|');
        return
        [
            3, 120, 1, 1, .. BitConverter.GetBytes(rows.Length), .. BitConverter.GetBytes((short)(33 + (32 * names.Length))),
            .. BitConverter.GetBytes((short)(1 + (Width * names.Length))), .. new byte[20],
            .. names.SelectMany(name =>
                (byte[])[.. Padded(name[2..], 11, 0), (byte)name[0], 0, 0, 0, 0, Width, .. new byte[15]]), 13,
            .. rows.SelectMany(row =>
                row.TrimStart('~').Split('|').SelectMany(cell => Padded(cell, Width, 32))
                    .Prepend((byte)(row[0] == '~' ? '*' : ' '))),
            26,
        ];
    }

    /// <summary>
    /// A PBF file of the one-way street 1, 2, 3 and the street 2, 4, on a grid with an offset and a coarse step.
    /// </summary>
    public static byte[] Pbf(bool isDense, bool isCompressed, string feature = "DenseNodes")
    {
        (long Id, long X, long Y)[] nodes = [(4, 10_000, -10_000), (1, 0, 0), (2, 10_000, 0), (3, 10_000, 10_000)];
        static long Zig(long value) => (value << 1) ^ (value >> 63);
        static byte[] Packed(IEnumerable<long> values) => [.. values.SelectMany(Varint)];
        static byte[] Deltas(params IEnumerable<long> values) =>
            Packed(values.Zip(values.Prepend(0), (next, last) => Zig(next - last)));

        byte[] points = isDense
            ? Field(2, [.. Field(1, Deltas(nodes.Select(node => node.Id))), .. Field(8, Deltas(nodes.Select(node => node.Y))),
                .. Field(9, Deltas(nodes.Select(node => node.X)))])
            : [.. nodes.SelectMany(node =>
                Field(1, [.. Field(1, Zig(node.Id)), .. Field(8, Zig(node.Y)), .. Field(9, Zig(node.X))]))];
        byte[] ways =
        [
            .. Field(
                3, [.. Field(1, 70), .. Field(2, Packed([1, 3])), .. Field(3, Packed([2, 4])), .. Field(8, Deltas(1, 2, 3))]),
            .. Field(3, [.. Field(1, 71), .. Field(2, 1), .. Field(3, 2), .. Field(8, Deltas(2, 4))]),
        ];
        byte[] strings = [.. ",highway,primary,oneway,yes".Split(',').SelectMany(text => Field(1, Encoding.UTF8.GetBytes(text)))];
        return
        [
            .. Block("OSMHeader", Field(4, Encoding.UTF8.GetBytes(feature))),
            .. Block("OSMData", [.. Field(1, strings), .. Field(2, ways)]),
            .. Block(
                "OSMData", [.. Field(2, points), .. Field(17, 1000), .. Field(19, 60_000_000_000), .. Field(20, 24_000_000_000)]),
        ];

        byte[] Block(string type, byte[] data)
        {
            byte[] blob = isCompressed
                ? [.. Field(2, data.Length), .. Field(3, Pack(data, stream => new ZLibStream(stream, CompressionLevel.Fastest)))]
                : Field(1, data);
            byte[] header = [.. Field(1, Encoding.UTF8.GetBytes(type)), .. Field(3, blob.Length)];
            return [0, 0, 0, (byte)header.Length, .. header, .. blob];
        }
    }

    private static byte[] Field(int field, long value) => [.. Varint(field << 3), .. Varint(value)];

    private static byte[] Field(int field, byte[] value) => [.. Varint((field << 3) | 2), .. Varint(value.Length), .. value];

    private static byte[] Varint(long value)
    {
        var bytes = new byte[CodedOutputStream.ComputeInt64Size(value)];
        using var output = new CodedOutputStream(bytes);
        output.WriteInt64(value);
        return bytes;
    }

    private static byte[] Pack(byte[] bytes, Func<Stream, Stream> packer)
    {
        using var packed = new MemoryStream();
        using (var stream = packer(packed))
            stream.Write(bytes);
        return packed.ToArray();
    }
}
