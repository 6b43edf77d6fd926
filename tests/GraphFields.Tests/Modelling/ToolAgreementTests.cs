using System.Text.Json;
using GraphFields.IO;
using GraphFields.Tests.Cli;

namespace GraphFields.Tests.Modelling;

/// <summary>With no flags the tool gives, to the bit, what one call in the library gives.</summary>
public class ToolAgreementTests : ToolFixture
{
    public ToolAgreementTests()
    {
        foreach (string path in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Released", "commands")))
            File.Copy(path, PathOf(Path.GetFileName(path)));
        Save("snapshot.csv", "node,count\nn0,9\nn1,7\nn2,0\nn3,1\nn5,0\nn7,12\nn8,15\nn9,3\nn11,0\nn12,1\n");
        Save("replicates.csv", Succeed("simulate --graph @roads.csv --density car --set theta=0.8 --seed 1 --replicates 12"));
    }

    public static TheoryData<string> Files() => ["snapshot.csv", "replicates.csv", "series.csv", "grid.asc"];

    [Theory]
    [MemberData(nameof(Files))]
    public void FillIsThePosterior(string file)
    {
        var data = Read(file).ToDataset();
        var known = data.Fit().Given(data);

        var filled = Json($"fill {Inputs(file)} --quantiles 0.15,0.5 --below 30").GetProperty("estimates");

        AssertSame(Enumerable.Range(0, known.RowCount).SelectMany(row => known.Predictions(row)), filled);
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void ASavedModelGivesTheSameAsItsFit(string file)
    {
        Succeed($"fit {Inputs(file)} --out @model.json");

        Assert.Equal(Succeed($"fill {Inputs(file)}"), Succeed($"fill {Inputs(file)} --model @model.json"));
        Assert.Equal(2, At(JsonElement.Parse(File.ReadAllText(PathOf("model.json"))), "version"));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void ThePlanIsTheDatasets(string file)
    {
        var plan = Read(file).ToDataset().Plan();

        Assert.Equal($"{plan}\n", Succeed($"fit {Inputs(file)} --plan"));
        Assert.Equal(plan.Search, Json($"fit {Inputs(file)} --plan").GetProperty("search").GetString());
        Assert.Equal(2, Run($"fit {Inputs(file)} --plan --out @model.json").Code);
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void EvaluateIsTheDatasets(string file)
    {
        var scores = Read(file).ToDataset().Evaluate();

        var json = Json($"evaluate {Inputs(file)}");

        Assert.Equal(
            (scores.Model.Rmse, scores.Model.Crps, scores.Baselines["neighbours"].Mae),
            (At(json, "model/rmse"), At(json, "model/crps"), At(json, "baselines/neighbours/mae")));
    }

    [Fact]
    public void ForecastsAndDrawsThroughTimeAreThePosteriors()
    {
        var data = Read("series.csv").ToDataset();
        var known = data.Fit(new() { Time = TimeModel.Stationary }).Given(data);
        string inputs = $"{Inputs("series.csv")} --time stationary";

        var ahead = Json($"forecast {inputs} --steps 3 --quantiles 0.15,0.5 --below 30").GetProperty("estimates");
        string[][] drawn = Rows(Succeed($"simulate {inputs} --seed 7 --replicates 2 --steps 1"));

        AssertSame(Enumerable.Range(known.RowCount, 3).SelectMany(row => known.Predictions(row)), ahead);
        Assert.Equal(
            known.Simulate(known.RowCount + 1, 2, seed: 7).SelectMany(row => row), drawn[1..].Select(row => Number(row[2])));
        Assert.Equal(
            ["time", "2024-02-05 00:00 #0", "2024-02-05 00:00 #1", "2024-02-15 00:00 #1"],
            [drawn[0][0], drawn[1][0], drawn[15][0], drawn[^1][0]]);
    }

    [Fact]
    public void ARouteTakesATemporalModelAtAnyRow()
    {
        var roads = GraphFile.Read(PathOf("roads.csv"));
        var data = Read("series.csv").ToDataset();
        var known = data.Fit(new() { Time = TimeModel.Stationary }).Given(data);
        RouteStop End(int? row) => known.FastestRoute(roads.Network, "n0", "n7", new(SpeedUnit.KilometresPerHour), row).Stops[^1];

        var json = Json($"route {Inputs("series.csv")} --time stationary --from n0 --to n7 --speed-unit km/h");

        var (now, later) = (End(null), End(known.RowCount + 11));
        Assert.Equal((now.Seconds, now.Upper), (At(json, "seconds"), At(json, "upper")));
        Assert.InRange(later.Upper - later.Lower, now.Upper - now.Lower + 1, later.Seconds);
    }

    [Fact]
    public void CountsAreFlooredUnlessTheFieldIsDescribed()
    {
        double LeastBound(string flags) =>
            Rows(Succeed($"fill {Inputs("snapshot.csv")} {flags}"))[1..].Min(row => Number(row[4]));

        Assert.Equal(0, LeastBound(""));
        Assert.InRange(LeastBound("--density car"), double.MinValue, -1);
    }

    [Fact]
    public void ExtraColumnsFollowTheReleasedOnesInEveryFormat()
    {
        string[][] rows = Rows(Succeed($"fill {Inputs("snapshot.csv")} --quantiles 0.025,0.850 --quantiles 0.85 --below 5"));
        Succeed($"fill {Inputs("grid.asc")} --quantiles 0.5 --out @filled.asc");
        Save("nodes.csv", "id,x,y\n" + string.Concat(Enumerable.Range(0, 14).Select(i => $"n{i},{1000 * i},{500 * (i % 3)}\n")));
        Succeed($"fill {Inputs("snapshot.csv")} --nodes @nodes.csv --below 5 --out @map.geojson");

        Assert.Equal("node,observed,mean,sd,lower,upper,field_sd,q0.025,q0.85,p_below", string.Join(',', rows[0]));
        Assert.All(rows[1..], row => Assert.Equal(Number(row[4]), Number(row[7]), 1e-9));
        Assert.Equal(File.ReadAllText(PathOf("filled.asc")), File.ReadAllText(PathOf("filled.q0.5.asc")));
        var feature = JsonElement.Parse(File.ReadAllText(PathOf("map.geojson"))).GetProperty("features")[0];
        Assert.Equal(Number(rows[1][9]), At(feature, "properties/p_below"), 1e-5);
    }

    [Theory]
    [InlineData("fill --quantiles 85", "between 0 and 1")]
    [InlineData("fill --quantiles ,", "between 0 and 1")]
    [InlineData("fill --below slow", "takes a number")]
    [InlineData("forecast --steps 1 --wide --below 3", "only the means")]
    public void BadColumnsAreBadUsage(string command, string cause)
    {
        var (code, _, error) = Run($"{command} --graph g --data d");

        Assert.Equal(2, code);
        Assert.Contains(cause, error);
    }

    private static void AssertSame(IEnumerable<Prediction> expected, JsonElement estimates)
    {
        string[] columns = ["mean", "sd", "lower", "upper", "field_sd", "q0.15", "q0.5", "p_below"];
        Assert.Equal(
            expected.SelectMany(at => (double[])
            [
                at.Mean, at.StandardDeviation, at.Lower, at.Upper, at.FieldStandardDeviation, at.Quantile(0.15), at.Quantile(0.5),
                at.ProbabilityBelow(30),
            ]),
            estimates.EnumerateArray().SelectMany(cell => columns.Select(column => At(cell, column))));
    }

    private static string Inputs(string file) => file == "grid.asc" ? "--data @grid.asc" : $"--graph @roads.csv --data @{file}";

    private DataFile Read(string file) =>
        file == "grid.asc" ? DataFile.ReadRaster(PathOf(file)) : DataFile.Read(PathOf(file), GraphFile.Read(PathOf("roads.csv")));
}
