using System.Text.Json.Nodes;
using GraphFields.IO;
using GraphFields.Tests.IO;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

/// <summary>Skewed intervals and transformed families through time, on simulated speeds and counts.</summary>
public class TemporalFamilyTests : ScratchFolder
{
    private const int Period = SimulatedCounts.Period;

    private static readonly FieldGraph<int> Large = FieldGraph.Lattice(10, 10), Small = FieldGraph.Lattice(3, 4);
    private static readonly Timeline Clock = SimulatedTraffic.Clock(Period);
    private static readonly Dataset<int> Counts = Visible(Small, SimulatedCounts.Hourly(Small, peak: 50, days: 8, seed: 1));
    private static readonly Lazy<Model<int>> OfCounts = new(() => Counts.Fit(new() { Family = Family.Poisson }));

    [Fact]
    public void SkewLeavesTheMeansAndPluggingInGivesTheReleasedIntervals()
    {
        var data = Visible(Small, SimulatedTraffic.Speeds(Small, Period, days: 8, seed: 1));
        var model = data.Fit();

        var released = Table(Small.FitInTime(data.Readings, Clock).Inner, data);

        Assert.Equal(Family.Gaussian, model.Family);
        Assert.Equal(released, Table(model.PlugIn(), data));
        Assert.Equal(released, Table(data.Fit(new() { Uncertainty = ParameterUncertainty.PlugIn }), data));
        Assert.Equal(released.Select(cell => cell.Mean), Table(model, data).Select(cell => cell.Mean));
        Assert.NotEqual(released.Select(cell => cell.Lower), Table(model, data).Select(cell => cell.Lower));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(1000)]
    public void CountsAreHeldAtNightAsAtThePeakAndTheirTotalsAreKept(double peak)
    {
        double[][] truth = SimulatedCounts.Hourly(Large, peak, days: 14, seed: 2);
        var data = Visible(Large, truth);
        var model = data.Fit();

        var hidden = model.Given(data).Score(SimulatedTraffic.Hide(truth)).Hidden;

        // Each half of the day has about 1,500 readings in outages. Zeros cannot fall below an interval, so it may hold more.
        Assert.Equal(Family.BoxCox, model.Family);
        Assert.All(hidden, cell => Assert.InRange(cell.Prediction.Lower, 0, cell.Prediction.Upper));
        foreach (var half in hidden.Where(cell => !IsUnwatched(cell.Vertex)).GroupBy(cell => cell.Row % Period is >= 6 and < 18))
        {
            var misses = Misses.Of(half);
            Assert.InRange(misses.Below, peak < 10 ? 0 : 0.01, 0.045);
            Assert.InRange(misses.Above, 0.01, 0.045);
        }

        Assert.Equal(1, Misses.Of(hidden.Where(cell => !IsUnwatched(cell.Vertex))).TotalRatio, 0.04);
    }

    [Fact]
    public void TheTotalOverUnwatchedVerticesIsKept()
    {
        var graph = FieldGraph.Lattice(7, 7);
        var data = Dataset.From(graph, SimulatedTraffic.Hide(SimulatedCounts.Hourly(graph, peak: 1000, days: 4, seed: 2)));

        // One fold's total rests on the luck of a few levels, so each vertex is hidden in turn.
        var scores = data.WithTimeline(Clock)
            .Evaluate(new EvaluationPlan(HoldOutKind.Sensors), new() { Family = Family.LogNormal });

        Assert.Equal(1, Misses.Of(scores.Hidden).TotalRatio, 0.05);
    }

    [Fact]
    public void AReadingIsExactlyItsOwnEstimateAndAFeedAgrees()
    {
        var known = OfCounts.Value.Given(Counts);
        var feed = OfCounts.Value.Follow(Clock).Add(Counts.Readings);
        int last = known.RowCount - 1;

        foreach (var (vertex, value) in Counts.Readings.Vertices(last).ToArray().Zip(Counts.Readings.Values(last).ToArray()))
        {
            Assert.Equal((value, value), (known.Predict(last, vertex).Lower, known.Predict(last, vertex).Upper));
            Assert.Equal(known.Predict(last, vertex), feed.Latest()[vertex]);
        }

        foreach (var (fed, whole) in feed.Forecast(steps: 3).Predictions(2).Zip(known.Predictions(last + 3)))
        {
            Close.To(whole.Mean, fed.Mean, 1e-5);
            Close.To(whole.Upper, fed.Upper, 1e-5);
        }
    }

