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
    ];

    /// <summary>Cuts a text short, or changes, inserts or drops some of its bytes.</summary>
    internal static byte[] Damage(string text, int seed)
    {
        var random = new Random(seed);
        var bytes = Encoding.UTF8.GetBytes(text).ToList();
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
    {
        string path = Save("data.csv", Damage(text, (256 * seed) + more));
        AssertValidOrRefused(path, () =>
        {
            var data = DataFile.Read(path, GraphFile.Read("path:3"), new() { IgnoreUnknown = more % 2 == 0 });
            data.WriteFilled(TextWriter.Null, (_, _) => 1);
            Assert.All(data.Readings.AllValues.ToArray(), value => Assert.True(double.IsFinite(value)));
        });
    });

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
        try
        {
            check();
        }
        catch (GraphFieldsException error)
        {
            Assert.StartsWith(path, error.Message);
        }
    }
}
