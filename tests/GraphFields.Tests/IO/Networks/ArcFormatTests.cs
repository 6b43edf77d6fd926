using System.Text;
using GraphFields.IO;

namespace GraphFields.Tests.IO;

public class ArcFormatTests : NetworkFolder
{
    private const string Market = "%%MatrixMarket matrix ";

    [Theory]
    [InlineData(Market + "coordinate real symmetric\n% a \"remark\n\n4 4 4\n2 1 1.5\n3 2 2e0\n4 1 0\n3 3 -1\n")]
    [InlineData(Market + "COORDINATE Real General\r\n4 4 3\r\n1 2 1\r\n 2\t1  2\r\n2 3 2")]
    [InlineData(Market + "array real symmetric\n4 4\n0\n1.5\n0\n0\n0\n2\n0\n0\n0\n0\n")]
    [InlineData(Market + "array integer general\n4 4\n0\n1\n0\n0\n2\n0\n2\n0\n0\n0\n0\n0\n0\n0\n0\n0\n")]
    [InlineData("c a \"remark\np sp 4 3\na 1 2 1\nc another\na 2 1 2\na 2 3 2\n")]
    [InlineData("p edge 4 2\nn 1 9\ne 1 2 1.5\ne 3 2 2\n")]
    [InlineData("0 4 map KEY\n1 2 1,5\n2 1 1,5\n2 3 2\n3 2 2\n4 4 1\n")]
    public void OneGraphIsReadFromEveryFormat(string text)
    {
        var file = GraphFile.Read(Save("graph.gz", NetworkSamples.Gzip(Encoding.UTF8.GetBytes(text))));

        Assert.Equal(["1", "2", "3", "4"], file.Graph.Vertices);
        Assert.Equal(
            (2, false, false), (file.Graph.IndexOf("3"), file.Graph.ContainsVertex("0"), file.Graph.ContainsVertex("5")));
        Assert.Equal("1-2 1.5, 2-3 2", Weights(file.Graph, "weight"));
        Assert.Equal("1-2 1.5, 2-3 2", Weights(file.Network.Graph, "weight"));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("from,to\na,b\nb,c\n", "a-b b-c")]
    [InlineData("from,to\na,b\nb,c\nb,a\n", "a>b b>c b>a")]
    [InlineData("from,to,OneWay\na,b,1\nb,c,0\nc,d,-1\nd,e,0\ne,d,0\n", "a>b b-c d>c d>e e>d")]
    [InlineData("a b {'oneway': True}\nb c {'oneway': False}\n", "a>b b-c")]
    [InlineData("p sp 3 2\na 1 2 1\na 2 3 1\n", "1>2 2>3")]
    [InlineData("p edge 3 2\ne 1 2\ne 2 3\n", "1-2 2-3")]
    [InlineData("%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", "2-1 3-2")]
    [InlineData(Market + "array real general\n3 3\n0\n1\n0\n1\n0\n1\n0\n0\n0\n", "2>1 1>2 3>2")]
    [InlineData("2\na 1\nb\nb 1\na\n", "a-b")]
    public void RoadsHaveTheirDirections(string text, string roads)
    {
        var file = Read(text);

        Assert.Equal(roads, Roads(file));
        Assert.DoesNotContain("OneWay", file.Graph.EdgeColumns);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("length", 1)]
    [InlineData("Length_m", 1)]
    [InlineData("dist", 1)]
    [InlineData("distance (km)", 1000)]
    [InlineData("lengthMiles", 1609.344)]
    [InlineData("len_ft", 0.3048)]
    [InlineData("district", double.NaN)]
    [InlineData("cost", double.NaN)]
    public void AnEdgeListsRoadsHaveIdsAndMetresEvenOnceItIsGone(string column, double metres)
    {
        var file = Read($"link_id,from,to,{column}\n07,a,b,2\nloop,b,b,4\n9,b,c,8\n");
        File.Delete(PathOf("network.txt"));

        Assert.Equal([("07", 2 * metres), ("loop", 4 * metres), ("9", 8 * metres)],
            file.Network.Roads.Select(road => (road.Id, road.Length)));
    }

