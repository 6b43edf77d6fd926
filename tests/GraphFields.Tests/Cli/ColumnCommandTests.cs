using GraphFields.Cli;
using static System.FormattableString;

namespace GraphFields.Tests.Cli;

/// <summary>The flags for columns beside the readings, the scores of each tail, and numbers for people.</summary>
public class ColumnCommandTests : ToolFixture
{
    private const string Inputs = "--graph path:30 --data @d.csv";

    public ColumnCommandTests() => Save("d.csv", "node,lanes,volume\n" + string.Concat(Enumerable.Range(0, 30).Select(node =>
        Invariant($"{node},{1 + (node % 3)},{(50_000 * (1 + (node % 3))) + (9000 * (node * node % 7))}\n"))));

    [Fact]
    public void EvaluateScoresBothTailsAndARegression()
    {
        const string Line = $"evaluate {Inputs} --covariates lanes --density car";
        var scores = Json(Line);

        Assert.Equal(1, At(scores, "model/below") + At(scores, "model/coverage95") + At(scores, "model/above"), 1e-12);
        Assert.True(At(scores, "model/intervalScore") > 2 * At(scores, "model/rmse"));
        Assert.True(At(scores, "baselines/regression/rmse") < At(scores, "baselines/mean/rmse") / 2);
        Assert.False(scores.GetProperty("baselines").TryGetProperty("class", out _));
        Assert.Matches(@"interval score\nmodel +\d\d,\d\d0 ", Succeed(Line));
    }

    [Theory]
    [InlineData("--exposure")]
    [InlineData("--noise-sd")]
    public void TheNamedColumnIsNotTheReadings(string flag) =>
        Assert.Equal("volume", Json($"inspect {Inputs} {flag} lanes").GetProperty("data").GetProperty("valueColumn").GetString());

    [Theory]
    [InlineData($"fit {Inputs} --trials lanes", "d.csv, line 2: there cannot be 50000 successes in 1 trials")]
    [InlineData($"fit {Inputs} --exposure lanes --trials lanes", "Leave out one of the two")]
    [InlineData($"fit {Inputs} --categories lanes", "Add it to --covariates")]
    [InlineData($"select {Inputs} --exposure lanes", "cannot use --exposure")]
    [InlineData("inspect --graph path:30 --noise-sd sd", "--data, which is not given")]
    public void MisuseIsExplained(string line, string cause)
    {
        var (code, _, error) = Run(line);

        Assert.NotEqual(0, code);
        Assert.Contains(cause, error);
    }

    [Theory]
    [InlineData(11_153, "G4", "11,150")]
    [InlineData(-12_345_678, "G6", "-12,345,700")]
    [InlineData(1234.5, "G6", "1234.5")]
    [InlineData(0.0000123456, "G3", "0.0000123")]
    [InlineData(3e-40, "G3", "3e-40")]
    public void NumbersAreWrittenOut(double value, string format, string text) =>
        Assert.Equal(text, PlainText.Number(value, format));
}
