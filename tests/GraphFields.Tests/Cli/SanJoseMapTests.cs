using static System.FormattableString;

namespace GraphFields.Tests.Cli;

/// <summary>San Jose as a user would have it: a shapefile without a .prj, sensors without a header, and a wide table.</summary>
public class SanJoseMapTests : ToolFixture
{
    private const string Map = "--graph ~san-jose/gis/roads.shp --sensors ~san-jose/gis/sensors.csv";

    [RealDataFact]
    public void TheFilesAreFilledAsTheyStand()
    {
        var (code, output, error) = Run($"fill {Map} --data ~san-jose/gis/mondays.csv");

        Assert.True(code == 0, error);
        Assert.Contains("325 of 325 snapped", error);
        var rows = Rows(output)[1..];
        Assert.Equal((26 * 1016, 26 * 325), (rows.Length, rows.Count(row => row[2].Length > 0)));
        Assert.All(rows, row => Assert.InRange(Number(row[3]), 0, 100));
    }

    [RealDataFact]
    public void TheSnappedGraphPredictsAsWellAsThePreparedOne()
    {
        var table = Rows(File.ReadAllText(RealData.Path("san-jose/gis/mondays.csv")).ReplaceLineEndings("\n"));
        Save("means.csv", "sensor,speed\n" + string.Concat(table[0].Index().Skip(1).Select(sensor =>
            Invariant($"{sensor.Item},{table.Skip(1).Average(row => Number(row[sensor.Index]))}\n"))));

        var scores = Json($"evaluate {Map} --data @means.csv --holdout loo");

        Assert.Equal(325, At(scores, "count"));
        Assert.InRange(At(scores, "model/rmse"), 0, 8.21);
    }
}
