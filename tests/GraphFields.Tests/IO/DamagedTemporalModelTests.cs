using System.Text.Json.Nodes;
using GraphFields.IO;

namespace GraphFields.Tests.IO;

public class DamagedTemporalModelTests : ScratchFolder
{
    private readonly JsonNode model = JsonNode.Parse(RingRoad.Text(RingRoad.Fitted(TimeModel.Learned, hasUnwatched: true)))!;

    [Theory]
    [InlineData("version", "3", "Update GraphFields")]
    [InlineData("time", "\"independent\"", "not stationary or learned")]
    [InlineData("stepTicks", "0", "step is not positive")]
    [InlineData("graph.nodeCount", "2000000000", "another format, version or graph")]
    [InlineData("validation.best", "1", "unknown model")]
    [InlineData("notes", "[null]", "a note or a warning is null")]
    [InlineData("sensors", "[]", "its sensors are not nodes")]
    [InlineData("sensors", "[\"r0\", \"r0\"]", "its sensors are not nodes")]
    [InlineData("sensors", "[\"r0\"]", "levels.means has 9 numbers, and needs 1")]
    [InlineData("sensors", """["r0", "r1", "r3", "r4", "r5", "r6", "r8", "r9", "x"]""", "node \"x\" is not in its graph")]
    [InlineData("levels.means", "\"not base64\"", "$.levels.means")]
    [InlineData("levels.means", "\"AAAA\"", "$.levels.means")]
    [InlineData("levels.means", "null", "$.levels.means")]
    [InlineData("profile.period", "-9223372036854775808", "profile.period")]
    [InlineData("profile.period", "9223372036854775807", "its profile's shape needs")]
    [InlineData("profile.width", "1e300", "profile.width")]
    [InlineData("profile.weekend", "7", "profile.weekend")]
    [InlineData("profile.otherWeekday", "-1", "profile.otherWeekday")]
    [InlineData("profile.otherKind", "2", "profile.otherKind")]
    [InlineData("profile.pull", "0", "profile.pull")]
    [InlineData("profile.knots", "2000000000", "its profile's shape needs")]
    [InlineData("fillCalibration", "[1]", "fillCalibration has 1 numbers, and needs 12")]
    [InlineData("forecastCalibration", "[1e999, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]", "forecastCalibration")]
    [InlineData("unwatched", "null", "unwatched must be null if")]
    [InlineData("unwatched.calibration", "[]", "unwatched.calibration has 0 numbers")]
    [InlineData("unwatched.swings.components", "[]", "in unwatched.swings, it needs at least one component")]
    [InlineData("unwatched.levels.noiseVariance", "-1", "noise")]
    [InlineData("unwatched.levels.trend.intercept", "1e999", "intercept")]
    public void AWrongMemberIsNamed(string member, string json, string words)
    {
        var (parent, name) = Find(member);
        parent[name] = JsonNode.Parse(json);

        AssertRefused(words);
    }

    [Theory]
    [InlineData("coefficients.sources", 9, "has 9, which is not from 0 to 8")]
    [InlineData("coefficients.sources", -1, "has -1")]
    [InlineData("coefficients.lags", 0, "has 0, which is not from 1 to 8")]
    [InlineData("coefficients.lags", 9, "has 9")]
    [InlineData("coefficients.counts", -1, "has -1")]
    [InlineData("coefficients.counts", int.MaxValue, "has 2147483647")]
    [InlineData("root.sources", 9, "has 9")]
    [InlineData("root.lags", 1, "has 1")]
    public void AnIndexOutOfRangeIsNamed(string member, int value, string words)
    {
        Repack(member, bytes => [.. BitConverter.GetBytes(value), .. bytes[sizeof(int)..]]);

        AssertRefused($"{member} {words}");
    }

    [Theory]
    [InlineData("levels.medians", double.NaN, "not finite")]
    [InlineData("levels.deviations", -1, "not positive")]
    [InlineData("levels.scales", 0, "not positive")]
    [InlineData("levels.steps", 0, "not positive")]
    [InlineData("profile.sums", double.PositiveInfinity, "not finite")]
    [InlineData("profile.weights", -1, "negative")]
    [InlineData("coefficients.values", double.NaN, "not finite")]
    public void AnImpossibleNumberIsNamed(string member, double value, string words)
    {
        Repack(member, bytes => [.. bytes[sizeof(double)..], .. BitConverter.GetBytes(value)]);

        AssertRefused(member, words);
    }

    [Theory]
    [InlineData("levels.steps")]
    [InlineData("profile.sums")]
    [InlineData("profile.weights")]
    [InlineData("coefficients.counts")]
    [InlineData("coefficients.sources")]
    [InlineData("coefficients.lags")]
    [InlineData("root.values")]
    public void AShortTableIsNamed(string member)
    {
        Repack(member, bytes => bytes[..^8]);

        AssertRefused(member, "and needs");
    }

    [Fact]
    public void ARootOfZerosIsRefused()
    {
        Repack("root.values", bytes => new byte[bytes.Length]);

        AssertRefused("root has a zero on its diagonal");
    }

    [Fact]
    public void NoMemberMayBeMissing()
    {
        var whole = model.AsObject();
        foreach (var (name, value) in whole.ToArray())
        {
            whole.Remove(name);
            AssertRefused(name == "format" ? "not a GraphFields model" : "damaged");
            whole[name] = value;
        }
    }

    private (JsonNode Parent, string Name) Find(string member)
    {
        string[] steps = member.Split('.');
        return (steps[..^1].Aggregate(model, (node, step) => node[step]!), steps[^1]);
    }

    private void Repack(string member, Func<byte[], byte[]> change)
    {
        var (parent, name) = Find(member);
        parent[name] = Convert.ToBase64String(change(Convert.FromBase64String((string)parent[name]!)));
    }

    private void AssertRefused(params string[] words)
    {
        string path = Save("model.json", model.ToJsonString());
        string message = Assert.Throws<GraphFieldsException>(
            () => ModelFile.Read(path).ToTemporalField(RingRoad.Graph())).Message;
        Assert.StartsWith(path, message);
        Assert.All(words, word => Assert.Contains(word, message));
    }
}