    [Fact]
    public void LengthsWithUnitsInTheirCellsAreNotDroppedSilently() =>
        AssertWarning("the column of lengths holds text", Read("from,to,length\na,b,2 km\nb,c,3 km\n").Warnings);

    [Fact]
    public void DimacsTakesCoordinatesFromBesideIt()
    {
        Save("road-d.X.co.gz", NetworkSamples.Gzip("p aux sp co 2\nv 2 24010000 60000000\nv 1 24000000 60000000\n"u8.ToArray()));
        var network = GraphFile.Read(Save("road-t.X.gr", "p sp 2 1\na 1 2 9\n")).Network;

        Assert.Equal((new MapPoint(24.01, 60), true), (network.Positions["2"], network.InDegrees));
        Assert.Equal(NetworkSamples.East, network.Roads[0].Length, 1e-3);
        Assert.Equal(9, Read("c Costs are distances in metres\np sp 2 1\na 1 2 9\n").Network.Roads[0].Length);
        AssertWarning("node 3 has no line", GraphFile.Read(Save("road-d.X.gr", "p sp 3 1\na 1 2 9\n")).Warnings);
        AssertRefused(PathOf("road-d.X.co.gz"), "Pass the .gr file");
    }

    [Theory]
    [InlineData("3\nb c 1\na c 1\nc b 1\n", "b,a,c", null)]
    [InlineData("0 4 map KEY\n1 4 1\n4 2 1\n", "1,2,3,4", "taken as islands")]
    [InlineData("0 4 map KEY\n10 40 1\n40 20 1\n", "10,40,20", "declares 4 vertices, and the lines name 3")]
    public void GwtKeepsItsOrderAndItsIslands(string text, string vertices, string? warning)
    {
        var file = GraphFile.Read(Save("map.kwt", text));

        Assert.Equal(vertices.Split(','), file.Graph.Vertices);
        Assert.Equal(text.Split('\n')[1].Split(' ')[..2], new[] { file.Network.Roads[0].Source, file.Network.Roads[0].Target });
        AssertWarning(warning, file.Warnings);
    }

    [Fact]
    public void NegativeWeightsAreLeftOutUnlessAskedFor()
    {
        var file = Read(Market + "coordinate real general\n2 2 1\n1 2 -1\n");

        Assert.Equal((1, 0), (file.Graph.EdgeCount, file.Graph.EdgeColumns.Count));
        AssertWarning("line 3: the weight \"-1\" is negative", file.Warnings);
        AssertRefused(PathOf("network.txt"), "is negative", "Weight");
    }

    [Theory]
    [InlineData(Market + "coordinate complex general\n2 2 1\n1 2 1 1\n", "complex")]
    [InlineData(Market + "coordinate real general\n2 3 1\n1 2 1\n", "must be square")]
    [InlineData(Market + "coordinate real general\n2 2 1\n0 1 1\n", "line 3: nodes are numbered from 1 to 2")]
    [InlineData(Market + "coordinate real general\n2 2 999999999\n1 2 1\n", "cut short")]
    [InlineData(Market + "coordinate real general\n2 2 1000000001\n1 2 1\n", "at most 1,000,000,000")]
    [InlineData(Market + "array real general\n100000000 100000000\n1\n", "cut short")]
    [InlineData(Market + "array real general\n1 1\n1\n1\n", "line 4: an array has")]
    [InlineData("p sp 100000001 1\na 1 2 1\n", "at most 100,000,000")]
    [InlineData("p sp 100000000 1\na 1 2 1\n", "at most 1,000,000 may have none")]
    [InlineData("p sp 2 2\na 1 2 1\n", "declares 2 arcs, and the file has 1")]
    [InlineData("p sp 2 1\na 1 2\n", "line 2: this line should be \"a from to weight\"")]
    [InlineData("0 99999999 map KEY\n1 2 1\n", "may have none")]
    [InlineData("<NUMBER OF NODES> 99999999\n<NUMBER OF LINKS> 1\n1 2\n", "may have none")]
    public void BadFilesAreRefusedWithTheCause(string text, string cause) => AssertRefused(Save("bad.txt", text), cause);
}
