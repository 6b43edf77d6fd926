using GraphFields.IO;

namespace GraphFields.Tests.IO;

public class GraphMlTests : NetworkFolder
{
    private const string Keys = """
        <key id="c" for="graph" attr.name="crs"/><key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>
        <key id="l" for="edge" attr.name="length"/><key id="g" for="edge" attr.name="geometry"/>
        """;

    private const string Places = """
        <node id="a"><data key="x">6000000</data><data key="y">2000000</data></node>
        <node id="b"><data key="x">6000300</data><data key="y">2000400</data></node>
        """;

    [Theory]
    [InlineData("EPSG:32610", 1)]
    [InlineData("+proj=utm +zone=10 +datum=WGS84 +units=m +no_defs", 1)]
    [InlineData("+proj=lcc +lat_0=36.5 +units=us-ft", 0.3048)]
    public void LengthsComeFromTheAttributeThenTheShapeThenTheEnds(string crs, double unit)
    {
        var file = Read(Graph("directed", $"""
            {Places}<edge source="a" target="b" id="0"><data key="l">512.5</data></edge><edge source="b" target="a" id="0"/>
            <edge source="a" target="b" id="1"><data key="g">LINESTRING (6000300 2000400, 6000300 2000000, 6000000 2000000)</data></edge>
            <data key="c">{crs}</data>
            """));

        Assert.Equal("a>b b>a a>b", Roads(file));
        Assert.Equal([512.5, 500 * unit, 700 * unit], file.Network.Roads.Select(road => road.Length), (a, b) =>
            Math.Abs(a - b) < 1e-9);
        Assert.Equal(new(6e6, 2e6), file.Network.Roads[2].Shape[0]);
        Assert.All(file.Network.Roads, road => Assert.Null(road.Id));
        Assert.False(file.Network.InDegrees);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void DefaultsNestedGraphsIslandsAndMixedDirectionsFollowTheSpecification()
    {
        var file = Read(Graph(
            "undirected",
            """
            <edge source="b" target="a" id="e1"><data key="w">2.5</data></edge><node id="a"/><node id="island"/>
            <node id="b"><graph edgedefault="directed"><node id="b::c"/><edge id="e2" source="b::c" target="b"/></graph></node>
            <edge source="a" target="b::c" id="e3" directed="true"><data key="art"><node id="drawn"/></data></edge>
            """,
            """<key id="w" for="edge" attr.name="weight" attr.type="double"><default>4</default></key>"""));

        Assert.Equal("b-a b::c>b a>b::c", Roads(file));
        Assert.Equal(["a", "island", "b", "b::c"], file.Graph.Vertices);
        Assert.Equal("a-b 2.5, a-b::c 4, b-b::c 4", Weights(file.Graph, "weight"));
        Assert.Equal([("e1", double.NaN), ("e2", double.NaN), ("e3", double.NaN)],
            file.Network.Roads.Select(road => (road.Id, road.Length)));
    }

    [Fact]
    public void AnUndirectedGraphOfOsmnxKeepsItsOneWayRoads() => Assert.Equal("b>a", Roads(Read(Graph("undirected", """
        <edge source="a" target="b"><data key="oneway">True</data><data key="from">b</data><data key="to">a</data></edge>
        """))));

    [Fact]
    public void IgraphsNodesHaveTheirNames() => Assert.Equal("High-Low", Roads(Read(Graph("undirected", """
        <node id="n0"><data key="name">High</data></node><node id="n1"><data key="name">Low</data></node><edge source="n0" target="n1"/>
        """))));

    [Theory]
    [InlineData("graphml", "<graph><edge source='1' target='2'/></graph>")]
    [InlineData("osm", "<way id='1'><nd ref='1' lat='1' lon='1'/><nd ref='2' lat='1' lon='2'/><tag k='highway' v='road'/></way>")]
    public void XmlHasNoEntitiesAndNestsAt64(string root, string body)
    {
        string Nested(int depth) =>
            $"<{root}>{body}{string.Concat(Enumerable.Repeat("<a>", depth - 1).Concat(Enumerable.Repeat("</a>", depth - 1)))}</{root}>";

        Assert.Equal("1-2", Roads(Read(Nested(64))));
        AssertRefused(Save("deep.xml", Nested(65)), "nested 64 deep");
        AssertRefused(Save("dtd.xml", $"<!DOCTYPE {root} [<!ENTITY e 'x'>]><{root}>&e;{body}</{root}>"), "Remove its <!DOCTYPE");
        AssertRefused(Save("entity.xml", $"<{root}>text &e;{body}</{root}>"), "not well-formed");
    }

    [RealDataFact]
    public void ManhattansShapesAreAsLongAsOsmnxSays()
    {
        var network = GraphFile.Read(RealData.Path("formats/manhattan.graphml")).Network;

        // OSMnx measures on a sphere, and rounds to millimetres.
        Assert.True(network.InDegrees);
        Assert.Contains(network.Roads, road => road.Shape.Count > 0);
        Assert.All(network.Roads.Where(road => road.Shape.Count > 0), road =>
        {
            Assert.Equal(road.Length, CoordinateSystem.Degrees.Length([.. road.Shape]), 0.01 + (0.003 * road.Length));
            Assert.Equal(network.Positions[road.Source], road.Shape[0]);
        });
    }

    private static string Graph(string direction, string body, string keys = Keys) =>
        $"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{keys}<graph edgedefault="{direction}">{body}</graph></graphml>""";
}
