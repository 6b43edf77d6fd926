using GraphFields.IO;
using static GraphFields.Tests.IO.NetworkSamples;

namespace GraphFields.Tests.IO;

public class GeoJsonTests : NetworkFolder
{
    private const string AB = "[24,60],[24.01,60]", BA = "[24.01,60],[24,60]", AC = "[24,60],[24,60.01]";

    [Theory]
    [InlineData("init_node", "term_node")]
    [InlineData("u", "v")]
    [InlineData("FROM", "TO")]
    [InlineData("from_node_id", "to_node_id")]
    [InlineData("StartJunction", "EndJunction")]
    [InlineData("A", "B")]
    public void PropertiesNameTheNodesWhicheverWayALineIsDrawn(string from, string to)
    {
        var file = Read(Layer(Line(BA, $"'{from}':1,'{to}':2.0"), Line(AC, $"'{to}':'3','{from}':1")));

        Assert.Equal("1-2 1-3", Roads(file));
        Assert.Equal([new(24, 60), new(24.01, 60)], file.Network.Roads[0].Shape);
        Assert.Equal(new(24.01, 60), file.Network.Positions["2"]);
        Assert.Equal([East, North], file.Network.Roads.Select(road => Math.Round(road.Length, 4)));
        Assert.Equal(["length"], file.Graph.EdgeColumns);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("", "", "0-1 1-2 3-1 1-4", null)]
    [InlineData("'u':5,'v':6", "'u':7,'v':8", "5-6 7-8", null)]
    [InlineData("'from':0,'to':1.5", "'from':0,'to':2", "0-1 1-2 3-1 1-4", "fractions")]
    [InlineData("'from':'High St','to':'Low St'", "'from':null", "0-1 1-2 3-1 1-4", "some lines lack them")]
    public void LinesAreSplitWhereTheyMeetUnlessIdsSayOtherwise(string first, string second, string roads, string? warning)
    {
        var file = Read(
            Layer(Line("[24,60],[24.1,60],[24.2,60]", first), Line("[24.1,59],[24.1000000000001,60],[24.1,61]", second)));

        Assert.Equal(roads, Roads(file));
        AssertWarning(warning, file.Warnings);
    }

    [Theory]
    [InlineData("[24.1,60],[24.05,60.1],[24,60]", "0>1 1>0 0>2")]
    [InlineData("[24.1,60],[24.05,60.2],[24,60]", "0-1 1-0 0-2")]
    public void AWayBackShowsThatLinesAreDirectedAndACrescentDoesNot(string other, string roads) =>
        Assert.Equal(roads, Roads(Read(Layer(Line("[24,60],[24.05,60.1],[24.1,60]"), Line(other), Line(AC)))));

    [Theory]
    [InlineData("true", "false", "0>1 0-2")]
    [InlineData("'-1'", "null", "1>0 0-2")]
    [InlineData("'FT'", "'TF'", "0>1 2>0")]
    [InlineData("'T'", "'B'", "1>0 0-2")]
    [InlineData("'F'", "'B'", "0>1 0-2")]
    [InlineData("'T'", "'F'", "0>1 0-2")]
    public void OneWayMarksAreHonoured(string first, string second, string roads)
    {
        var file = Read(Layer(Line(AB, $"'oneway':{first}"), Line(AC, $"'oneway':{second}")));

        Assert.Equal(roads, Roads(file));
        Assert.All(file.Network.Roads, road => Assert.Equal(file.Network.Positions[road.Source], road.Shape[0]));
    }

    [Fact]
    public void ATwoWayRoadThatIsListedBothWaysCountsOnce() => Assert.Equal(
        "0-1 558", Weights(Read(Layer(Line(AB, "'oneway':false"), Line(BA, "'oneway':false"))).Graph, "length"));

    [Fact]
    public void MeasurementsAreColumnsAndCodesOnlyOnRequest()
    {
        string path = Save("roads.json", Layer(
            Line(AB, "'osmid':9,'link_id':'x','lanes':2,'linkType':1,'aadt':'900','length':5280,'width':3"),
            Line(AC, "'osmid':8,'link_id':'y','lanes':1,'linkType':4,'aadt':'700','length':5280")));

        Assert.Equal(["length", "lanes", "aadt"], GraphFile.Read(path).Graph.EdgeColumns);
        Assert.Equal(["x", "y"], GraphFile.Read(path).Network.Roads.Select(road => road.Id));
        Assert.Equal("0-1 1, 0-2 4", Weights(GraphFile.Read(path, "LINKTYPE").Graph, "LINKTYPE"));
        Assert.Equal("0-1 558, 0-2 1114.12", Weights(GraphFile.Read(path, "Length").Graph, "Length"));
        AssertRefused(path, "width \"\" of road 2 is missing", "width");
    }

