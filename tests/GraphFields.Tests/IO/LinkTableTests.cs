using GraphFields.IO;

namespace GraphFields.Tests.IO;

/// <summary>Tables on the segments p, q and r of the path 1, 2, 3, 4, each of which is also found by its ends.</summary>
public class LinkTableTests : SeriesFolder
{
    private const string Tags = "<NUMBER OF NODES> -1\n<ORIGINAL HEADER>Tail Head Volume Cost ;\n<END OF METADATA>\n\n";

    [Theory]
    [InlineData("from,to,speed\n1,2,40\n4,3,60\n", "p40 r60")]
    [InlineData("Speed;Target;Source\n40;2;1\n60;3;4\n", "p40 r60")]
    [InlineData("u,v,key,speed\n1,2,0,40\n4,3,0,60\n", "p40 r60")]
    [InlineData("link_id,start_junction,end_junction,count\n7,1,2,40\n8,4,3,60\n", "p40 r60")]
    [InlineData("A,B,V_1\n1,2,40\n4,3,60\n", "p40 r60")]
    [InlineData("1,2,40\n4,3,60\n", "p40 r60")]
    [InlineData("link,speed\n2-1,40\nr,60\n", "p40 r60")]
    [InlineData("time,from,to,speed\n1,1,2,40\n1,2,3,50\n2,1,2,41\n", "p40 q50|p41")]
    [InlineData("from,to,seen,speed\n2,1,8:00,40\n2,3,8:00,50\n2,1,8:05,41\n", "p40 q50|p41")]
    [InlineData("from\tto\tvolume\ttime\n1\t2\t40\t8:00\n2\t3\t50\t8:00\n1\t2\t41\t8:05\n", "p40 q50|p41")]
    [InlineData("8:00,1,2,40\n8:00,2,3,50\n8:05,1,2,41\n", "p40 q50|p41")]
    [InlineData("1,2,8:00,40\n2,3,8:00,50\n1,2,8:05,41\n", "p40 q50|p41")]
    [InlineData("time,2-1,q\n8:00,40,50\n8:05,41,\n", "p40 q50|p41")]
    [InlineData("1-2,2-1\n40,50\n", "p40 p50")]
    public void ALinkIsFoundByItsIdOrItsEnds(string text, string expected)
    {
        var data = OnLinks(text);

        Assert.Equal(expected, Show(data));
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void TwoDirectionsAreTwoSeriesOfOneVertex()
    {
        var series = OnLinks("from,to,time,speed\n1,2,8:00,1\n1,2,8:05,2\n1,2,8:10,3\n2,1,8:00,4\n2,1,8:05,5\n2,1,8:10,6\n")
            .InTime(out _)!;

        Assert.Equal("p1 p4|p2 p5|p3 p6", Show(series));
        AssertWarning("two directions are one node", series.Warnings);
    }

    [Theory]
    [InlineData("from,to,speed\n2,1,\n3,4,60\n", "from,to,speed\n2,1,0.5\n3,4,60\n2,3,1.5\n")]
    [InlineData("time,from,to,speed\nx,1,2,1\nx,2,1,2\ny,1,2,3\n", "time,from,to,speed\nx,1,2,1\nx,2,1,2\ny,1,2,3\ny,2,1,10.5\n")]
    [InlineData("time,link,speed\nx,3-2,1\ny,p,2\n", "time,link,speed\nx,3-2,1\ny,p,2\nx,p,0.5\ny,3-2,11.5\n")]
    [InlineData("time,3-2,2-3\nx,,7\n", "time,3-2,2-3\nx,1.5,7\n")]
    public void AFilledTableKeepsItsOwnKeys(string text, string expected)
    {
        using var output = new StringWriter();

        OnLinks(text).WriteFilled(output, (row, vertex) => (10 * row) + vertex + 0.5);

        Assert.Equal(expected, output.ToString());
    }

    [Theory]
    [InlineData(Tags + "Tail \tHead \tVolume \tCost \t;\n\t1 \t2 \t40.5 \t6 \t;\n\t4 \t3 \t60 \t7 \t;\n")]
    [InlineData(Tags + "1 2 40.5 6\n~ ring road\n4 3 60 7\n")]
    [InlineData("~ \tTail \tHead \t: \tVolume \tCost \t;\r\n1 2 : 40.5 6;\r\n4 3 : 60 7;\r\n")]
    [InlineData("From \tTo \tVolume \tCost \n1 \t2 \t40.5 \t6 \n4 \t3 \t60 \t7 \n")]
    [InlineData("From To Volume Capacity Cost\n1 2 40.5 6\n4 3 60 7\n")]
    [InlineData("1 2 40.5 6\n4 3 60 7\n")]
    public void TntpFlowsAreATableOfLinks(string text)
    {
        Assert.Equal("p40.5 r60", Show(OnLinks(text, name: "town_flow.tntp")));
        Assert.Equal("p6 r7", Show(OnLinks(text, new() { ValueColumn = "cost" }, "town_flow.tntp")));
    }

    [Theory]
    [InlineData(
        "d.csv", "from,to,speed\n1,2,40\n1,4,60\n", "line 3: link \"1-4\" is not in the graph. The nearest id is \"1-2\".")]
    [InlineData("d.txt", Tags + "1 2 40 6 ;\n\n2 3 x 6 ;\n", "line 7: \"x\" in column \"Volume\" is not a number")]
    [InlineData("d.tntp", "1 2 40 6 ;\n2 3 4", "line 2: this row has 3 cells, and line 1 has 4")]
    [InlineData("d.tntp", "<NUMBER OF LINKS> 1\n~ init term capacity length time ;\n1 2 900 1 3 ;\n", "give it as --graph")]
    [InlineData("d.tntp", "node X Y ;\n1 5 6 ;\n", "give it as --nodes")]
    [InlineData("d.tntp", "<NUMBER OF ZONES> 2\nOrigin 1\n2 : 5;\n", "trips files are not supported")]
    public void BadTablesAreRefusedWithTheCause(string name, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => OnLinks(text, name: name)).Message);

