using static System.FormattableString;

namespace GraphFields.Tests.Cli;

/// <summary>Files that can be read, but easily in another sense than was meant.</summary>
public class DoubtfulInputTests : ToolFixture
{
    private const string Map = "--graph @roads.csv --nodes @nodes.csv";

    public DoubtfulInputTests()
    {
        Save("roads.csv", "from,to,length\n1,2,1116\n2,3,2228\n");
        Save("nodes.csv", "id,lon,lat\n1,24,60\n2,24.02,60\n3,24.02,60.02\n");
    }

    [Theory]
    [InlineData("", "3")]
    [InlineData("--on edges", "2-3")]
    public void AReadingThatMatchesNoListedSensorIsNamed(string flags, string stray)
    {
        Save("sensors.csv", "id,lon,lat\ns,24.01,60\n");
        Save("listed.csv", "id,speed\ns,50\n");
        Save("more.csv", $"id,speed\ns,50\n{stray},7\n");
        string command = $"inspect {Map} --sensors @sensors.csv {flags} --data";

        Assert.Equal("", Warnings($"{command} @listed.csv"));
        Assert.Contains($"of that name: {stray}. If they are sensors", Warnings($"{command} @more.csv"));
    }

    [Theory]
    [InlineData(-105.55, 40.2, 1.0 / 1200, 30)]
    [InlineData(500000, 4400000, 30, 6)]
    [InlineData(500000, 4400000, 30, 250)]
    [InlineData(0.5, 3.5, 1, 5)]
    public void AnXyzFileWithoutAHeaderIsItsGrid(double west, double north, double step, int columns)
    {
        string lines = string.Concat(Enumerable.Range(0, 4 * columns).Select(cell =>
            Invariant($"{west + (cell % columns * step):R} {north - (cell / columns * step):R} {cell + 0.5}\n")));
        Save("bare.xyz", lines);

        var raster = GraphFields.IO.DataFile.ReadRaster(PathOf("bare.xyz"));

        Assert.Equal((4, columns), (raster.Raster!.Rows, raster.Raster.Columns));
        Close.To(step, raster.Raster.CellWidth);
        Assert.Equal(Enumerable.Range(0, 4 * columns).Select(cell => cell + 0.5), raster.Observed(0));
    }

    [Theory]
    [InlineData("a,37.3,-121.9\nb,37.31,-121.8\nc,37.4,-121.85", "look like degrees")]
    [InlineData("id,Lat (WGS84),Long (WGS84)\na,37.3,-121.9\nb,37.31,-121.8\nc,37.4,-121.85", "laid on a flat map")]
    [InlineData("id,x,y\na,0.9,0.8\nb,0.1,0.3\nc,0.5,0.6", null)]
    public void SitesInDegreesAreConvertedOrQuestioned(string sites, string? warning)
    {
        Save("sites.csv", sites);

        string said = string.Concat(GraphFields.IO.SiteFile.Read(PathOf("sites.csv")).Warnings);

        Assert.Matches(warning ?? "^$", said);
    }

    [Theory]
    [InlineData("50 -999 62 31", "--missing -999.")]
    [InlineData("50 -1 62 3", "--missing -1.")]
    [InlineData("50 255 62 31", "--missing 255.")]
    [InlineData("-20 -32768 2500 2400", "--missing -32768.")]
    [InlineData("-10400 -9999 -3000 12", "--missing -9999.")]
    [InlineData("-9999 -9999 -9999 -9999", "--missing -9999.")]
    [InlineData("255 255 255 255", null)]
    [InlineData("-3 -1 12 4", null)]
    [InlineData("10 255 200 140", null)]
    public void ALikelyCodeForAGapIsQuestioned(string values, string? warning)
    {
        Save("table.csv", "node,value\n" + string.Concat(values.Split(' ').Select((value, node) => $"{node},{value}\n")));
        Save("grid.asc", $"ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value 7777\n{values}\n");

        Assert.Matches(warning ?? "^$", Warnings("inspect --graph path:4 --data @table.csv"));
        Assert.Matches(warning ?? "^$", Warnings("inspect --data @grid.asc"));
    }

    [Fact]
    public void LengthsThatContradictThePositionsAreQuestioned()
    {
        Assert.Equal("", Warnings($"inspect {Map}"));

        Save("roads.csv", "from,to,distance\n1,2,1.116\n2,3,2.228\n");

        Assert.Contains("about 0.001 times", Warnings($"inspect {Map}"));
    }

    [Fact]
    public void AFewPairsThatMakeTheRestOneWayAreMentioned()
    {
        Save("roads.csv", "from,to,length\n1,2,9\n2,3,9\n3,1,9\n3,4,9\n4,3,12\n");
        Save("speeds.csv", "node,speed\n1,50\n2,40\n4,45\n");

        Assert.Contains(
            "2 of the 5 roads are listed in both directions",
            Warnings("route --graph @roads.csv --data @speeds.csv --from 2 --to 1 --speed-unit mph"));
    }

    [Fact]
    public void LinkIdsWithoutOnEdgesNameTheIdAndTheFlag()
    {
        Save("links.csv", "fid,speed\n833,29.9\n2,56.2\n700,41.5\n");

        Assert.Matches("node \"833\" is not in the graph.*--on edges", Run("inspect --graph @roads.csv --data @links.csv").Error);
    }

    [Fact]
    public void TheSpeedIsFoundAmongADetectorsColumns()
    {
        Save("data.csv", "Station,Lanes,Speed Limit,Total Flow,Avg Speed\n1,3,65,343,42.1\n2,4,65,125,37.7\n");

        Assert.Equal(42.1, At(Json("inspect --graph @roads.csv --data @data.csv"), "data/maximum"));
    }

    [Fact]
    public void AnOutputIsWhatItsNameSays()
    {
        const string Draw = "simulate --graph lattice:2x2 --density car --set theta=0.5 --seed 1";

        Succeed($"{Draw} --out @draw.json");

        Assert.Equal(Succeed($"{Draw} --json"), File.ReadAllText(PathOf("draw.json")));
        Assert.Contains("does not write .tif files", Run($"{Draw} --out @draw.tif").Error);
    }

    private string Warnings(string line) => string.Join('\n', Json(line).GetProperty("warnings").EnumerateArray());
}