    [Theory]
    [InlineData("urn:ogc:def:crs:EPSG::32610", 1113.1949, null)]
    [InlineData("EPSG:2227", 1113.1949 * 0.3048, null)]
    [InlineData("http://www.opengis.net/def/crs/EPSG/0/3857", East, null)]
    [InlineData("EPSG:99999", 1113.1949, "the unit of its crs \"EPSG:99999\" is not known")]
    [InlineData("urn:ogc:def:crs:OGC:1.3:CRS84", 1113.1949, "taken as metres")]
    public void ALegacyCrsGivesTheUnit(string name, double metres, string? warning)
    {
        string line = Line("[2671667.7790,8399737.8898],[2672780.9739,8399737.8898]");
        var file = Read(Json($"{{'features':[{line}],'crs':{{'type':'name','properties':{{'name':'{name}'}}}}}}"));

        Assert.Equal(metres, file.Network.Roads[0].Length, 1e-3);
        Assert.False(file.Network.InDegrees);
        AssertWarning(warning, file.Warnings);
    }

    [Fact]
    public void LatitudesThatComeFirstAreSwapped()
    {
        var file = Read(Layer(Line("[60,-124],[60,-124.01]")));

        Assert.Equal(East, file.Network.Roads[0].Length, 1e-3);
        AssertWarning("swapped", file.Warnings);
    }

    [Fact]
    public void SequencesCollectionsAndHeightsAreReadAndOtherGeometryIsCounted()
    {
        var file = Read(Json(
            $"\u001e{{'id':7,'type':'Feature','geometry':{{'coordinates':[[{AB}],[[24,60,5],[24,60.01,9]]],'type':'MultiLineString'}}}}\n"
            + "\u001e{'type':'Feature','properties':null,'geometry':{'type':'Polygon','coordinates':[[[0,0]]]}}\n"
            + "{'type':'GeometryCollection','geometries':[{'type':'Point','coordinates':[1,2]},"
            + "{'type':'LineString','bbox':[0,0,1,1],'note':{'a':[1]},'coordinates':[[24,60],[23,60]]}]}"));

        Assert.Equal("0-1 0-2 0-3", Roads(file));
        Assert.Equal(["7", "7", null], file.Network.Roads.Select(road => road.Id));
        AssertWarning("left out: 1 Point, 1 Polygon", file.Warnings);
    }

    [Fact]
    public void PythonsNaNIsAGap()
    {
        var file = Read(Layer(Line(AB, @"'id':'\'NaN','lanes':NaN,'width':3"), Line(AC, "'id':'b','lanes':-Infinity,'width':4")));

        Assert.Equal(["length", "width"], file.Graph.EdgeColumns);
        Assert.Equal("\"NaN", file.Network.Roads[0].Id);
    }

    [Fact]
    public void NestingStopsAt64()
    {
        static string Nested(int depth) => Layer(Line(AB, $"'deep':{new string('[', depth - 4)}{new string(']', depth - 4)}"));

        Assert.Equal("0-1", Roads(Read(Nested(64))));
        AssertRefused(Save("deep.geojson", Nested(65)), "nested 64 deep");
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("// A comment\n{'type':'FeatureCollection','features':[]}", "no lines")]
    [InlineData("{'type':'FeatureCollection',\n'features':[{", "line 2: this is not valid JSON")]
    [InlineData("{'type':'LineString','coordinates':[[1,2],['a',4]]}", "feature 1 is not a valid LineString")]
    [InlineData("{'type':'LineString','coordinates':[[1,2],[1e300,4]]}", "is not a place")]
    public void BadFilesAreRefusedWithTheCause(string text, string cause) =>
        AssertRefused(Save("bad.geojson", Json(text)), cause);

    private static string Json(string text) => text.Replace('\'', '"');

    private static string Layer(params string[] features) =>
        Json($"{{'type':'FeatureCollection','features':[{string.Join(',', features)}]}}");

    private static string Line(string points, string properties = "") =>
        $"{{'type':'Feature','properties':{{{properties}}},'geometry':{{'type':'LineString','coordinates':[{points}]}}}}";
}
