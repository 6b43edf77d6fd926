using System.Collections.Concurrent;
using System.Numerics;
using GraphFields.Cli;
using MathNet.Numerics.LinearAlgebra;
using PuppeteerSharp;

namespace GraphFields.Tests.Cli;

public class BrowserTests(Chromium chromium) : ReportFixture, IClassFixture<Chromium>
{
    private readonly ConcurrentQueue<string> complaints = [], requests = [];

    [ChromiumFact]
    public async Task TheDemosReportAnswersTheSliderAndTheMouse()
    {
        Succeed("demo --out @town");
        string[][] Table(string name) => Rows(File.ReadAllText(PathOf("town/" + name)))[1..];
        var nodes = Table("nodes.csv");
        Assert.All(
            nodes.Zip(Unpack<Vector2>(Page("town/report.html").GetProperty("map").GetProperty("sketch").GetProperty("points"))),
            node => Assert.Equal(Number(node.First[1]) - Number(nodes[0][1]), node.Second.X, 0.11));
        await using var page = await OpenAsync("town/report.html");
        var pictures = new List<string> { await PictureAsync(page) };

        // The slider's far end is the last step of the forecast.
        var slider = await (await page.QuerySelectorAsync("#time")).BoundingBoxAsync();
        await page.Mouse.MoveAsync(slider.X + (slider.Width / 2), slider.Y + (slider.Height / 2));
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(slider.X + slider.Width + 20, slider.Y + (slider.Height / 2));
        await page.Mouse.UpAsync();
        pictures.Add(await PictureAsync(page));
        var forecast = Table("forecast.csv").Last(row => row[0] == "I9");
        Assert.Equal("Forecast: " + forecast[1], await TextAsync(page, "#time-label"));

        await ClickAsync(page, "I9");
        Assert.Equal("I9", await TextAsync(page, "#vertex"));
        Assert.StartsWith("I9: ", await TextAsync(page, "#tip"));
        string[] interval = (await TextAsync(page, "#detail")).Split(' ');
        Assert.Equal(Number(forecast[3]), Number((await TextAsync(page, "#value")).Split(' ')[0]), 0.06);
        Assert.Equal(Number(forecast[5]), Number(interval[2]), 0.06);
        Assert.Equal(Number(forecast[6]), Number(interval[4].TrimEnd('.')), 0.06);
        Assert.NotNull(await page.QuerySelectorAsync("#series .plot path[fill-opacity][d^=M]"));

        foreach (string control in (string[])["#layers button:nth-child(2)", "#sensors", "#zoom-in"])
        {
            await page.ClickAsync(control);
            pictures.Add(await PictureAsync(page));
        }

        Assert.Equal("Standard deviation, km/h", await TextAsync(page, "#legend-title"));
        Assert.Equal(5, pictures.Distinct().Count());
        Assert.Equal(2, (await page.QuerySelectorAllAsync("#cards .plot > svg")).Length);
        AssertQuiet("town/report.html");
    }

    [ChromiumFact]
    public async Task IdsAreShownAsTextAndNeverRun()
    {
        SaveRing(HostileIds);
        File.AppendAllText(PathOf("nodes.csv"), "<img src=x>,60,24\n");
        Succeed($"fill {Snapshot} --nodes @nodes.csv --report @r.html");
        await using var page = await OpenAsync("r.html");

        foreach (string id in HostileIds)
        {
            await ClickAsync(page, id);
            Assert.Equal(id, await TextAsync(page, "#vertex"));
            Assert.StartsWith(id + ": ", await TextAsync(page, "#tip"));
        }

        Assert.Contains("<img src=x>", await TextAsync(page, "#warnings"));
        Assert.False(await page.EvaluateExpressionAsync<bool>("'ran' in window || document.images.length > 0"));
        AssertQuiet("r.html");
    }

