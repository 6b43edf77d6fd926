namespace GraphFields.Tests.Cli;

public class CheckCommandTests : ToolFixture
{
    private const string Fit = "fit --graph lattice:12x12 --data @d.csv";

    [Fact]
    public void AFittedAndASavedModelAreCheckedAlike()
    {
        Succeed("simulate --graph lattice:12x12 --density matern --set kappa=0.3 --set nu=3 --seed 1 --out @d.csv");

        var fitted = Json($"{Fit} --density car --operator symmetric --equal-variance no --noise none --check --out @m.json");
        string table = Succeed($"{Fit} --model @m.json --check");

        var check = fitted.GetProperty("check");
        var bands = check.GetProperty("bands").EnumerateArray().ToArray();
        Assert.True(check.GetProperty("rejected").GetBoolean());
        Close.To(1, bands.Sum(band => At(band, "mass")));
        Assert.True(At(bands[0], "observed") < At(bands[0], "lower") && bands[0].GetProperty("outside").GetBoolean());
        Assert.Contains(
            FormattableString.Invariant($"readings contradict the model at the 5% level: p = {At(check, "pValue")}, from 999"),
            table);
        Assert.Equal(
            bands.Count(band => band.GetProperty("outside").GetBoolean()),
            table.Split('\n').Count(row => row.Split(' ')[^1] is "low" or "high"));
        Assert.False(Json($"{Fit} --model @m.json").TryGetProperty("check", out _));
    }
}