    [Theory]
    [InlineData("from,to,speed\n1,2,40\n")]
    [InlineData("u,v,speed\n1,2,40\n")]
    [InlineData("link_id,from,to,speed\n1,1,2,40\n2,2,3,50\n")]
    [InlineData("time,1-2,2-3\n8:00,40,50\n")]
    [InlineData(Tags + "1 2 40 6\n")]
    public void OnAGraphOfNodesTheErrorNamesTheFlag(string text) => Assert.Contains(
        "--on edges", Assert.Throws<GraphFieldsException>(() => DataFile.Read(Save("d.txt", text), GraphFile.Read("path:5")))
            .Message);

    [Theory]
    [InlineData("sensor,from,to,speed\na,b,c,1\n")]
    [InlineData("place,u,v\na,1,2.5\n")]
    public void OtherColumnsWithSuchNamesAreNoLinks(string text) => Assert.Equal("a1", Show(Read(text)));

    [RealDataFact]
    public void ChicagosFlowsAreRead()
    {
        var roads = GraphFile.Read(RealData.Path("formats/ChicagoRegional_net.tntp")).Graph.Edges;
        var graph = Segments([.. roads.Select(road => ($"{road.Source}-{road.Target}", road.Source, road.Target))]);

        var data = DataFile.Read(RealData.Path("formats/ChicagoRegional_flow.tntp"), graph);

        Assert.Equal(("Volume", 39018), (data.ValueColumn, data.Readings.Count));
        Assert.Contains(1380.4200000001001, data.Readings.Values(0).ToArray());
        Assert.DoesNotContain(double.NaN, data.Observed(0));
    }

    /// <summary>Some segments as the vertices of a path. Only their ids matter here.</summary>
    internal static FieldGraph<string> Segments(params (string Id, string From, string To)[] links)
    {
        var positions = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (var (i, (id, from, to)) in links.Index())
            positions[id] = positions[$"{to}-{from}"] = positions[$"{from}-{to}"] = i;
        return new(
            FieldGraph.Lattice(links.Length).Topology, new ListedVertices<string>([.. links.Select(link => link.Id)], positions));
    }

    private DataFile OnLinks(string text, DataOptions? options = null, string name = "data.csv") =>
        DataFile.Read(Save(name, text), Segments(("p", "1", "2"), ("q", "2", "3"), ("r", "3", "4")), options);
}
