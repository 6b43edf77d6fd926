using System.Globalization;
using System.Text.Json;

namespace GraphFields.Tests.Cli;

public class CommandTests : ToolFixture
{
    private const string Car = "--density car --operator symmetric --equal-variance no";

    // On one edge, this has the covariance [[4, 2], [2, 4]].
    private const string Pair = $"--graph path:2 {Car} --set theta=0.5 --set scale=3 --mean zero";

    [Fact]
    public void FillMatchesAHandCalculationInAnyLocale()
    {
        Save("d.csv", "node,value\n1,10\n");
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };

        string[][] rows = Rows(Succeed($"fill {Pair} --noise 1 --data @d.csv"));

        Assert.Equal(["node", "observed", "mean", "sd", "lower", "upper", "field_sd"], rows[0]);
        Assert.Equal([["0", "", "4"], ["1", "10", "8"]], rows[1..].Select(row => row[..3]));
        double sd = Math.Sqrt(4.2), margin = 1.95996398454 * sd;
        Assert.Equal(
            [sd, 4 - margin, 4 + margin, Math.Sqrt(3.2)], rows[1][3..].Select(Number), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void FillKeepsTimesAndCanKeepTheLayout()
    {
        Save("d.csv", "time,1,0\nMon,10,\nTue,,\nWed,NA,-6\n");
        string fill = $"fill {Pair} --noise none --data @d.csv";

        string[][] rows = Rows(Succeed(fill));
        var estimate = Json(fill).GetProperty("estimates")[5];

        Assert.Equal(
            ["node,time,observed,mean", "0,Mon,,5", "1,Mon,10,10", "0,Tue,,0", "1,Tue,,0", "0,Wed,-6,-6", "1,Wed,,-3"],
            rows.Select(row => string.Join(',', row[..4])));
        Assert.Equal("time,1,0\nMon,10,5\nTue,0,0\nWed,-3,-6\n", Succeed(fill + " --wide"));
        Assert.Equal("Wed", estimate.GetProperty("time").GetString());
        Assert.Equal(JsonValueKind.Null, estimate.GetProperty("observed").ValueKind);
        Assert.Equal(-3, At(estimate, "mean"), 1e-12);
    }

    [Fact]
    public void RepeatedReadingsAreCountedAndThenAveragedWithoutNoise()
    {
        Save("d.csv", "node,value\n1,8\n1,12\n");

        var (_, output, error) = Run($"fill {Pair} --noise none --data @d.csv");

        Assert.Equal(["1", "10", "10", "0"], Rows(output)[2][..4]);
        Assert.Matches(
            "^warning: [^\n]*1 of the 2 readings repeats[^\n]*\nmodel: [^\n]+\nwarning: [^\n]*averaged[^\n]*\n$", error);
    }

    [Fact]
    public void FitWithEverythingFixedGivesTheLikelihood()
    {
        Save("d.csv", "node,value\n0,2\n1,0\n");

        var fit = Json($"fit {Pair} --noise none --data @d.csv");

        Assert.Equal(-Math.Log(2 * Math.PI) - (Math.Log(12) / 2) - (2 / 3.0), At(fit, "logLikelihood"), 1e-12);
        Assert.Equal(JsonValueKind.Null, fit.GetProperty("parameters").GetProperty("theta").GetProperty("se").ValueKind);
        Assert.Matches(@"theta +0\.5 +fixed\n", Succeed($"fit {Pair} --noise none --data @d.csv"));
    }

    [Fact]
    public void FitRecoversWhatSimulateDrew()
    {
        string simulate = "simulate --graph lattice:12x12 --density car --set theta=0.8 --set scale=2 --replicates 20 --seed";
        Succeed($"{simulate} 1 --out @draws.csv");

        var fit = Json($"fit --graph lattice:12x12 --data @draws.csv {Car} --noise none");

        Assert.Equal(File.ReadAllText(PathOf("draws.csv")), Succeed($"{simulate} 1"));
        Assert.NotEqual(Succeed($"{simulate} 1"), Succeed($"{simulate} 2"));
        Assert.Equal(20 * 144, At(fit, "readings"));
        Assert.InRange(At(fit, "parameters/theta/se"), 0.005, 0.05);
        Assert.Equal(0.8, At(fit, "parameters/theta/value"), 4 * At(fit, "parameters/theta/se"));
        Assert.Equal(2, At(fit, "parameters/scale/value"), 4 * At(fit, "parameters/scale/se"));
    }

    [Fact]
    public void PosteriorDrawsPassThroughExactReadings()
    {
        Save("d.csv", "node,value\n1,10\n");

        string[][] rows = Rows(Succeed($"simulate {Pair} --noise none --data @d.csv --seed 1 --replicates 2000"));

        var draws = rows[1..].ToLookup(row => row[1], row => Number(row[2]));
        Assert.All(draws["1"], value => Assert.Equal(10, value, 1e-9));
        Assert.Equal(5, draws["0"].Average(), 4 * Math.Sqrt(3.0 / 2000));
    }

    [Fact]
    public void ASavedModelGivesTheSameNumbersAndKeepsItsCovariates()
    {
        static double? Value(int i) => i % 4 == 0 ? null : Math.Sin(i / 3.0) + (i % 3) + (i * i % 7 / 10.0);
        var rows = Enumerable.Range(0, 40).Select(i => FormattableString.Invariant($"{i},{Value(i)},{i % 3}"));
        Save("d.csv", "node,value,lanes\n" + string.Join('\n', rows));
        Save("bare.csv", "node,value\n" + string.Join('\n', rows.Select(row => row[..^2])));
        string fitted = $"--graph path:40 --data @d.csv --covariates lanes {Car}";

        var fit = Json($"fit {fitted} --out @m.json");
        var loaded = Json("fit --graph path:40 --data @d.csv --model @m.json");
        var (code, _, error) = Run("fill --graph path:41 --data @d.csv --model @m.json");

        Assert.Equal(Succeed($"fill {fitted}"), Succeed("fill --graph path:40 --data @bare.csv --model @m.json"));
        Assert.All(
            ["logLikelihood", "parameters/theta/value", "coefficients/lanes/value"],
            path => Assert.Equal(At(fit, path), At(loaded, path), 1e-8));
        Assert.Equal(1, code);
        Assert.Contains("fitted on 40 nodes, and this graph has 41", error);
    }

    [Theory]
    [InlineData("loo")]
    [InlineData("sensors")]
    public void EvaluateScoresEachReadingFromTheOther(string holdOut)
    {
        Save("d.csv", "node,value\n0,2\n1,10\n");

        var scores = Json($"evaluate {Pair} --noise none --data @d.csv --holdout {holdOut}");

        Assert.Equal((2, 8, 0.5), (At(scores, "count"), At(scores, "baselines/neighbours/mae"), At(scores, "model/coverage95")));
        Assert.Equal(Math.Sqrt(45), At(scores, "model/rmse"), 1e-10);
    }

    [Fact]
    public void InspectCountsWhatWasReadAndRepaired()
    {
        Save("g.csv", "from,to,length\na,b,1\nb,a,1\nb,c,2\nb,c,2\nd,d,0\n");
        Save("d.csv", "time,a,c\nx,1,\ny,-2,5\n");

        var facts = Json("inspect --graph @g.csv --data @d.csv");

        string names = "nodes edges components isolated selfLoops parallelEdges twoWayPairs data/readings data/gaps data/minimum";
        Assert.Equal([4, 2, 2, 1, 1, 1, 1, 3, 1, -2], names.Split(' ').Select(name => At(facts, name)));
        Assert.Matches(@"self loops dropped +1\n", Succeed("inspect --graph @g.csv"));
    }

    [Fact]
    public void TheDemoBeatsItsBaselinesAndWritesTheCommittedTown()
    {
        var demo = Json("demo --out @town");

        Assert.True(At(demo, "model/rmse") < At(demo, "baselines/nearest/rmse"));
        Assert.True(At(demo, "outages/model/rmse") < At(demo, "outages/baselines/interpolation/rmse"));
        Assert.True(At(demo, "future/model/rmse") < At(demo, "future/baselines/profile/rmse"));
        Assert.All(["", "outages/", "future/"], task => Assert.InRange(At(demo, task + "model/coverage95"), 0.9, 0.99));
        Assert.All(["town/roads.csv", "town/speeds.csv"], name =>
            Assert.Equal(
                File.ReadAllText(Path.Combine(RealData.RepositoryRoot, "graphs", name)), File.ReadAllText(PathOf(name))));
        Assert.Equal(
            File.ReadAllText(PathOf("town/forecast.csv")),
            Succeed("forecast --graph @town/roads.csv --data @town/traffic.csv --model @town/model.json --steps 4"));
    }

    [RealDataFact]
    public void SanJoseLeaveOneOutMatchesMetricGraph()
    {
        var scores = Json("evaluate --graph ~san-jose/edges.csv --data ~san-jose/mean-speed.csv "
            + "--operator laplacian --weights 1/length_m --density matern --set nu=2 --equal-variance no");

        Assert.Equal(325, At(scores, "count"));
        Assert.Equal(8.305, At(scores, "model/rmse"), 1e-3);
        Assert.Equal(3.551, At(scores, "model/logScore"), 1e-3);
    }

    [RealDataFact]
    public void Ny8MatchesSpatialreg()
    {
        var fit = Json(
            "fit --graph ~ny8/tracts.gal --data ~ny8/leukemia.csv --value Z --covariates PEXPOSURE,PCTAGE65P,PCTOWNHOME "
            + "--density sar --operator adjacency --weights none --noise none --equal-variance no --likelihood exact");

        Assert.Equal(-276.10692, At(fit, "logLikelihood"), 1e-4);
        Assert.Equal(11 * 0.040487, At(fit, "parameters/theta/value"), 1e-4);
        Assert.Equal(3.7542, At(fit, "coefficients/PCTAGE65P/value"), 1e-3);
    }
}
