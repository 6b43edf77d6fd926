using GraphFields.IO;

namespace GraphFields.Tests.Modelling.Screening;

/// <summary>The screen on public data, as they are and with faults put in.</summary>
public class RealScreenTests
{
    private const double Tolerance = 1.03;
    private const int RowsInDay = 288;

    private static readonly Lazy<Dataset<string>> LosLoop = new(() => Read("los-loop/edges.csv", "los-loop/gaps-points.csv"));

    [RealDataTheory]
    [InlineData("los-loop/adjacency.csv", "los-loop/speeds.csv")]
    [InlineData("san-jose/edges.csv", "san-jose/mean-speed.csv")]
    [InlineData("san-jose/edges.csv", "san-jose/mondays.csv")]
    [InlineData("berlin/edges.csv", "berlin/counts.csv")]
    [InlineData("hangzhou/edges.csv", "hangzhou/gaps-points-30.csv")]
    [InlineData("norway/links.csv.gz", "norway/counted.csv", true)]
    [InlineData("brno/roads.geojson", "brno/counted.csv", true)]
    public void CleanDataLoseNothing(string graph, string table, bool onEdges = false) =>
        Assert.Empty(Read(graph, table, onEdges).Screen().WildReadings);

    [RealDataFact]
    public void NorDoesTheSatellitesImage() =>
        Assert.Empty(DataFile.ReadRaster(RealData.Path("satellite/train.asc")).ToDataset().Screen().WildReadings);

    [RealDataFact]
    public void ASpeedOf250LeavesSanJosesOtherEstimatesAsGood()
    {
        var clean = Read("san-jose/edges.csv", "san-jose/mean-speed.csv");
        int[] sensors = clean.Readings.Sensors();
        var hidden = sensors.Where((_, i) => i % 4 == 0).ToHashSet();
        var visible = clean.Changed((_, vertex, speed) => hidden.Contains(vertex) ? double.NaN : speed);

        AssertNamedAndHarmless(clean, visible, visible.With(0, sensors[1], 250), sensors[1], "250 at");
    }

    [RealDataFact]
    public void ACellOf64375LeavesLosLoopsGapsAsGood()
    {
        var clean = TwoDays();
        var visible = clean.Changed((row, vertex, speed) => (row + (7 * vertex)) % 10 == 0 ? double.NaN : speed);
        int culprit = visible.Readings.Vertices(100)[40];

        AssertNamedAndHarmless(clean, visible, visible.With(100, culprit, 64375), culprit, "2012-03-01 08:20");
    }

    [RealDataFact]
    public void ASensorOfFlowsLeavesLosLoopsUnwatchedRoadsAsGood()
    {
        var clean = TwoDays();
        var visible = clean.Changed((_, vertex, speed) => vertex % 4 == 0 ? double.NaN : speed);
        var spoiled = visible.Changed((row, vertex, speed) => vertex == 41 ? Spoiled.Flow(row, RowsInDay) : speed);

        AssertNamedAndHarmless(clean, visible, spoiled, 41, "other units or of another quantity");
    }

    [RealDataFact]
    public void SensorsInKilometresOrSilentAtNightAreNamed()
    {
        var data = LosLoop.Value.Changed((row, vertex, speed) =>
            vertex == 10 ? 1.609 * speed : vertex == 90 && row % RowsInDay < 60 ? 0 : speed);

        var found = data.Screen().WildReadings.Select(wild => (data.Graph.IndexOf(wild.Vertex), wild.Cause));

        Assert.Equal([(10, WildCause.WrongSensor), (90, WildCause.FalseZero)], found.Distinct().Order());
    }

    [RealDataTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void AModelDoubtsKilometresButNoHourOfLaterDays(bool hasRange)
    {
        var week = LosLoop.Value;
        var model = TwoDays().Fit(new() { Time = TimeModel.Stationary });
        model = hasRange ? model : model.WithScreen(new(SetsAside: false));
        var hours =
            Enumerable.Range(2 * RowsInDay, 5 * RowsInDay).Chunk(12).Select(rows => week.Rows(rows).WithTimeline(week.Times));

        Assert.All(hours, hour => Assert.Empty(model.Screen(hour).Warnings));
        Assert.Contains("implausible", Assert.Single(model.Screen(week.Changed((_, _, speed) => 1.609 * speed)).Warnings));
    }

    [RealDataTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void ASnapshotsModelDoubtsKilometresButNoMonday(bool hasRange)
    {
        var (means, mondays) =
            (Read("san-jose/edges.csv", "san-jose/mean-speed.csv"), Read("san-jose/edges.csv", "san-jose/mondays.csv"));
        var model = means.Fit(new() { Family = Family.Gaussian });
        model = hasRange ? model : model.WithScreen(new(SetsAside: false));

        Assert.All(Enumerable.Range(0, 26), row => Assert.Empty(model.Screen(mondays.Rows([row])).Warnings));
        Assert.Contains("implausible", Assert.Single(model.Screen(means.Changed((_, _, speed) => 1.609 * speed)).Warnings));
    }

    private static void AssertNamedAndHarmless(
        Dataset<string> truth, Dataset<string> visible, Dataset<string> spoiled, int culprit, string words)
    {
        var others = truth.Changed((_, vertex, speed) => vertex == culprit ? double.NaN : speed).Readings;
        var model = spoiled.Fit();

        Assert.Contains($"node \"{truth.Graph.Vertices[culprit]}\"", model.Warnings[0]);
        Assert.Contains(words, model.Warnings[0]);
        Assert.InRange(
            model.Given(spoiled).Score(others).Model.Rmse, 0, Tolerance * visible.Fit().Given(visible).Score(others).Model.Rmse);
    }

    private static Dataset<string> TwoDays() =>
        LosLoop.Value.WithReadings(LosLoop.Value.Readings.Select([.. Enumerable.Range(0, 2 * RowsInDay)]));

    private static Dataset<string> Read(string graph, string table, bool onEdges = false)
    {
        var file = GraphFile.Read(RealData.Path(graph));
        return DataFile.Read(RealData.Path(table), onEdges ? file.OnEdges() : file, new() { IgnoreUnknown = true }).ToDataset();
    }
}