    [ChromiumFact]
    public async Task ASelectionOnARasterDrawsItsImageAndCharts()
    {
        SaveRaster();
        Succeed("select --data @grid.asc --max-dimension 5 --report @r.html");
        await using var page = await OpenAsync("r.html");

        await ClickAsync(page, "row 2, column 5");

        string cell = File.ReadAllLines(PathOf("grid.asc"))[6 + 2].Split(' ')[5];
        Assert.Equal(Number(cell), Number(await TextAsync(page, "#value")), 1e-4);
        Assert.Equal(3, (await page.QuerySelectorAllAsync("#cards .plot > svg")).Length);
        AssertQuiet("r.html");
    }

    [ChromiumFact]
    public async Task AConstantSeriesIsDrawnFlat()
    {
        SaveSeries([.. Speeds().Select(row => (double[])[.. row[..2], 51.3, .. row[3..]])], Hour);
        Succeed($"fill {Inputs} --time stationary {Car} --report @r.html");
        await using var page = await OpenAsync("r.html");

        await ClickAsync(page, "2");

        Assert.InRange(
            await page.EvaluateExpressionAsync<double>(
                "document.querySelector('#series .plot path[stroke-width=\"3.5\"]').getBBox().height"), 0, 1);
        AssertQuiet("r.html");
    }

    [ChromiumFact]
    public async Task ASkewedIntervalIsShownWithItsOwnBoundsInPlainNumbers()
    {
        var frames = new MapFrames(Sketch.OfGrid(1, 2), Readings.From(CreateVector.Dense([1.0, double.NaN])));

        // A log-normal reading, whose bounds are exp(11.5 ± 1.96 × 1.5), and whose mean less two deviations is negative.
        var skewed = new PowerTransform(Power: 0, Shift: 0).Back(new(11.5, 2.25, 0));
        frames.Add(0, null, [skewed, skewed], [1, double.NaN]);
        var report = new ReportPage("", "");
        report.Show(frames);
        using (var output = File.CreateText(PathOf("r.html")))
            report.Write(output, []);
        await using var page = await OpenAsync("r.html");

        await ClickAsync(page, "row 0, column 1");

        Assert.Equal("300,000", await TextAsync(page, "#value"));
        Assert.Contains("95% interval 5200 to 1,870,000.", await TextAsync(page, "#tip"));
        AssertQuiet("r.html");
    }

    private static Task PaintAsync(IPage page) =>
        page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");

    private static async Task<string> PictureAsync(IPage page)
    {
        await PaintAsync(page);
        return await page.EvaluateExpressionAsync<string>("document.getElementById('map').toDataURL()");
    }

    private static Task<string> TextAsync(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    private static async Task ClickAsync(IPage page, string id)
    {
        decimal[] point = await page.EvaluateFunctionAsync<decimal[]>(
            """
            id => {
              const { data, map } = explorer, box = map.canvas.getBoundingClientRect();
              const [x, y] = map.view.toScreen(data.position(data.sensorOf.findIndex((_, vertex) => data.id(vertex) === id)));
              return [box.left + x, box.top + y];
            }
            """, id);
        await page.Mouse.ClickAsync(point[0], point[1]);
        await PaintAsync(page);
        Assert.DoesNotContain("NaN", await page.EvaluateExpressionAsync<string>("document.querySelector('main').innerHTML"));
    }

    private async Task<IPage> OpenAsync(string name)
    {
        var page = await chromium.NewPageAsync();
        page.Console += (_, said) => complaints.Enqueue(said.Message.Text);
        page.PageError += (_, failure) => complaints.Enqueue(failure.Message);
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);
        await page.GoToAsync(new Uri(PathOf(name)).AbsoluteUri, timeout: 120_000);
        await PaintAsync(page);
        return page;
    }

    /// <summary>A request that the page's own policy blocks is a message on the console, so neither goes unseen.</summary>
    private void AssertQuiet(string name)
    {
        Assert.Empty(complaints);
        Assert.Equal([new Uri(PathOf(name)).AbsoluteUri], requests.Where(url => url != "data:,"));
    }
}
