using GraphFields.IO;

namespace GraphFields.Tests.Cli;

/// <summary>Sensors that have coordinates and no network.</summary>
public sealed class PointCommandTests : ToolFixture
{
    private const string Both = "--sensors @s.csv --data @s.csv";

    public PointCommandTests() =>
        Save("s.csv", "id,x,y,rain\na,-100,0,1\nb,0,0,2\nc,110,10,\nd,230,0,4\ne,230,0,4.5\nf,,,3\ng,400,0,3\n");

    [Fact]
    public void OneTableGivesThePlacesAndTheReadings()
    {
        var (code, output, error) = Run($"fill {Both} --neighbours 1 --weights 1/length");
        Assert.Equal(0, code);
        Assert.Contains("graph: 6 points and 7 edges, from the 1 nearest neighbour in the plane", error);
        Assert.Contains("1 sensor had no coordinates: \"f\"", error);
        var rows = Rows(output)[1..];
        Assert.Equal(["a=1", "b=2", "c=", "d=4", "e=4.5", "g=3"], rows.Select(row => $"{row[0]}={row[1]}"));
        Assert.InRange(Number(rows[2][2]), 2, 4.5);
    }

    [Fact]
    public void PointsWithoutIdsAreKnownByTheirCoordinates()
    {
        Save("s.csv", "x,y,count\n-100,0,1\n0,0,2\n110,-10,\n230,0,4\n400,0,3\n");
        Save("d.csv", "y,x,count\n0,-100,1\n0,0,2\n0,230,4\n0,400,3\n");
        string filled = Succeed($"fill {Both}");
        Assert.Equal(["(-100 0)", "(0 0)", "(110 -10)", "(230 0)", "(400 0)"], Rows(filled)[1..].Select(row => row[0]));
        Assert.Equal(filled, Succeed("fill --sensors @s.csv --data @d.csv"));
        Assert.Equal(["-10", "110"], Rows(Succeed("fill --sensors @s.csv --data @d.csv --wide"))[^1][..2]);
    }

    [Theory]
    [InlineData("time,id,x,y,rain\n1,a,0,0,5\n1,b,9,0,6\n2,a,0,0,7\n2,b,9,0,8\n")]
    [InlineData("time,x,y,rain\n1,0,0,5\n1,9,0,6\n2,0,0,7\n2,9,0,8\n")]
    public void ALongTableMayRepeatTheCoordinates(string text)
    {
        var json = Json($"inspect --sensors {Save("long.csv", text)} --data @long.csv");
        Assert.Equal((2, 2), (At(json, "nodes"), At(json, "data/rows")));
        Assert.Equal((5, 8), (At(json, "data/minimum"), At(json, "data/maximum")));
    }

    [Fact]
    public void ASavedModelServesOnTheSensorsInAnotherOrder()
    {
        Succeed($"fit {Both} --weights 1/length --out @m.json");
        string[] lines = File.ReadAllLines(PathOf("s.csv"));
        Save("r.csv", string.Join('\n', lines[1..].Reverse().Prepend(lines[0])));
        double MeanAtC(string flags) => Number(Rows(Succeed("fill " + flags)).Single(row => row[0] == "c")[2]);
        Assert.Equal(MeanAtC($"{Both} --weights 1/length"), MeanAtC("--sensors @r.csv --data @s.csv --model @m.json"), 6);
    }

    [Theory]
    [InlineData("id,lat,lon\na,52.5,13.5\n", true, 13.5, null)]
    [InlineData("id,lon,lat\na,237.5,37.5\n", true, 237.5, null)]
    [InlineData("id,lon,lat\na,37.5,-121.5\n", true, -121.5, "swapped")]
    [InlineData("a,37.5,-121.5\nb,37.6,-121.6\n", true, -121.5, "latitude first")]
    [InlineData("id,x,y\na,13.5,52.5\n", true, 13.5, "taken for degrees")]
    [InlineData("id,easting,northing\na,13.5,52.5\n", false, 13.5, null)]
    [InlineData("id,x,y\na,13,52\n", false, 13, null)]
    [InlineData("a,5000.5,300.5\nb,5100.5,300.5\n", false, 5000.5, null)]
    [InlineData("lat,lon,town\n52.5,13.5,a\n", true, 13.5, null)]
    [InlineData("""{"features":[{"id":"a","geometry":{"coordinates":[13,52]}}]}""", true, 13, null)]
    public void TheAxesAreSettled(string text, bool inDegrees, double x, string? warning)
    {
        var graph = GraphFile.FromPoints(Save("p.txt", text));
        Assert.Equal((inDegrees, x), (graph.Network.InDegrees, graph.PositionOf("a")!.Value.X));
        AssertWarning(warning, graph.Warnings);
    }

    [Theory]
    [InlineData("a,52.5,13.5\nb,52.6,13.4\n", "which is the latitude")]
    [InlineData("id,lat,lon\na,52.5,13.5\nb,152.6,13.4\n", "\"b\" must have a latitude")]
    public void DoubtfulDegreesAreRefused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<GraphFieldsException>(() => GraphFile.FromPoints(Save("p.csv", text))).Message);

    [Fact]
    public void TheLibraryFindsNoRouteAlongTheLinks()
    {
        var points = GraphFile.FromPoints(PathOf("s.csv"));
        var field = points.Graph.Fit(DataFile.Read(PathOf("s.csv"), points).Readings).Field;
        var error = Assert.Throws<GraphFieldsException>(() =>
            field.FastestRoute(points.Network, "a", "g", new(SpeedUnit.MetresPerSecond)));
        Assert.Contains("length", error.Message);
    }

    [Theory]
    [InlineData($"fill {Both} --nodes @s.csv", "--nodes needs --graph")]
    [InlineData($"fill {Both} --max-snap 5", "--max-snap needs --graph")]
    [InlineData($"fill {Both} --on edges", "--on needs --graph")]
    [InlineData($"fill {Both} --neighbours 0", "--neighbours takes a whole number")]
    [InlineData($"fill {Both} --neighbours 3 --graph path:3", "--graph gives one")]
    [InlineData($"fill {Both} --weights capacity", "edge columns are: length")]
    [InlineData("fill --data @s.csv --neighbours 3", "--sensors, which is not given")]
    [InlineData("fill --sensors @s.csv --data @r.asc", "Leave out --graph and --sensors")]
    [InlineData($"route {Both} --from a --to g --speed-unit mph", "A route needs roads")]
    public void WhatNeedsANetworkIsRefused(string line, string words)
    {
        Save("r.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n");
        var (code, _, error) = Run(line);
        Assert.NotEqual(0, code);
        Assert.Contains(words, error);
    }
}
