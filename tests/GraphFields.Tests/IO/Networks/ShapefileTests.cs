using System.Text;
using GraphFields.IO;
using static GraphFields.Tests.IO.NetworkSamples;

namespace GraphFields.Tests.IO;

public class ShapefileTests : NetworkFolder
{
    private const string Geographic = """GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984"],UNIT["Degree",0.0174532925199433]]""";

    private static readonly double[][][] Corner = [[[24, 60, 24.01, 60]], [[24, 60, 24, 60.01]]];

    [Theory]
    [InlineData(3, false)]
    [InlineData(13, false)]
    [InlineData(13, true)]
    [InlineData(23, false)]
    [InlineData(23, true)]
    public void PartsNullShapesHeightsAndMeasuresAreRead(int type, bool hasMeasures)
    {
        double[][][] shapes = [[[0, 0, 300, 0, 300, 0, 300, 400], [300, 400, 0, 0]], [], [[300, 400, 300, 900]], [[5, 5, 5, 5]]];
        var file = GraphFile.Read(Save("roads.bin", Shp(shapes, type, hasMeasures)));

        Assert.Equal("0-1 1-0 1-2", Roads(file));
        Assert.Equal([700, 500, 500], file.Network.Roads.Select(road => road.Length));
        Assert.Equal([new(0, 0), new(300, 0), new(300, 400)], file.Network.Roads[0].Shape);
        Assert.Collection(
            file.Warnings, text => Assert.Contains("no .dbf", text), text => Assert.Contains("taken as metres", text),
            text => Assert.Contains("without a line were left out: 1 of 4", text));
    }

    [Fact]
    public void ALineOfOnePointIsNoRoad() =>
        Assert.Equal(
            "0-1 1-2",
                Roads(GraphFile.Read(Save("roads.shp", Shp([[[0, 0, 300, 0]], [[7, 7]], [[8, 8, 8, 8], [300, 0, 600, 0]]])))));

    [Theory]
    [InlineData(Geographic, 24, 60, 24.01, East, null)]
    [InlineData(null, 24, 60, 24.01, East, "no .prj file with it, so the coordinates were taken as degrees")]
    [InlineData(null, 500_000, 4e6, 500_100, 100, "taken as metres")]
    [InlineData(null, -12671667.7790, 8399737.8898, -12670554.5841, East, "taken as Web Mercator")]
    [InlineData(Geographic, 500_000, 4e6, 500_100, 100, "should be a longitude and a latitude")]
    [InlineData("a local grid", 500_000, 4e6, 500_100, 100, "was not understood")]
    [InlineData($"""PROJCS["UTM",{Geographic},PROJECTION["Transverse_Mercator"],UNIT["Meter",1.0]]""", 10.5, 20, 30.5, 20, null)]
    [InlineData($"""PROJCS["State",{Geographic},UNIT["Foot_US",0.3048006]],VERTCS["H",UNIT["Meter",1]]""", 6e6, 2e6, 6001e3, 304.8006, null)]
    [InlineData("""PROJCRS["S",PARAMETER["E",1,LENGTHUNIT["metre",1]],AXIS["x",LENGTHUNIT["foot",0.3048]]]""", 6e6, 2e6, 6001e3, 304.8, null)]
    [InlineData($"""PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",{Geographic}]""", 2671667.7790, 8399737.8898, 2672780.9739, East, null)]
    public void LengthsAreMetresInEverySystem(
        string? projection, double west, double y, double east, double metres, string? warning)
    {
        if (projection is not null)
            Save("roads.prj", projection);
        Save("roads.dbf", Dbf("N:id", ["1"]));
        var file = GraphFile.Read(Save("roads.shp", Shp([[[west, y, east, y]]])));

        Assert.Equal(metres, Assert.Single(file.Network.Roads).Length, 1e-3);
        Assert.Equal((new MapPoint(west, y), west == 24), (file.Network.Positions["0"], file.Network.InDegrees));
        AssertWarning(warning, file.Warnings);
    }

    [Theory]
    [InlineData("UTF-8", 65001, "Töölö")]
    [InlineData("ISO-8859-1", 28591, "Töölö")]
    [InlineData("ANSI 1251", 1251, "Мост")]
    [InlineData("88592\r\n", 28592, "Łódź")]
    [InlineData(null, 1252, "Töölö")]
    [InlineData(null, 65001, "Мост")]
    public void TheTableIsReadInItsCodePage(string? codePage, int page, string id)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        if (codePage is not null)
            Save("ROADS.CPG", codePage);
        Save("Roads.DBF", Dbf(
            "C:LINK_ID|L:ONEWAY|N:LANES|N:WIDTH|D:BUILT|N:ROAD_TYPE|F:Shape_Leng",
            [$"{id}|T|2|*****|00000000|3|0.01", "~gone|F|9|1|20200101|1|1", "b|F|3.000|7.5|2020133|4|0.01"], encoding));
        var file = GraphFile.Read(Save("ROADS.SHP", Shp([Corner[0], [[1, 1, 2, 2]], Corner[1]])));

        Assert.Equal("0>1 0-2", Roads(file));
        Assert.Equal([id, "b"], file.Network.Roads.Select(road => road.Id));
        Assert.Equal(["length", "LANES"], file.Graph.EdgeColumns);
    }

    [Fact]
    public void AnArchiveGivesItsLayerOfRoads()
    {
        var file = GraphFile.Read(Save("download.zip", Zip(
            ("gis/stops.shp", Shp([], type: 1)), ("gis/rivers.shp", Shp([Corner[0]])), ("__MACOSX/gis/._roads.shp", [1]),
            ("gis/roads.SHP", Shp(Corner)), ("gis/roads.prj", Encoding.UTF8.GetBytes(Geographic)),
            ("gis/roads.dbf", Dbf("N:FNODE_|N:TNODE_", ["7.00|8.00", "7.00|9.00"])))));

        Assert.Equal("7-8 7-9", Roads(file));
        Assert.Equal(North, file.Network.Roads[1].Length, 1e-3);
        AssertWarning("\"gis/roads.SHP\" was read", file.Warnings);
    }

    [Fact]
    public void BadFilesAreRefusedWithTheCause()
    {
        byte[] huge = Shp(Corner);
        BitConverter.GetBytes(int.MaxValue).CopyTo(huge, 148);
        Save("short.dbf", Dbf("N:id", ["1"]));

        AssertRefused(Save("huge.shp", huge), "shape 1 is damaged");
        AssertRefused(Save("cut.shp", Shp(Corner)[..^8]), "cut short");
        AssertRefused(Save("points.shp", Shp([], type: 11)), "holds points");
        AssertRefused(Save("short.shp", Shp(Corner)), "declares 1 records for 2 shapes");
        AssertRefused(PathOf("short.dbf"), "Name its main file, short.shp");
        AssertRefused(Save("two.zip", Zip(("a.shp", Shp(Corner)), ("b.shp", Shp(Corner)))), "has: a.shp, b.shp");
    }

    [RealDataFact]
    public void SanJoseIsThePreparedGraphWithoutItsSensors()
    {
        var file = GraphFile.Read(RealData.Path("san-jose/gis/roads.shp"));

        Assert.Equal((1016 - 325, 1173 - 325, 1), (file.Graph.VertexCount, file.Network.Roads.Count, file.Graph.ComponentCount));
        Assert.Equal(["length"], file.Graph.EdgeColumns);
        AssertWarning("taken as degrees", file.Warnings);
    }
}
