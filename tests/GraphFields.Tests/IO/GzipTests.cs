using System.IO.Compression;
using System.Text;
using GraphFields.IO;

namespace GraphFields.Tests.IO;

public class GzipTests : ScratchFolder
{
    private static readonly string Table = "node,value\n" + string.Concat(Enumerable.Range(0, 300).Select(i => $"{i},{i * i}\n"));

    internal static byte[] Pack(byte[] plain, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, level))
            gzip.Write(plain);
        return bytes.ToArray();
    }

    [Fact]
    public void EveryViewSeesThePlainBytesOfAllMembers()
    {
        byte[] plain = Encoding.UTF8.GetBytes(Table), part = new byte[10];
        string path = Save("Speeds.CSV.gz", [.. Pack(plain[..1000]), .. Pack(plain[1000..])]);

        var file = new InputFile(path);
        using var text = file.OpenText();

        Assert.Equal((".csv", plain.Length, Table, Table), (file.Extension, file.Length, file.Start, text.ReadToEnd()));
        Assert.Equal(plain[995..1005], part[..file.ReadAt(995, part)]);
        Assert.Equal(299 * 299, DataFile.Read(path, GraphFile.Read("path:300")).Readings.Values(0)[^1]);
    }

    [Theory]
    [InlineData(CompressionLevel.Optimal)]
    [InlineData(CompressionLevel.NoCompression)]
    public void NoCutAndNoChangeGivesAnotherTable(CompressionLevel level)
    {
        byte[] whole = Pack(Encoding.UTF8.GetBytes(Table[..200]), level);
        var cuts = Enumerable.Range(2, whole.Length - 2).Select(length => whole[..length]);
        var changes = Enumerable.Range(10, whole.Length - 10)
            .Select(at => whole.Select((b, i) => (byte)(i == at ? ~b : b)).ToArray());

        Assert.All(cuts.Concat(changes), bytes =>
            Assert.Contains(
                "cut short or damaged", Assert.Throws<GraphFieldsException>(() => new InputFile(Save("d", bytes))).Message));
    }

    [Fact]
    public void WhatExpandsBeyondTheRoomIsRefusedWithoutBeingHeld()
    {
        var file = new InputFile(Save("d.gz", "text"));
        using var archive = new MemoryStream(Pack(new byte[16 << 20]));
        long before = GC.GetAllocatedBytesForCurrentThread();

        var error = Assert.Throws<GraphFieldsException>(() => Gzip.Unpack(file, archive, room: 8 << 20));

        Assert.Contains("more than the 8 MB that fit in memory", error.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }
}
