using System.Numerics;
using System.Text.Json;

namespace GraphFields.Tests.Cli;

public class ReportCommandTests : ReportFixture
{
    private static readonly string[] Ring = [.. Enumerable.Range(0, 9).Select(node => $"n{node}")];

    [Theory]
    [InlineData("fill " + Snapshot, 1)]
    [InlineData("fill --wide " + Snapshot, 1)]
    [InlineData("fit --check " + Snapshot, 1)]
    [InlineData("evaluate " + Snapshot, 1)]
    [InlineData("evaluate --holdout sensors --folds 2 " + Snapshot, 1)]
    [InlineData($"fill {Inputs} --time stationary {Car}", RowCount)]
    [InlineData($"fit {Inputs} --time stationary {Car}", RowCount)]
    [InlineData($"evaluate {Inputs} --holdout future --time stationary {Car}", RowCount)]
    [InlineData($"forecast {Inputs} --steps 3 --time stationary {Car}", 96 + 3)]
    public void EachCommandHasAMapAndItsChartsAndTheSameResult(string line, int frames)
    {
        SaveRing(Ring);
        SaveSeries(Speeds(), Hour);

        Assert.Equal(Succeed(line), Succeed(line + " --report @r.html"));

        var page = Page();
        Assert.Equal(frames, Frames(page).Length);
        Assert.Contains(Values(Frames(page)[^1].GetProperty("mean")), double.IsFinite);
        Assert.Equal(["calibration", "periodogram"], Charts(page));
    }

    [Theory]
    [InlineData("fill", 0)]
    [InlineData("forecast --steps 3", 96)]
    public void TheMapHoldsTheTablesNumbers(string command, int history)
    {
        SaveSeries(Speeds(), Hour);

        string[][] rows = Rows(Succeed($"{command} {Inputs} --time stationary {Car} --report @r.html"))[1..];

        var frames = Frames(Page())[history..];
        Assert.Equal(rows.Length, frames.Length * Nodes);
        Assert.All(rows, row =>
        {
            var frame = Assert.Single(frames, frame => frame.GetProperty("time").GetString() == row[1]);
            foreach (var (name, column) in ((string, int)[])[("mean", 3), ("sd", 4), ("lower", 5), ("upper", 6)])
            {
                double packed = Values(frame.GetProperty(name))[(int)Number(row[0])];
                Assert.Equal(Number(row[column]), packed, (At(frame, name + "/step") / 2) + 1e-9);
            }
        });
    }

    [Fact]
    public void ARasterIsAnImageAndSelectShowsItsJumpAndStencil()
    {
        SaveRaster();

        var offsets = Json("select --data @grid.asc --max-dimension 5 --report @r.html").GetProperty("offsets").EnumerateArray();

        var page = Page();
        Assert.Equal((20, 24), (At(page, "map/sketch/rows"), At(page, "map/sketch/columns")));
        Assert.Equal(["jump", "stencil", "criteria"], Charts(page));
        var stencil = page.GetProperty("cards")[1].GetProperty("chart");
        double Term(string name, int term) => stencil.GetProperty(name)[term].GetDouble();
        Assert.NotEmpty(offsets);
        Assert.Equal(
            offsets.Select(offset => (At(offset, "row"), At(offset, "column"), Math.Round(At(offset, "theta"), 8))).Order(),
            Enumerable.Range(0, stencil.GetProperty("weights").GetArrayLength())
                .Select(term => (Term("rows", term), Term("columns", term), Math.Round(Term("weights", term), 8))).Order());
    }

    [Fact]
    public void AGraphWithoutCoordinatesIsLaidOutAndSaysSo()
    {
        SaveRing(Ring);

        Succeed($"fill {Snapshot} --report @r.html");

        // A ring drawn as a ring has links of one length, and its far side is well away.
        var points = Unpack<Vector2>(Sketch(Page()).GetProperty("points"));
        Assert.All(Enumerable.Range(0, 9), node =>
        {
            Assert.InRange(Vector2.Distance(points[node], points[(node + 1) % 9]), 0.8, 1.4);
            Assert.InRange(Vector2.Distance(points[node], points[(node + 4) % 9]), 2.5, 4);
        });
        Assert.Contains("no coordinates", Assert.Single(Texts(Page().GetProperty("notices"))));
    }

