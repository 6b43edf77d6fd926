using System.Globalization;
using System.Text.Json;
using GraphFields.Tests.Cli;

namespace GraphFields.Tests.Released;

/// <summary>A released command line keeps its JSON members and their values, on snapshots, series and rasters.</summary>
public class ReleasedCommandTests : ToolFixture
{
    /// <summary>A search ends at slightly different points on different kernels.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>What gives the released intervals.</summary>
    private const string PlugIn = " --uncertainty plugin";

    private static readonly string Inputs = Path.Combine(AppContext.BaseDirectory, "Released", "commands");

    private static readonly JsonElement Results = JsonElement.Parse(File.ReadAllText(Path.Combine(Inputs, "results.json")));

    public ReleasedCommandTests()
    {
        foreach (string path in Directory.GetFiles(Inputs))
            File.Copy(path, PathOf(Path.GetFileName(path)));
    }

    public static TheoryData<string> Lines() => [.. Results.EnumerateObject().Select(result => result.Name)];

    [Theory]
    [MemberData(nameof(Lines))]
    public void ItGivesTheSameResults(string line)
    {
        bool takesFlag = Succeed($"{line.Split(' ')[0]} --help").Contains("--uncertainty", StringComparison.Ordinal);
        var now = Json(line + (takesFlag ? PlugIn : ""));

        Assert.All(Results.GetProperty(line).EnumerateObject(), then =>
        {
            var member = then.Name.Split('/').Aggregate(now, Child);
            if (then.Value.ValueKind == JsonValueKind.Number)
                Close.To(then.Value.GetDouble(), member.GetDouble(), Tolerance);
            else
                Assert.Equal(then.Value.ToString(), member.ToString());
        });
    }

    private static JsonElement Child(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Array
            ? parent[int.Parse(name, CultureInfo.InvariantCulture)]
            : parent.GetProperty(name);
}
