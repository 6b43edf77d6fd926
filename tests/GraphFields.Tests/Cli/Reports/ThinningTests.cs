using System.Numerics;
using System.Text;
using System.Text.Json;
using GraphFields.Cli;

namespace GraphFields.Tests.Cli;

public class ThinningTests : ReportFixture
{
    [Fact]
    public void TimesAreThinnedEvenlyUpToTheLast()
    {
        var page = Thinned(Sketch.OfGrid(200, 200), vertices: 40_000, rows: 100, "one time in 3: 34 of 100 times");

        var frames = page.GetProperty("map").GetProperty("frames").EnumerateArray();
        Assert.Equal(
            Enumerable.Range(0, 34).Select(frame => $"{3 * frame}"), frames.Select(frame => $"{frame.GetProperty("time")}"));
    }

    [Fact]
    public void AnImageKeepsEveryOtherRowAndColumn()
    {
        var page = Thinned(Sketch.OfGrid(1001, 1200), vertices: 1001 * 1200, rows: 1, "one row and one column in 2");

        var mean = page.GetProperty("map").GetProperty("frames")[0].GetProperty("mean");
        Assert.Equal((6 * 1200) + 10, Values(mean)[(3 * 600) + 5], At(mean, "step"));
    }

    [Fact]
    public void RoadsLoseBendsAndKeepTheirEnds()
    {
        Vector2[] course = [.. Enumerable.Range(0, 2_000_000).Select(bend => new Vector2(bend, bend % 2))];
        var sketch = NetworkSketch.Of(new([course[0], course[^1]], [new(0, 1, course)]), ["a", "b"]);

        var page = Thinned(sketch, vertices: 2, rows: 1, "one bend in 3");

        var kept = Unpack<Vector2>(page.GetProperty("map").GetProperty("sketch").GetProperty("courses"));
        Assert.Equal((course[0], course[^1]), (kept[0], kept[^1]));
    }

    [Fact]
    public void NodesGoLastThoughTheirIdsGrowWhenEscaped()
    {
        string[] ids = [.. Enumerable.Range(0, 30_000).Select(node => node + new string('<', 200))];
        var sketch = NetworkSketch.Of(new(new Vector2[ids.Length], []), ids);

        Thinned(sketch, ids.Length, rows: 400, "one node in 4");
    }

    /// <summary>Writes a page on which every vertex is read and has its own number as its mean, and checks its size.</summary>
    private static JsonElement Thinned(Sketch sketch, int vertices, int rows, string notice)
    {
        double[] values = [.. Enumerable.Range(0, vertices).Select(vertex => (double)vertex)];
        var frames = new MapFrames(sketch, Readings.From(MathNet.Numerics.LinearAlgebra.CreateVector.Dense(values)));
        var predictions = Array.ConvertAll(values, value => new Prediction(value, 1, 0));
        foreach (int row in frames.Plan(rows))
            frames.Add(row, $"{row}", predictions, values);
        var page = new ReportPage("", "");
        page.Show(frames);
        using StringWriter output = new();
        page.Write(output, []);

        string html = output.ToString();
        var data = DataOf(html);
        Assert.InRange(Encoding.UTF8.GetByteCount(html), 1, 20_000_000);
        Assert.Contains(Texts(data.GetProperty("notices")), text => text.Contains(notice) && text.Contains("20 MB"));
        return data;
    }
}
