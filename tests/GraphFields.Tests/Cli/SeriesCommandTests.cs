using System.Text.Json;

namespace GraphFields.Tests.Cli;

public class SeriesCommandTests : SeriesFixture
{
    [Fact]
    public void FillEstimatesAnOutageAndAMissingRowInEveryLayout()
    {
        double[][] truth = Speeds(), speeds = Speeds();
        Array.ForEach(speeds[50..60], row => row[2] = double.NaN);
        SaveSeries(speeds, row => row == 80 ? null : Hour(row));

        var (_, output, error) = Run($"fill {Inputs}");
        string[][] rows = Rows(output)[1..], wide = Rows(Succeed($"fill {Inputs} --wide"))[1..];
        var estimate = Json($"fill {Inputs}").GetProperty("estimates")[(55 * Nodes) + 2];

        Assert.Matches("model: (stationary|learned)[^\n]+profile of 24 rows[^\n]*\nvalidation RMSE: ", error);
        Assert.Equal(Enumerable.Range(0, RowCount * Nodes).Select(cell => Hour(cell / Nodes)), rows.Select(row => row[1]));
        Assert.All([50, 55, 59, 80], row =>
        {
            string[] cell = rows[(row * Nodes) + 2];
            Assert.Equal(("2", ""), (cell[0], cell[2]));
            Assert.Equal(truth[row][2], Number(cell[3]), 2.5);
            Assert.Equal(Hour(row), wide[row][0]);
            Assert.Equal(Number(cell[3]), Number(wide[row][3]), 1e-3);
        });
        Assert.Equal(Number(rows[(55 * Nodes) + 2][4]), At(estimate, "sd"), 1e-9);
    }

    [Fact]
    public void ForecastsContinueTheTimesInTheInputsSpelling()
    {
        SaveSeries(Speeds(), Hour);
        string forecast = $"forecast {Inputs} --steps 7";

        string[][] rows = Rows(Succeed(forecast)), wide = Rows(Succeed(forecast + " --wide"));
        var last = Json(forecast).GetProperty("estimates")[6 * Nodes];

        Assert.Equal(["node", "time", "observed", "mean", "sd", "lower", "upper", "field_sd"], rows[0]);
        Assert.Equal(1 + (7 * Nodes), rows.Length);
        Assert.Equal(["0", "2024/03/01 00:00", ""], rows[1][..3]);
        Assert.Equal(["5", "2024/03/01 06:00", ""], rows[^1][..3]);
        Assert.Equal(["time", "0", "1", "2", "3", "4", "5"], wide[0]);
        Assert.Equal(["2024/03/01 06:00", .. rows[^Nodes..].Select(row => row[3])], wide[^1]);
        Assert.Equal("2024/03/01 06:00", last.GetProperty("time").GetString());
        Assert.Equal(JsonValueKind.Null, last.GetProperty("observed").ValueKind);
        Assert.Equal(Usual(RowCount + 6, 0), At(last, "mean"), 3.0);
    }

    [Fact]
    public void NumberedRowsTakeAPeriodAndContinueTheirNumbers()
    {
        SaveSeries(Speeds(), row => $"{100 + (5 * row)}");

        Assert.Equal(24, At(Json($"fit {Inputs} --period 24"), "period"));
        Assert.Equal(["820", "825"], Rows(Succeed($"forecast {Inputs} --period 24 --steps 2 --wide"))[1..].Select(row => row[0]));
    }

    [Theory]
    [InlineData("stationary")]
    [InlineData("learned")]
    public void ASavedModelGivesWhatItsFitGave(string time)
    {
        SaveSeries(Speeds(), Hour);

        var fit = Json($"fit {Inputs} --time {time} --out @m.json");
        string saved = $"{Inputs} --model @m.json";

        Assert.Equal((time, 24), (fit.GetProperty("time").GetString(), At(fit, "period")));
        Assert.InRange(At(fit, $"validation/{time}"), 0.2, 2);
        Assert.All(["density", "operator", "likelihood", "engine", "logLikelihood"],
            name => Assert.Equal(JsonValueKind.Null, fit.GetProperty(name).ValueKind));
        Assert.Equal(At(fit, "parameters/lag1/value"), At(Json($"fit {saved}"), "parameters/lag1/value"));
        Assert.Matches("144 rows, 1 hour apart\n(.*\n)+lag1 ", Succeed($"fit {saved}"));
        Assert.All(["fill", "forecast --steps 2", "anomalies --threshold 2"],
            command => Assert.Equal(Succeed($"{command} {Inputs} --time {time}"), Succeed($"{command} {saved}")));
        Assert.Equal("points", Json($"evaluate {saved}").GetProperty("holdout").GetString());
        Assert.All(["place --count 1", "fit --check", "evaluate --holdout loo"],
            command => Assert.Contains("and the saved model is temporal", Run($"{command} {saved}").Error));
        Assert.Contains($"The saved model is {time}", Run($"fill {saved} --time independent").Error);
    }

    [Theory]
    [InlineData("points", "interpolation")]
    [InlineData("blocks", "interpolation")]
    [InlineData("future --steps 3", "last")]
    public void EvaluateBeatsTheBaselineOfItsHoldOut(string holdOut, string baseline)
    {
        SaveSeries(Speeds(), Hour);

        var scores = Json($"evaluate {Inputs} --holdout {holdOut}");

        Assert.True(At(scores, "model/rmse") < At(scores, $"baselines/{baseline}/rmse"));
        if (baseline == "last")
            Assert.Equal((RowCount - 115 - 2) * 3 * Sensors, At(scores, "count"));
    }

    [Fact]
    public void HiddenSensorsAreScoredInEveryRow()
    {
        SaveSeries(Speeds(), Hour);

        var (_, output, error) = Run($"evaluate {Inputs} --holdout sensors --folds 2 --time stationary");

        Assert.StartsWith($"{RowCount * Sensors} readings predicted, with their sensors hidden", output);
        Assert.Contains("fitted without the hidden readings", error);
    }

    [Fact]
    public void AnomaliesNameTheWrongReadingAndTheStuckSensor()
    {
        double[][] speeds = Speeds();
        double right = speeds[30][1];
        speeds[30][1] = 5;
        Array.ForEach(speeds[90..115], row => row[3] = 44.44);
        SaveSeries(speeds, row => row == 10 ? null : Hour(row));

        Succeed($"anomalies {Inputs} --out @a.csv");
        string[][] rows = Rows(File.ReadAllText(PathOf("a.csv")));
        var top = Json($"anomalies {Inputs} --top 1");

        Assert.Equal(["kind", "node", "first_time", "last_time", "observed", "expected", "score"], rows[0]);
        string[] wrong = rows.First(row => row[0] == "reading");
        Assert.Equal(["1", Hour(30), Hour(30), "5"], wrong[1..5]);
        Assert.Equal(right, Number(wrong[5]), 12.0);
        Assert.Equal(["3", Hour(90), Hour(114), "44.44"], Assert.Single(rows, row => row[0] == "stuck")[1..5]);
        Assert.Equal(rows.Length - 1, At(top, "count"));
        var strongest = Assert.Single(top.GetProperty("anomalies").EnumerateArray());
        Assert.Equal(rows[1][2], strongest.GetProperty("firstTime").GetString());
        Assert.Matches($"^kind .*\n{rows[1][0]} +{rows[1][1]} .*\n\\d+ more", Succeed($"anomalies {Inputs} --top 1"));
        Assert.StartsWith("Nothing has a score", Succeed($"anomalies {Inputs} --threshold 1e6"));
    }
}
