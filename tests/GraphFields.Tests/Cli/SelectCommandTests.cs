using System.Globalization;

namespace GraphFields.Tests.Cli;

public class SelectCommandTests : ToolFixture
{
    [Theory]
    [InlineData("--torus", "torus:120x150")]
    [InlineData("", "lattice:120x150")]
    public void ARastersStencilIsListedAndItsSavedFieldFills(string flag, string graph)
    {
        var truth = new LatticeStencil([new([0, 1], 0.35), new([0, -1], 0.35), new([1, 0], 0.1), new([-1, 0], 0.1)]);
        double[] draw = [.. truth.ToField(FieldGraph.Torus(120, 150)).Sample(seed: 1)];
        Save("d.txt", string.Join('\n', draw.Chunk(150).Select(row => string.Join(' ', row.Select(Text)))));

        var json = Json($"select --data @d.txt --anisotropic --out @m.json {flag}");
        var offsets = json.GetProperty("offsets").EnumerateArray().ToDictionary(
            offset => (At(offset, "row"), At(offset, "column")), offset => At(offset, "theta"));
        Save("gap.csv", "node,value\n" + string.Join('\n', draw.Select((value, i) => i == 9075 ? "" : $"{i},{Text(value)}")));
        string[] filled = Rows(Succeed($"fill --graph {graph} --data @gap.csv --model @m.json"))[9076];

        Assert.Equal(2 * At(json, "dimension"), offsets.Count);
        Assert.Equal(0.35, offsets[(0, -1)], 0.04);
        Assert.Equal(0.1, offsets[(1, 0)], 0.04);
        Assert.Equal(At(json, "penalty"), 2 * At(json, "minimalPenalty"));
        Close.To(Math.Sqrt(At(json, "conditionalVariance")), Number(filled[3]), 1e-5);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--classes powers --operator symmetric --average")]
    public void AGraphIsSelectedOnByHops(string flags)
    {
        Succeed("simulate --graph rhombus:200 --seed 1 --replicates 5 --density car --set theta=0.8 --out @d.csv");

        Assert.Equal(0.8, At(Json($"select --graph rhombus:200 --data @d.csv {flags}").GetProperty("classes")[0], "theta"), 0.1);
        Assert.Contains("hops", Succeed($"select --graph rhombus:200 --data @d.csv {flags}"));
    }

    [Theory]
    [InlineData("--rule aic --average", 2, "needs a slope rule")]
    [InlineData("--rule theoretical", 2, "needs a cap")]
    [InlineData("--cap 1", 2, "above 1")]
    [InlineData("--weights none", 2, "go with --classes powers")]
    [InlineData("--torus", 2, "this graph is neither")]
    [InlineData("--anisotropic", 1, "need a lattice or a torus")]
    [InlineData("--rule bic", 1, "torus without gaps")]
    public void FlagsThatDoNotFitAreRefused(string flags, int expected, string cause)
    {
        Succeed("simulate --graph rhombus:50 --seed 1 --density car --set theta=0.8 --out @d.csv");

        var (code, _, error) = Run($"select --graph rhombus:50 --data @d.csv {flags}");

        Assert.Equal(expected, code);
        Assert.Contains(cause, error);
    }

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
}