    [Fact]
    public void ExposuresScaleTheEstimatesOfOneRate()
    {
        static double Exposure(int row, int vertex) => 1 + (((7 * row) + vertex) % 4);
        double[][] truth = SimulatedCounts.Hourly(Small, peak: 200, days: 10, seed: 1, Exposure);
        var exposures = Readings.From(truth.Select((_, row) => Vector<double>.Build.Dense(12, vertex => Exposure(row, vertex))));
        var data = Visible(Small, truth).WithExposures(exposures);
        var doubled = data.WithExposures(Readings.From(truth.Select((_, row) => Vector<double>.Build.Dense(
            12, vertex => (IsUnwatched(vertex) ? 2 : 1) * Exposure(row, vertex)))));
        var model = data.Fit(new() { Family = Family.Poisson });

        var (once, twice) = (model.Given(data).Predict(30, 2), model.Given(doubled).Predict(30, 2));
        var future = data.Evaluate(new EvaluationPlan(HoldOutKind.Future), new() { Family = Family.Poisson });

        Close.To(2 * once.Mean, twice.Mean);
        Close.To(2 * once.Upper, twice.Upper);
        Assert.InRange(future.Model.Rmse, 0, future.Baselines["last"].Rmse / 2);
        Assert.Contains("Give their exposures", Refusal(() => model.Given(Visible(Small, truth))));
    }

    [Fact]
    public void AWildCountIsFoundOnItsOwnScale()
    {
        double[][] counts = SimulatedCounts.Hourly(Small, peak: 50, days: 8, seed: 1);
        double usual = counts[60][4];
        counts[60][4] = 900;

        var worst = OfCounts.Value.Anomalies(Dataset.From(Small, SimulatedTraffic.Hide(counts)).WithTimeline(Clock))[0];

        Assert.Equal((60, 4, 900), (worst.FirstRow, worst.Vertex, worst.Observed));
        Assert.InRange(worst.Expected, usual / 2, usual * 2);
    }

    [Fact]
    public void AStandInIsNamedAndAFamilyWithoutOneIsRefused()
    {
        var negative = Counts.WithReadings(
            SimulatedTraffic.Hide([.. Enumerable.Repeat(Enumerable.Repeat(-1.0, 12).ToArray(), 30)]));
        var student = Counts.Fit(new() { Family = Family.Student });
        var binomial = new ModelOptions { Family = Family.Binomial, Time = TimeModel.Learned };

        Assert.Contains(OfCounts.Value.Notes, note => note.Contains("boxcox stands in for poisson"));
        Assert.Contains(student.Notes, note => note.Contains("gaussian stands in for student"));
        Assert.Contains("--time independent", Refusal(() => Counts.Fit(binomial)));
        Assert.Contains("at least 0", Refusal(() => negative.Fit(new() { Family = Family.LogNormal })));
        Assert.Contains("at least 0", Refusal(() => OfCounts.Value.Given(negative)));
    }

    [Fact]
    public void ASavedOrCarriedModelKeepsItsFamilyAndItsTails()
    {
        var model = OfCounts.Value;

        var loaded = ModelFile.Read(Save("model.json", Text(model))).ToModel(Small);

        Assert.Equal((model.Family, model.Parameters["lambda"]), (loaded.Family, loaded.Parameters["lambda"]));
        Assert.Equal(Table(model, Counts), Table(loaded, Counts));
        Assert.Equal(Table(model, Counts), Table(model.CarryTo(Small).Model, Counts));
    }

    [Theory]
    [InlineData("version", "1", "which version 1 does not")]
    [InlineData("scale.family", "\"poisson\"", "scale.family")]
    [InlineData("scale.power", "-1", "scale.power")]
    [InlineData("scale.shift", "-1", "scale.shift")]
    [InlineData("nonNegative", "false", "nonNegative")]
    [InlineData("tails.fill.below", "[1]", "tails.fill.below has 1 numbers")]
    [InlineData("tails.forecast.top", "-1e300", "tails.forecast has no range")]
    [InlineData("tails.unwatched.lift", "3", "tails.unwatched.lift")]
    [InlineData("tails.unwatched", "null", "tails.unwatched must be null if")]
    public void DamageToThemIsNamed(string member, string json, string words)
    {
        var saved = JsonNode.Parse(Text(OfCounts.Value))!;
        string[] steps = member.Split('.');
        steps[..^1].Aggregate(saved, (node, step) => node[step]!)[steps[^1]] = JsonNode.Parse(json);

        string path = Save("model.json", saved.ToJsonString());

        Assert.Contains(words, Assert.Throws<GraphFieldsException>(() => ModelFile.Read(path)).Message);
    }

    private static string Refusal(Func<object> act) => Assert.Throws<GraphFieldsException>(act).Message;

    private static bool IsUnwatched(int vertex) => ((7 * vertex) + (vertex / 10)) % 5 == 4;

    /// <summary>A fifth of the vertices is never read, and the others are out for five hours in every 43.</summary>
    private static Dataset<int> Visible(FieldGraph<int> graph, double[][] truth) => Dataset
        .From(graph, SimulatedTraffic.Hide(truth, (row, vertex) => IsUnwatched(vertex) || (row + (17 * vertex)) % 43 < 5))
        .WithTimeline(Clock);

    /// <summary>Every prediction in the data's rows and the next two.</summary>
    private static Prediction[] Table(Model<int> model, Dataset<int> data)
    {
        var known = model.Given(data);
        return [.. Enumerable.Range(0, known.RowCount + 2).SelectMany(row => known.Predictions(row))];
    }

    private static string Text(Model<int> model)
    {
        using var text = new StringWriter();
        ModelFile.Write(text, model);
        return text.ToString();
    }
}
