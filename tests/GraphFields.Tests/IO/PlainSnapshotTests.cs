using System.Text;
using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

public class PlainSnapshotTests : ScratchFolder
{
    private static readonly FieldGraph<string> Graph = GraphFile.Read("path:30000").Graph;

    [SeededProperty(MaxTest = 20)]
    public void PiecesGiveWhatRowsGive(int seed)
    {
        var (plain, general) = Read(Table(new Random(seed)));
        Assert.NotNull(plain);
        AssertSame(general(), plain);
    }

    [Theory]
    [InlineData("total,5")]
    [InlineData("node,value")]
    [InlineData("7")]
    [InlineData("7,1,2")]
    [InlineData("7,fast")]
    [InlineData("7,1e99")]
    [InlineData(" 7,1")]
    [InlineData("07,1")]
    [InlineData(",")]
    [InlineData("7,\"1,5\"")]
    [InlineData("7,\u22121")]
    [InlineData("7,1\r8,2")]
    public void AnOddLineIsLeftToTheGeneralReader(string line)
    {
        var rows = Enumerable.Range(0, 30_000).Select(node => node == 20_000 ? line : Invariant($"{node},{node / 8.0}"));
        Assert.Null(Read(string.Join('\n', rows.Prepend("node,value"))).Plain);
    }

    private static void AssertSame(Readings expected, Readings actual)
    {
        static (int, double)[] Pairs(Readings readings) =>
            [.. readings.Vertices(0).ToArray().Zip(readings.Values(0).ToArray()).Order()];
        Assert.True(expected.Vertices(0).SequenceEqual(actual.Vertices(0)));
        Assert.True(Pairs(expected).SequenceEqual(Pairs(actual)));
    }

    /// <summary>A table of several pieces, in one of the ways that programs write them.</summary>
    private static string Table(Random random)
    {
        T Any<T>(params T[] options) => options[random.Next(options.Length)];
        string separator = Any(",", ";", "\t"), ending = Any("\n", "\r\n"), quote = Any("", "\"");
        bool hasHeader = random.Next(4) > 0, hasNote = hasHeader && Any(false, true), isShuffled = Any(false, true);
        var text = new StringBuilder(
            hasHeader ? $"{quote}node{quote}{separator}value{(hasNote ? separator + "note" : "")}" : "0" + separator + "0.25");
        for (int row = 1; row < 25_000; row++)
        {
            double value = (random.NextDouble() - 0.3) * Any(1, 100, 1e-9);
            string cell = row > 300 && random.Next(20) == 0 ? Any("", "NA") : Invariant($"{Math.Round(value, Any(2, 6, 15))}");
            text.Append(ending).Append(random.Next(5000) == 0 && row > 300 ? ending : "");
            text.Append(Invariant($"{quote}{(isShuffled && hasHeader ? random.Next(30_000) : row)}{quote}{separator}{cell}"));
            text.Append(hasNote ? separator + "all well" : "");
        }

        return text + Any("", ending);
    }

    private (Readings? Plain, Func<Readings> General) Read(string text)
    {
        var reader = new TableReader(new(new(Save("data.csv", text)), default), Graph, graphHasIds: true, new());
        return (new PlainSnapshot(reader.Table, reader.Layout, reader.Finder).Read(Graph.VertexCount, default), () =>
            reader.ReadRows(default));
    }
}
