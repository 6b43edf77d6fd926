using System.Globalization;
using System.Text.Json.Nodes;
using GraphFields.IO;
using GraphFields.Tests.Cli;

namespace GraphFields.Tests.Released;

/// <summary>A model that a release saved opens whole in every later one, and gives the same results.</summary>
public class ReleasedModelTests : ToolFixture
{
    private const string Snapshot = "--graph @roads.csv --data @snapshot.csv", Series = "--graph @roads.csv --data @series.csv";

    public ReleasedModelTests()
    {
        foreach (string path in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Released", "version-1")))
            File.Copy(path, PathOf(Path.GetFileName(path)));
    }

    [Theory]
    [InlineData("spectral", "fill", Snapshot)]
    [InlineData("sum", "fill", Snapshot)]
    [InlineData("markov", "fill", Snapshot)]
    [InlineData("stencil", "fill", "--data @grid.asc")]
    [InlineData("stationary", "fill", Series)]
    [InlineData("stationary", "forecast", Series + " --steps 2")]
    [InlineData("learned", "fill", Series)]
    [InlineData("learned", "forecast", Series + " --steps 2")]
    public void ItGivesTheSameResults(string model, string command, string flags)
    {
        string[] expected = [.. Rows(File.ReadAllText(PathOf($"{model}.{command}.csv"))).SelectMany(row => row)];

        string[] actual = [.. Rows(Succeed($"{command} {flags} --model @{model}.json")).SelectMany(row => row)];

        Assert.Equal(expected.Length, actual.Length);
        foreach (var (then, now) in expected.Zip(actual))
        {
            if (double.TryParse(then, CultureInfo.InvariantCulture, out double value))
                Assert.Equal(value, Number(now), 1e-6);
            else
                Assert.Equal(then, now);
        }
    }

    [Theory]
    [InlineData("spectral", "roads.csv")]
    [InlineData("sum", "roads.csv")]
    [InlineData("markov", "roads.csv")]
    [InlineData("stencil", null)]
    [InlineData("stationary", "roads.csv")]
    [InlineData("learned", "roads.csv")]
    public void NothingIsLostInOpeningIt(string model, string? roads)
    {
        string path = PathOf($"{model}.json");
        var graph = GraphFile.Read(roads is null ? "lattice:8x9" : PathOf(roads)).Graph;
        using var again = new StringWriter();

        ModelFile.Write(again, ModelFile.Read(path).ToTemporalField(graph));

        Assert.Equal(JsonNode.Parse(File.ReadAllText(path))!.ToJsonString(), JsonNode.Parse(again.ToString())!.ToJsonString());
    }
}