    [Fact]
    public void DegreesAreDrawnInMetresWithNorthUpAndATwoWayRoadOnce()
    {
        Save("roads.csv", "from,to\na,b\nb,a\nb,c\n");
        Save("nodes.csv", "id,lon,lat\na,179.99,60\nb,-179.99,60\nc,-179.99,60.01\n");
        Save("snapshot.csv", "node,value\na,1\nb,3\nc,2\n");

        Succeed($"fill {Snapshot} --nodes @nodes.csv --report @r.html");

        var sketch = Sketch(Page());
        var points = Unpack<Vector2>(sketch.GetProperty("points"));
        Assert.InRange(Vector2.Distance(points[1] - points[0], new(1116, 0)), 0, 6);
        Assert.InRange(Vector2.Distance(points[2] - points[1], new(0, 1114)), 0, 6);
        Assert.Equal([0, 1, 2, 1, 2, 2], Unpack<int>(sketch.GetProperty("lines")));
    }

    [Fact]
    public void OnEdgesEachLineHasItsOwnValue()
    {
        SaveRing(Ring);
        Save("snapshot.csv", "from,to,flow\nn0,n1,5\nn1,n2,7\nn3,n4,12\nn5,n6,9\nn7,n8,4\n");

        string[][] rows = Rows(Succeed($"fill {Snapshot} --on edges --nodes @nodes.csv --report @r.html"))[1..];

        var sketch = Sketch(Page());
        Assert.Equal(rows.Select(row => row[0]), Texts(sketch.GetProperty("ids")));
        Assert.Equal(Enumerable.Range(0, 9).SelectMany(line => (int[])[line, line, 2]), Unpack<int>(sketch.GetProperty("lines")));
    }

    [Fact]
    public void IdsCannotBecomeMarkupAndFoldersAreNotGivenAway()
    {
        SaveRing(HostileIds);
        File.AppendAllText(PathOf("nodes.csv"), "<b>stranger,60,24\n");

        Succeed($"fill {Snapshot} --nodes @nodes.csv --report @r.html");

        string html = File.ReadAllText(PathOf("r.html"));
        Assert.Equal(HostileIds, Texts(Sketch(Page()).GetProperty("ids")));
        Assert.Contains(Texts(Page().GetProperty("warnings")), text => text.StartsWith("nodes.csv", StringComparison.Ordinal));
        Assert.Equal((2, 2), (html.AsSpan().Count("<script"), html.AsSpan().Count("</script")));
        Assert.All(["<img", "<!--", "<b>", Path.GetFileName(Folder)], text => Assert.DoesNotContain(text, html));
    }

    [Theory]
    [InlineData("--report @r.csv", 2, "must end in .html")]
    [InlineData("--out @r.html", 2, "Use --report")]
    [InlineData("--report @absent/r.html", 1, "absent")]
    public void ABadNameIsRefusedAndNothingIsWritten(string flags, int code, string cause)
    {
        SaveRing(Ring);

        var run = Run($"fill {Snapshot} {flags}");

        Assert.Equal((code, ""), (run.Code, run.Output));
        Assert.Contains(cause, run.Error);
        Assert.Equal(["nodes.csv", "roads.csv", "snapshot.csv"], FileNames());
    }

    [RealDataFact]
    public void SanJoseIsMappedFromItsFilesAsTheyStand()
    {
        Succeed("fill --graph ~san-jose/gis/roads.shp --sensors ~san-jose/gis/sensors.csv --data ~san-jose/gis/mondays.csv "
            + "--report @r.html");

        var page = Page();
        Assert.Equal(26, Frames(page).Length);
        Assert.Equal(1016, Values(Frames(page)[0].GetProperty("mean")).Count(double.IsFinite));
        Assert.Equal(325, Unpack<byte>(page.GetProperty("map").GetProperty("isSensor")).Count(flag => flag == 1));
        Assert.True(Sketch(page).GetProperty("inMetres").GetBoolean());
    }

    private static JsonElement Sketch(JsonElement page) => page.GetProperty("map").GetProperty("sketch");

    private static JsonElement[] Frames(JsonElement page) => [.. page.GetProperty("map").GetProperty("frames").EnumerateArray()];

    private static string[] Charts(JsonElement page) =>
    [
        .. page.GetProperty("cards").EnumerateArray().Select(card => card.GetProperty("chart"))
            .Where(chart => chart.ValueKind == JsonValueKind.Object).Select(chart => chart.GetProperty("kind").GetString()!),
    ];
}
