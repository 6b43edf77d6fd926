using System.Text.Json;
using GraphFields.IO;
using GraphFields.Tests.IO;

namespace GraphFields.Tests.Cli;

public class GeoJsonOutputTests : ReportFixture
{
    private const string Utm = """PROJCS["UTM 35N",GEOGCS["WGS 84"],PROJECTION["Transverse_Mercator"],UNIT["Meter",1.0]]""";

    private static readonly double[][][] Corner = [[[385_000, 6.67e6, 385_300, 6.67e6]], [[385_300, 6.67e6, 385_300, 6.6704e6]]];

    [Fact]
    public void NodesAndRoadsHoldTheTablesNumbersAndReadBack()
    {
        SaveRing(HostileIds);
        string line = $"fill {Snapshot} --nodes @nodes.csv";

        var features = Features(line);

        string[][] rows = Rows(Succeed(line))[1..];
        string[] columns = ["mean", "sd", "lower", "upper", "field_sd"];
        Assert.Equal(16, features.Length);
        Assert.Equal(HostileIds, features[..8].Select(feature => Text(feature, "node")));
        Assert.All(features[..8].Zip(rows), pair => Assert.Equal(
            pair.Second[2..].Select(Number), columns.Select(name => At(pair.First, "properties/" + name)),
            (first, second) => Math.Abs(first - second) < 1e-8));
        Assert.Equal(JsonValueKind.Null, features[0].GetProperty("properties").GetProperty("observed").ValueKind);
        Assert.Equal(("Point", "[24.02,60]"), Geometry(features[0]));
        Assert.Equal((HostileIds[0], HostileIds[1]), (Text(features[8], "from"), Text(features[8], "to")));
        Assert.Equal((Number(rows[0][2]) + Number(rows[1][2])) / 2, At(features[8], "properties/mean"), 1e-8);
        Assert.DoesNotContain('<', File.ReadAllText(PathOf("out.geojson")));

        var (given, back) = (GraphFile.Read(PathOf("roads.csv")).WithNodes(PathOf("nodes.csv")), Back());
        Assert.Equal(given.Network.Positions, back.Network.Positions);
        Assert.Equal((8, true), (back.Graph.EdgeCount, back.Network.InDegrees));
        Assert.False(Collection().TryGetProperty("crs", out _));
    }

    [Fact]
    public void AForecastRepeatsTheNetworkAtEachTime()
    {
        SaveSeries(Speeds(), Hour);
        Save("nodes.csv", "id,lon,lat\n0,5.1,52\n1,5.2,52\n2,5.3,52\n3,5.4,52\n4,5.5,52\n");

        var features = Features($"forecast {Inputs} --nodes @nodes.csv --steps 2 --time stationary {Car}", "no geometry");

        Assert.Equal(
            [new(Hour(RowCount), 11), new(Hour(RowCount + 1), 11)], features.CountBy(feature => Text(feature, "time")));
        Assert.Equal(4, features.Count(feature => feature.GetProperty("geometry").ValueKind == JsonValueKind.Null));
    }

    [Theory]
    [InlineData("[[179.5,10],[-179.5,12]]", "MultiLineString", "[[[179.5,10],[180,11]],[[-180,11],[-179.5,12]]]")]
    [InlineData("[[179.5,10],[180.5,12]]", "MultiLineString", "[[[179.5,10],[180,11]],[[-180,11],[-179.5,12]]]")]
    [InlineData("[[237.5,37],[238,37.5],[238.5,37]]", "LineString", "[[-122.5,37],[-122,37.5],[-121.5,37]]")]
    public void LongitudesStayWithinTheAntimeridian(string given, string type, string written)
    {
        var graph = GraphFile.Read(Save("in.geojson", $$"""
            {"type":"FeatureCollection","features":[
            {"type":"Feature","geometry":{"type":"LineString","coordinates":{{given}} } }]}
            """));
        var data = DataFile.Read(Save("d.csv", "node,value\n0,1\n"), graph);
        using StringWriter output = new();

        GeoJsonMap.From(graph).WriteEstimates(output, data, [[new(double.NaN, double.PositiveInfinity, 0), new(1, 1, 0)]]);

        var features = JsonElement.Parse(output.ToString()).GetProperty("features");
        Assert.Equal((type, written), Geometry(features[2]));
        Assert.InRange(features[1].GetProperty("geometry").GetProperty("coordinates")[0].GetDouble(), -180, 180);
        Assert.Equal(JsonValueKind.Null, features[0].GetProperty("properties").GetProperty("mean").ValueKind);
    }

    [Theory]
    [InlineData(Utm, "", 7, "with the name of their system")]
    [InlineData(Utm, "--on edges", 2, "with the name of their system")]
    [InlineData(null, "", 7, "set the layer's coordinate system")]
    [InlineData("GEOGCS[\"WGS 84\"]", "", 7, "set the layer's coordinate system")]
    public void PlanarCoordinatesAreKeptWithTheSystemThatTheirFileNames(string? system, string flags, int count, string warning)
    {
        Save("roads.shp", NetworkSamples.Shp(Corner));
        if (system is not null)
            Save("roads.prj", system);
        Save("sensors.csv", "id,x,y\na,385100,6670002\nb,385300,6670400\n");
        Save("d.csv", "node,value\na,1\nb,3\n");

        var features = Features(
            $"fill --graph @roads.shp --sensors @sensors.csv --data @d.csv {Car} --set theta=0.5 --noise 1 {flags}", warning);

        Assert.Equal(count, features.Length);
        Assert.Equal(
            system == Utm ? Utm : null,
            Collection().TryGetProperty("crs", out var crs) ? Text(crs, "name") : null);
        Assert.Equal(700, Back().Network.Roads.Sum(road => road.Length), 1e-6);
    }

    [Theory]
    [InlineData(Snapshot, 1, "--nodes FILE")]
    [InlineData("--data @grid.asc", 1, "as an .asc")]
    [InlineData(Snapshot + " --wide", 2, "Leave out --wide")]
    public void WhatCannotBeMappedIsRefused(string flags, int code, string cause)
    {
        SaveRing(HostileIds);
        SaveRaster();

        var run = Run($"fill {flags} --out @out.geojson");

        Assert.Equal(code, run.Code);
        Assert.Contains(cause, run.Error);
        Assert.False(File.Exists(PathOf("out.geojson")));
    }

    private static string Text(JsonElement feature, string name) =>
        feature.GetProperty("properties").GetProperty(name).GetString()!;

    private static (string?, string) Geometry(JsonElement feature) => (
        feature.GetProperty("geometry").GetProperty("type").GetString(),
        feature.GetProperty("geometry").GetProperty("coordinates").GetRawText());

    private GraphFile Back() => GraphFile.Read(PathOf("out.geojson"));

    /// <summary>The parser is strict: it refuses NaN, a byte-order mark and a trailing comma.</summary>
    private JsonElement Collection() => JsonElement.Parse(File.ReadAllBytes(PathOf("out.geojson")));

    private JsonElement[] Features(string line, string warning = "")
    {
        var (code, _, error) = Run(line + " --out @out.geojson");
        Assert.True(code == 0, error);
        Assert.Contains(warning, error);
        Assert.Equal("FeatureCollection", Collection().GetProperty("type").GetString());
        JsonElement[] features = [.. Collection().GetProperty("features").EnumerateArray()];
        Assert.All(features, feature => Assert.Equal("Feature", feature.GetProperty("type").GetString()));
        return features;
    }
}
