using System.Globalization;

namespace GraphFields.Tests.Cli;

/// <summary>Which tables go through time, and which stay independent rows.</summary>
public class TimeChoiceTests : SeriesFixture
{
    private const string Car = "--density car --operator symmetric --equal-variance no --noise 0.5";

    [Fact]
    public void AModelOfOneRowKeepsTheFilesRowsAndGetsAHint()
    {
        SaveSeries(Speeds(), row => row == 80 ? null : Hour(row));

        var (_, output, error) = Run($"fill {Inputs} {Car}");
        var told = Run($"fill {Inputs} {Car} --time independent");

        Assert.Equal(1 + ((RowCount - 1) * Nodes), Rows(output).Length);
        Assert.Equal(told.Output, output);
        Assert.Equal(
            "The rows have times, but --density takes them as independent. Leave it out to use the times.\n" + told.Error, error);
        Assert.Equal("independent", Json($"fit {Inputs} {Car}").GetProperty("time").GetString());
    }

    [Fact]
    public void ReplicatesAreChosenIndependentAndKeepTheFilesRows()
    {
        string[] draws = Succeed("simulate --graph path:12 --density car --set theta=0.8 --seed 1 --replicates 20").Split('\n');
        Save("d.csv", string.Join('\n', draws.Where(row => !row.StartsWith("7,", StringComparison.Ordinal))));
        const string Fill = "fill --graph path:12 --data @d.csv --operator symmetric";

        var (_, output, error) = Run(Fill);

        Assert.Contains("model: independent rows", error);
        Assert.Equal(1 + (19 * 12), Rows(output).Length);
        Assert.Equal(Succeed(Fill + " --time independent"), output);
    }

    [Theory]
    [InlineData(true, "", "points")]
    [InlineData(true, Car, "loo")]
    [InlineData(true, "--time independent --operator symmetric", "loo")]
    [InlineData(false, "--operator symmetric", "loo")]
    [InlineData(false, "--time stationary", "points")]
    public void TheDefaultHoldOutFollowsTheTable(bool hasClock, string flags, string holdOut)
    {
        SaveSeries(Speeds()[..48], row => hasClock ? Hour(row) : row.ToString(CultureInfo.InvariantCulture));

        Assert.Equal(holdOut, Json($"evaluate {Inputs} {flags}").GetProperty("holdout").GetString());
    }

    [Fact]
    public void LabelsThatAreNotTimesAreIndependentUnlessASeriesIsNeeded()
    {
        SaveSeries(Speeds()[..8], row => $"survey {(char)('a' + row)}");

        var (code, _, error) = Run($"anomalies {Inputs} {Car}");

        Assert.Equal(0, code);
        Assert.StartsWith("The rows are taken as independent, because labels such as \"survey a\"", error);
        Assert.All(["fill --time learned", "fit --period 4", "forecast --steps 1"], command =>
        {
            var refused = Run($"{command} {Inputs}");
            Assert.Equal((1, ""), (refused.Code, refused.Output));
            Assert.Contains("needs rows at a regular step in time, but labels such as", refused.Error);
        });
    }

    [Fact]
    public void ASnapshotHasAnomaliesButNoFuture()
    {
        Save("d.csv", "node,value\n0,0.1\n1,0.3\n2,30\n3,0.2\n4,-0.1\n");

        var strongest = Json($"anomalies {Inputs} {Car} --set theta=0.5 --set scale=1 --mean zero").GetProperty("anomalies")[0];

        Assert.Equal(("2", null), (strongest.GetProperty("node").GetString(), strongest.GetProperty("firstTime").GetString()));
        Assert.Contains("needs rows through time", Run($"evaluate {Inputs} --holdout future").Error);
    }

    [Fact]
    public void AnAmbiguousTimeIsAnErrorOnlyInASeries()
    {
        SaveSeries(Speeds()[..30], row => row == 12 ? "2024/02/24 25:61" : Hour(row));

        Assert.Contains("line 14", Run($"fill {Inputs}").Error);
        Assert.Contains("25:61", Succeed($"fill {Inputs} {Car}"));
    }

    [Fact]
    public void AForecastOfIndependentRowsIsThePrior()
    {
        SaveSeries(Speeds()[..10], Hour);
        Succeed($"fit {Inputs} {Car} --out @m.json");

        var (_, output, error) = Run($"forecast {Inputs} --model @m.json --steps 2 --wide");

        Assert.Contains("every step gets the prior", error);
        Assert.Equal([Hour(10), Hour(11)], Rows(output)[1..].Select(row => row[0]));
        Assert.Equal(Rows(output)[1][1..], Rows(output)[2][1..]);
        Assert.Contains("Use fewer --steps", Run($"forecast {Inputs} --steps 2000000000").Error);
    }
}
