using System.Text.Json.Nodes;
using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Tests.Cli;

/// <summary>Wild readings in the tool, on simulated speeds.</summary>
public class OutlierTests : ToolFixture
{
    private const string Wild = "--graph lattice:6x8 --data @wild.csv";

    public OutlierTests()
    {
        Save("clean.csv", Table((_, speed) => speed));
        Save("wild.csv", Table((node, speed) => node == 20 ? 250 : speed));
        Save("kmh.csv", Table((_, speed) => 1.609 * speed));
    }

    [Fact]
    public void AWildReadingIsNamedOnceByItsLineAndStaysInObserved()
    {
        var (_, output, error) = Run($"fill {Wild}");

        Assert.Matches(@"warning: 1 reading is wild.*250 at node ""20"" \(.*wild\.csv, line 22\).*--outliers keep", error);
        Assert.Equal(2, error.Split("is wild").Length);
        Assert.Equal(250, Cell(output, "observed"));
        Assert.InRange(Cell(output, "mean"), 45, 65);
        Assert.InRange(Number(Rows(Succeed($"fill {Wild} --wide"))[21][1]), 45, 65);
        Assert.Matches(@"reading +20 .* 250", Succeed($"anomalies {Wild}"));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("--outliers keep", true)]
    [InlineData("--family gaussian", true)]
    [InlineData("--density car", true)]
    [InlineData("--density car --outliers set-aside", false)]
    public void ASavedModelTreatsThemAsItsFitDidUnlessTold(string flags, bool keeps)
    {
        Succeed($"fit {Wild} {flags} --out @model.json");

        var (_, output, error) = Run($"fill {Wild} --model @model.json");

        Assert.Equal(Succeed($"fill {Wild} {flags}"), output);
        Assert.Contains(keeps ? "It was kept" : "It was set aside", error);
        Assert.Equal(output, Succeed($"fill {Wild} --model @model.json --outliers {(keeps ? "keep" : "set-aside")}"));
        Assert.NotEqual(output, Succeed($"fill {Wild} --model @model.json --outliers {(keeps ? "set-aside" : "keep")}"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ASavedModelOfEitherFormatDoubtsOtherUnits(int format)
    {
        var data = DataFile.Read(PathOf("clean.csv"), GraphFile.Read("lattice:6x8"));
        using var saved = new StringWriter();
        if (format == 1)
            ModelFile.Write(saved, data.Graph.Fit(data.Readings).Field);
        else
            ModelFile.Write(saved, data.ToDataset().Fit());
        Save("model.json", saved.ToString());
        string Said(string file, string flags = "") =>
            Run($"fill --graph lattice:6x8 --data @{file} --model @model.json {flags}").Error;

        Assert.DoesNotContain("warning", Said("clean.csv"));
        Assert.Contains("implausible under this model", Said("kmh.csv"));
        Assert.Contains(format == 1 ? "It was kept" : "It was set aside", Said("wild.csv"));
        Assert.Contains("It was set aside", Said("wild.csv", "--outliers set-aside"));
    }

    [Fact]
    public void ARangeThatIsOutOfOrderIsDamage()
    {
        Succeed($"fit {Wild} --out @model.json");
        var model = JsonNode.Parse(File.ReadAllText(PathOf("model.json")))!;
        model["outliers"]!["range"]!["highFence"] = 0;
        Save("model.json", model.ToJsonString());

        Assert.Contains("the model is damaged", Run($"fill {Wild} --model @model.json").Error);
    }

    [Fact]
    public void AGapCodeThatIsLeftInAGridIsFilledAsIfItWereDeclared()
    {
        var cells = Enumerable.Range(0, 144).Select(cell => cell is >= 50 and < 56 ? 32767 : Speed(cell));
        Save("grid.asc", "ncols 12\nnrows 12\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n"
            + string.Concat(cells.Chunk(12).Select(row => string.Join(' ', row.Select(cell => Invariant($"{cell}"))) + "\n")));

        Succeed("fill --data @grid.asc --wide --out @found.asc");
        Succeed("fill --data @grid.asc --wide --out @declared.asc --missing 32767");

        Assert.Equal(File.ReadAllText(PathOf("declared.asc")), File.ReadAllText(PathOf("found.asc")));
        Assert.DoesNotContain("32767", Succeed("fill --data @grid.asc --wide"));
    }

    private static double Speed(int node) => Math.Round(55 + (6 * Math.Sin(node / 8.0)) + (2 * Math.Sin(node * node)), 1);

    private static string Table(Func<int, double, double> change) =>
        "node,speed\n"
            + string.Concat(Enumerable.Range(0, 48).Select(node => Invariant($"{node},{change(node, Speed(node))}\n")));

    private static double Cell(string csv, string column) =>
        Number(Rows(csv).Single(row => row[0] == "20")[Array.IndexOf(Rows(csv)[0], column)]);
}
