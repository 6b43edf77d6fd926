using System.Globalization;
using System.Text;
using FsCheck.Xunit;
using GraphFields.IO;

namespace GraphFields.Tests.IO;

[Properties(Replay = "1,3", MaxTest = 300)]
public class TextPropertyTests : ScratchFolder
{
    private static readonly string[] Graphs =
    [
        "from,to,length,name\na,b,1.5,\"High St, north\"\nb,c,2,Low St\nc,d,4,Mill Lane\n",
        ",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\n",
        "0 1 0 0 0\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1\n0 0 0 1 0\n",
        "0 3 map KEY\na 1\nb\nb 1\na\nc 0\n\n",
    ];

    private static readonly string[] Tables =
    [
        "Speeds\n\nnode;speed;lanes\n0;1,5;2\n1;NA;3\n2;7;1\n",
        "time,0,1,2\n08:00,1.5,,3\n08:05,4,5,6\n",
        "time,node,value\nx,0,1\nx,1,2\ny,0,3\n",
        "when;0;1\n31/03/2024 8:00 PM;1;2\n31/03/2024 9:00 PM;3;4\n31/03/2024 11:00 PM;5;\n01/04/2024 12:00 AM;6;7\n",
        "t,0\n1711872000,1\n1711872300,2\n1711872600,3\n1711873200,4\n",
    ];

    private static readonly string[] LinkTables =
    [
        "time,from,to,speed\n8:00,1,2,40\n8:00,2,1,50\n8:05,3,2,\n",
        "<NUMBER OF LINKS> 2\n~ Tail Head : Volume Cost ;\n1 2 : 40.5 6 ;\n3 2 : 60 7 ;\n",
    ];

    private static readonly Lazy<string> TemporalModel =
        new(() => RingRoad.Text(RingRoad.Fitted(TimeModel.Stationary, hasUnwatched: false)));

    /// <summary>Cuts a text short, or changes, inserts or drops some of its bytes.</summary>
    internal static byte[] Damage(string text, int seed) => Damage(Encoding.UTF8.GetBytes(text), seed);

    /// <inheritdoc cref="Damage(string, int)"/>
    internal static byte[] Damage(byte[] whole, int seed)
    {
        var random = new Random(seed);
        var bytes = whole.ToList();
        for (int edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            byte letter = random.Next(4) == 0 ? (byte)random.Next(256) : ",;\t \n\r\"-.e0123456789#"u8[random.Next(21)];
            switch (random.Next(7))
            {
                case 0: bytes.RemoveRange(at, bytes.Count - at); break;
                case 1 or 2: bytes.RemoveAt(at); break;
                case 3 or 4: bytes.Insert(at, letter); break;
                default: bytes[at] = letter; break;
            }
        }

        return [.. bytes];
    }

    [Property]
    public void ADamagedGraphIsValidOrRefusedByName(ushort seed, byte more) => Assert.All(Graphs, text =>
    {
        string path = Save("graph.txt", Damage(text, (256 * seed) + more));
        AssertValidOrRefused(
            path, () => Assert.All(GraphFile.Read(path).Graph.Edges, edge => Assert.InRange(edge.Tag, 0, double.MaxValue)));
    });

    [Property]
    public void ADamagedTableIsValidOrRefusedByName(ushort seed, byte more) => Assert.All(Tables, text =>
        AssertReadOrRefused(Save("data.csv", Damage(text, (256 * seed) + more)), GraphFile.Read("path:3").Graph, more));

    [Property]
    public void ADamagedTableOfLinksIsValidOrRefusedByName(ushort seed, byte more) => Assert.All(LinkTables, text =>
        AssertReadOrRefused(
            Save("data.txt", Damage(text, (256 * seed) + more)), LinkTableTests.Segments(("p", "1", "2"), ("q", "2", "3")),
                more));

    [Property(MaxTest = 150)]
    public void ADamagedWorkbookOrArchiveIsValidOrRefusedByName(ushort seed, byte more)
    {
        int both = (256 * seed) + more;
        string sheet = Workbooks.Sheet("Speeds\ntime|0|1\n45382.25@1|=1.5|#N/A\n45382.5@1|3|4", merged: "B3:B4");
        byte[][] files =
        [
            Damage(Workbooks.Xlsx(("S", sheet)), both),
            Workbooks.Xlsx(("S", Encoding.UTF8.GetString(Damage(sheet, both)))),
            Damage(Workbooks.Xls(["node", "value"], ["0", 1.5], ["2", 3.0]), both),
            Damage(GzipTests.Pack(Encoding.UTF8.GetBytes(Tables[1])), both),
        ];

        Assert.All(files, bytes => AssertReadOrRefused(Save("data.xlsx", bytes), GraphFile.Read("path:3").Graph, more));
    }

    [Property(MaxTest = 100)]
    public void ADamagedModelThroughTimeIsValidOrRefusedByName(ushort seed, byte more)
    {
        string path = Save("model.json", Damage(TemporalModel.Value, (256 * seed) + more));

        AssertValidOrRefused(path, () => Assert.NotEmpty(ModelFile.Read(path).ToTemporalField(RingRoad.Graph()).Parameters));
    }

    [Property(MaxTest = 2000)]
    public void NumbersSurviveWritingAndReading(int seed, sbyte exponent, byte digits)
    {
        double full = (new Random(seed + (1000 * digits)).NextDouble() - 0.5) * Math.Pow(10, exponent % 16);
        double value = double.Parse(
            full.ToString("E" + (digits % 18), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        using var text = new StringWriter();
        var cells = new CellWriter(text);
        cells.Exact(value);
        cells.Rounded(value);
        cells.Flush();
        string[] written = text.ToString().Split(',');

        new NumberReader(',', []).Read(written[0], out double read);

        Assert.Equal((value, value), (read, double.Parse(written[0], CultureInfo.InvariantCulture)));
        Assert.Equal(value, double.Parse(written[1], CultureInfo.InvariantCulture), 5.1e-12 * Math.Abs(value));
    }

    internal static void AssertValidOrRefused(string path, Action check)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            check();
        }
        catch (GraphFieldsException error)
        {
            Assert.StartsWith(path, error.Message);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 << 20);
    }

    private static void AssertReadOrRefused(string path, FieldGraph<string> graph, byte choice) =>
        AssertValidOrRefused(path, () =>
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var data = DataFile.Read(path, graph, new() { IgnoreUnknown = choice % 2 == 0 }, deadline.Token);
        data = data.InTime(out _, deadline.Token) ?? data;
        data.WriteFilled(TextWriter.Null, (_, _) => 1, deadline.Token);
        Assert.All(data.Readings.AllValues.ToArray(), value => Assert.True(double.IsFinite(value)));
    });
}
