using System.Text;
using GraphFields.IO;

namespace GraphFields.Tests.IO;

public class GraphPlacesTests : ScratchFolder
{
    private const string Bare = "from,to\n1,2\n2,3\n", Measured = "from,to,length\n1,2,1116\n2,3,2228\n";

    public static TheoryData<string, string> Files => new()
    {
        { "n.csv", "id,lat,lon\n1,60,24\n2,60,24.02\n3,60.02,24.02\n" },
        { "n.csv", "Node;X;Y\n1;24;60\n2;24,02;60\n3;24,02;60,02\n" },
        { "n.csv", "1,24,60\n2,24.02,60\n3,24.02,60.02\n" },
        { "n.csv", "1,60,24\n2,60,24.02\n3,60.02,24.02\n" },
        { "n.tntp", "Node\tX\tY\t;\n1\t24\t60\t;\n2\t24.02\t60\t;\n3\t24.02\t60.02\t;\n" },
        { "n.co", "c places\np aux sp co 3\nv 1 24000000 60000000\nv 2 24020000 60000000\nv 3 24020000 60020000\n" },
        {
            "n.geojson", """
            {"features":[{"id":1,"geometry":{"type":"Point","coordinates":[24,60]}},
            {"properties":{"osmid":2},"geometry":{"type":"Point","coordinates":[24.02,60]}},
            {"id":"3","geometry":{"type":"Point","coordinates":[24.02,60.02]}}]}
            """
        },
    };

    [Theory]
    [MemberData(nameof(Files))]
    public void EveryFormGivesTheSamePlaces(string name, string text)
    {
        var network = Graph(Measured).WithNodes(Save(name, text)).Network;

        Assert.True(network.InDegrees);
        Assert.Equal([new(24, 60), new(24.02, 60), new(24.02, 60.02)], network.Nodes.Select(node => network.Positions[node]));
        Assert.Equal([1116, 2228], network.Roads.Select(road => road.Length));
    }

    [Theory]
    [InlineData("id,lon,lat\n1,24,60\n2,24.02,60\n3,24.02,60.02\n", 1116, null)]
    [InlineData("id,x,y\n1,0,0\n2,300,400\n3,300,900\n", 500, null)]
    [InlineData("id,x,y\n1,0,0\n2,3,4\n3,3,9\n", 5, "taken for planar")]
    [InlineData("id,lat,lon\n1,-120,60\n2,-120.02,60\n3,-120.02,60.02\n", 1116, "swapped")]
    [InlineData("id,x,y\n1,0,0\n2,300,400\n3,300,900\n4,1,1\n", 500, "1 node that the graph lacks")]
    [InlineData("id,x,y\n1,0,0\n2,300,400\n", double.NaN, "does not place 1 node")]
    public void RoadsWithoutLengthsAreMeasured(string nodes, double metres, string? warning)
    {
        var graph = Graph(Bare).WithNodes(Save("n.csv", nodes));

        Assert.Equal(metres, graph.Network.Roads[0].Length, 0.1);
        Assert.Equal(double.IsFinite(metres), graph.Graph.EdgeColumns.Contains("length"));
        AssertWarning(warning, graph.Warnings);
    }

    [Theory]
    [InlineData("id,x,y\na,0,0\n", "none of its ids is a node")]
    [InlineData("id,lat,lon\n1,500,600\n", "a latitude within 90")]
    [InlineData("id,x,y\n", "no node has coordinates")]
    public void AWrongNodeFileIsExplained(string nodes, string cause) =>
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => Graph(Bare).WithNodes(Save("n.csv", nodes))).Message);

    [Fact]
    public void AGuessedUnitOfLengthIsStillReported()
    {
        var graph = GraphFile.Read(Save("t.tntp", "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n1 2 9 1.5 ;\n2 3 8 2 ;\n"));

        string guess = Assert.Single(graph.NetworkWarnings);
        Assert.Contains(guess, graph.OnEdges().Warnings);
        Assert.Contains(guess, graph.WithNodes(Save("n.csv", "id,x,y\n1,0,0\n2,2400,0\n3,2400,3200\n")).Warnings);
    }

    [Fact]
    public void SegmentsJoinWhereTheirRoadsMeet()
    {
        var file = Graph("id,from,to\nx,a,b\ny,b,a\nz,b,c\nw,c,d\n").OnEdges();

        Assert.Equal(["x", "z", "w"], file.Graph.Vertices);
        Assert.Equal([("x", "z"), ("z", "w")], file.Graph.Edges.Select(edge => (edge.Source, edge.Target)));
        Assert.Equal([false, true, true], file.Segments!.Select(road => road.IsOneWay));
        Assert.Equal([15, 7, double.NaN], DataFile.Read(Save("d.csv", "from,to,v\na,b,10\nb,a,20\nb,c,7\n"), file).Observed(0));
        Assert.Equal([20, double.NaN, 7], DataFile.Read(Save("d.csv", "link,v\ny,20\nw,7\n"), file).Observed(0));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public async Task ADamagedFileGivesSoundPlacesOrAClearError(string name, string text)
    {
        var bare = Graph(Measured);
        var placed = bare.WithNodes(Save("whole" + name, text));
        void Check(Func<GraphFile> read)
        {
            try
            {
                var network = read().Network;
                Assert.All(network.Positions.Values, point => Assert.True(double.IsFinite(point.X + point.Y)));
                Close.To(1116 + 2228, network.Roads.Sum(road => road.Length));
            }
            catch (GraphFieldsException error)
            {
                Assert.StartsWith(PathOf(name), error.Message);
            }
        }

        await Task.Run(() => Assert.All(Enumerable.Range(0, 150), seed =>
        {
            string path = Save(name, DamagedNetworkTests.Damage(Encoding.UTF8.GetBytes(text), new(seed)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Check(() => bare.WithNodes(path));
            Check(() => SensorFile.Read(path, placed).Graph);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
        })).WaitAsync(TimeSpan.FromMinutes(5));
    }

    private GraphFile Graph(string edges) => GraphFile.Read(Save("g.csv", edges));
}
