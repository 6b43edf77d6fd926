using System.Text;
using GraphFields.IO;
using static GraphFields.Tests.IO.NetworkSamples;

namespace GraphFields.Tests.IO;

public class OsmTests : NetworkFolder
{
    private const string Nodes = """
        <node id="1" lat="60" lon="24"/><node id="2" lat="60" lon="24.01"><tag k="highway" v="crossing"/></node>
        <node id="3" lat="60.01" lon="24.01"/><node id="4" lat="59.99" lon="24.01"/><node id="-5" lat="60" lon="24.02"/>
        """;

    [Theory]
    [InlineData("highway=residential", "1-3")]
    [InlineData("highway=primary oneway=yes", "1>3")]
    [InlineData("highway=primary oneway=-1", "3>1")]
    [InlineData("highway=primary oneway=reversible", "1-3")]
    [InlineData("highway=tertiary junction=roundabout", "1>3")]
    [InlineData("highway=motorway", "1>3")]
    [InlineData("highway=motorway oneway=no", "1-3")]
    [InlineData("highway=road access=no motor_vehicle=yes", "1-3")]
    public void TagsGiveTheDirection(string tags, string roads)
    {
        var file = Read(Map(Nodes + Way(7, "1 2 3", tags)));

        Assert.Equal((roads, "7"), (Roads(file), file.Network.Roads[0].Id));
        Assert.Equal(East + North, file.Network.Roads[0].Length, 1e-3);
        Assert.Equal(file.Network.Positions[roads[..1]], file.Network.Roads[0].Shape[0]);
    }

    [Theory]
    [InlineData("highway=residential", "1-2 2-3 2-4")]
    [InlineData("highway=footway", "1-3")]
    [InlineData("highway=service", "1-3")]
    [InlineData("highway=residential access=private", "1-3")]
    [InlineData("highway=residential area=yes", "1-3")]
    [InlineData("building=yes", "1-3")]
    public void OnlyDrivableRoadsMakeJunctionsInAnyOrder(string tags, string roads)
    {
        string ways = Way(7, "1 2 2 3") + Way(8, "2 4", tags) + Way(7, "1 2 3") + Way(9, "2 -5")
            .Replace("<way", "<way action='delete'");

        Assert.Equal(roads, Roads(Read(Map(Nodes + ways))));
        Assert.Equal(roads, Roads(GraphFile.Read(Save("town.osm.gz", Gzip(Encoding.UTF8.GetBytes(Map(ways + Nodes)))))));
    }

    [Fact]
    public void RoadsStopShortOfMissingNodes()
    {
        var file = Read(Map(Nodes + Way(7, "99 1 2 98 3 -5 97 4", "highway=trunk maxspeed=25mph lanes=2")));

        Assert.Equal("1-2 3--5", Roads(file));
        Assert.Equal(["length", "lanes", "maxspeed"], file.Graph.EdgeColumns);
        Assert.Equal(40.2336, file.Network.Roads[0].Columns["maxspeed"], 1e-9);
        AssertWarning("3 of its roads' 8 nodes", file.Warnings);
    }

    [Fact]
    public void OverpassMayPutPlacesOnTheWays() => Assert.Equal("1-2", Roads(Read(Map(
        "<way id='1'><bounds/><nd ref='1' lat='60' lon='24'/><nd ref='2' lat='60' lon='25'/><tag k='highway' "
        + "v='road'/></way>"))));

    [Theory]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void PbfGivesWhatXmlDoes(bool isDense, bool isCompressed)
    {
        var xml = Read(Map(Nodes + Way(70, "1 2 3", "highway=primary oneway=yes") + Way(71, "2 4")));
        var pbf = GraphFile.Read(Save("town.bin", Pbf(isDense, isCompressed)));

        Assert.Equal("1>2 2>3 2-4", Roads(pbf));
        Assert.Equal(xml.Network.Positions, pbf.Network.Positions);
        Assert.Equal(
            xml.Network.Roads.Select(road => (road.Id, road.Length)), pbf.Network.Roads.Select(road => (road.Id, road.Length)));
    }

    [Fact]
    public void BadFilesAreRefusedWithTheCause()
    {
        AssertRefused(Save("a.osm", Map(Nodes)), "no drivable roads");
        AssertRefused(Save("b.osm", Map(Way(7, "1 2"))), "nodes are not in it");
        AssertRefused(Save("c.osm", Map(Nodes + Way(7, "1 2"))[..^3]), "line 4: this is not well-formed XML");
        AssertRefused(Save("d.osm", Map(Nodes.Replace("59.99", "599") + Way(7, "1 4"))), "node 4 is at latitude 599");
        AssertRefused(Save("e.osc", "<osmChange/>"), "not a list of changes");
        AssertRefused(Save("f.pbf", Pbf(true, true)[..^1]), "cut short");
        AssertRefused(Save("g.pbf", Pbf(true, true, "HistoricalInformation")), "without history");
        AssertRefused(Save("h.pbf", [.. Pbf(true, true), 0x7f, 0xff, 0xff, 0xff]), "cut short");
    }

    // The counts are those of the same rules applied to what osmium reads.
    [RealDataTheory]
    [InlineData("West-Oakland.osm", 29, 33)]
    [InlineData("Helsinki.osm.pbf", 709, 772)]
    public void RealExtractsHaveTheirCounts(string name, int vertices, int edges)
    {
        var graph = GraphFile.Read(RealData.Path($"formats/{name}")).Graph;

        Assert.Equal((vertices, edges), (graph.VertexCount, graph.EdgeCount));
    }

    private static string Map(string elements) => $"\n<?xml version='1.0'?>\n<osm version='0.6'>{elements}</osm>";

    private static string Way(int id, string nodes, string tags = "highway=residential") =>
        $"<way id='{id}'>{string.Concat(nodes.Split(' ').Select(node => $"<nd ref='{node}'/>"))}"
        + $"{string.Concat(tags.Split(' ').Select(tag => $"<tag k='{tag.Replace("=", "' v='")}'/>"))}</way>";
}
