using MathNet.Numerics.LinearAlgebra;
using QuikGraph;
using static GraphFields.Tests.SimulatedTraffic;

namespace GraphFields.Tests;

public class TemporalFitTests
{
    private static readonly FieldGraph<int> Town = Simulated.Streets(side: 7, seed: 1);

    [Theory]
    [InlineData("streets", 24, 42)]
    [InlineData("path", 96, 10)]
    [InlineData("tree", 48, 21)]
    public void TheDefaultsBeatTheBaselinesWithHonestIntervals(string shape, int period, int days)
    {
        var graph = shape == "streets" ? Town : shape == "path" ? FieldGraph.Path(50)
            : FieldGraph.From(
                Enumerable.Range(1, 62).Select(v => new Edge<int>((v - 1) / 2, v)).ToAdjacencyGraph<int, Edge<int>>());
        var random = new Random(1);
        var readings = Hide(Speeds(graph, period, days, seed: 1), (_, _) => random.NextDouble() < 0.05);
        foreach (var holdOut in Enum.GetValues<SeriesHoldOut>())
        {
            var scores = graph.Evaluate(readings, Clock(period), new(holdOut) { Steps = 3, Folds = 3 });
            Assert.All(scores.Baselines, baseline =>
                Assert.True(scores.Model.Rmse < baseline.Value.Rmse, $"{holdOut}: {baseline.Key}"));
            Assert.Equal(0.95, scores.Model.Coverage95, holdOut == SeriesHoldOut.Sensors ? 0.04 : 0.02);
        }
    }

    [Fact]
    public void IntervalsHoldInJamsAndInFreeFlow()
    {
        double[][] truth = Speeds(Town, period: 48, days: 28, seed: 2);
        var random = new Random(2);
        var readings = Hide(truth, (_, _) => random.NextDouble() < 0.25);
        var filled = Town.FitInTime(readings, Clock(48)).Fill(readings, Clock(48));
        var gaps = (from row in Enumerable.Range(0, truth.Length)
                    from pair in filled.Predictions(row).Zip(truth[row])
                    where pair.First.FieldVariance > 0
                    select (Estimate: pair.First, IsCovered: pair.First.Lower <= pair.Second && pair.Second <= pair.First.Upper))
                        .ToArray();
        var (jams, free) =
            (gaps.Where(gap => gap.Estimate.Mean < 40).ToArray(), gaps.Where(gap => gap.Estimate.Mean > 55).ToArray());
        Assert.Equal(0.95, jams.Average(gap => gap.IsCovered ? 1.0 : 0), 0.025);
        Assert.Equal(0.95, free.Average(gap => gap.IsCovered ? 1.0 : 0), 0.025);
        Assert.True(
            jams.Average(gap => gap.Estimate.StandardDeviation) > 1.5 * free.Average(gap => gap.Estimate.StandardDeviation));
        Assert.Equal(0, gaps.Min(gap => gap.Estimate.Lower));
        Assert.All(gaps, gap => Assert.True(gap.Estimate.Mean >= 0));
    }

    [Fact]
    public void GapsInEveryRowDoNotBiasTheDynamics()
    {
        // z_t = (0.5 + 0.3 W) z_t−1 + ε_t on a torus, with SAR innovations. Treating means as readings would inflate all three.
        var torus = FieldGraph.Torus(8, 8);
        var z = Vector<double>.Build.Dense(64);
        double[][] rows = [.. GraphField.Create(torus, SpectralDensity.Sar(0.4)).Samples(seed: 1, count: 1000).Select(shock =>
            (z = shock + (0.5 * z) + Vector<double>.Build.Dense(64, v =>
                0.075 * torus.AdjacentEdges(v).Sum(e => z[e.Source + e.Target - v]))).ToArray())];
        var random = new Random(1);
        var field = torus.FitInTime(Hide(rows, (_, _) => random.NextDouble() < 0.45), Timeline.Numbered());
        Assert.Equal(TimeModel.Stationary, field.Model);
        Assert.Equal(0.5, field.Parameters["lag1"], 0.03);
        Assert.Equal(0.3, field.Parameters["lag1.w"], 0.03);
        Assert.Equal(0.4, field.Parameters["theta"], 0.03);
    }

    [Fact]
    public void ADirectedFlowGetsTheLearnedModelAndWeekendsTheirOwnProfile()
    {
        var field = Town.FitInTime(Hide(Speeds(Town, period: 48, days: 28, seed: 3)), Clock(48));
        Assert.Equal((TimeModel.Learned, 48), (field.Model, field.Period));
        Assert.Equal(5, ((TemporalModel<int>)field.Inner).Fit.Model.Seasonality.Profile!.Shape.Weekend);
        Assert.Equal([TimeModel.Independent, TimeModel.Stationary, TimeModel.Learned], field.Validation.Keys);
    }

    [Fact]
    public void APeriodCanBeGivenForNumberedRows()
    {
        var readings = Hide(Speeds(Town, period: 12, days: 35, seed: 4)[30..]);
        Assert.Null(Town.FitInTime(readings, Timeline.Numbered()).Period);
        Assert.Equal(12, Town.FitInTime(readings, Timeline.Numbered(30), new() { Period = 12 }).Period);
    }

    [Fact]
    public void ReplicatesAreIndependent()
    {
        var draws = GraphField.Create(Town, [new SpectralComponent(SpectralDensity.Sar(0.8))], new Trend(50), 0.5)
            .Samples(1, 150, withNoise: true);
        var options =
            new TemporalOptions { Field = ApproximateLikelihoodTests.Settled(DensityFamily.Sar) with { NoiseVariance = null } };
        var field = Town.FitInTime(Readings.From(draws), Clock(24), options);
        Assert.Equal(TimeModel.Independent, field.Model);
        Assert.Equal(0.8, field.IndependentFit!.Parameters["theta"].Value, 0.05);
        Close.To(field.Independent!.Trend.Intercept,
            field.Forecast(Readings.From(draws), Clock(24), 2).Predict(1, Town.Vertices[0]).Mean);
    }

    [Fact]
    public void AFewWeeklyRowsDoNotGetTheBigModel()
    {
        double[][] mondays = [.. Speeds(Town, period: 24, days: 7 * 26, seed: 5).Where((_, row) => row % (7 * 24) == 17)];
        var field = Town.FitInTime(Hide(mondays), Timeline.From(new DateTime(2024, 1, 1, 17, 0, 0), TimeSpan.FromDays(7)));
        Assert.NotEqual(TimeModel.Learned, field.Model);
        Assert.InRange(field.Order, 0, 2);
    }

    [Fact]
    public void LateSilentAndConstantSensorsAndEmptyDaysAreFilled()
    {
        double[][] truth = Speeds(Town, period: 24, days: 21, seed: 6);
        Array.ForEach(truth, row => row[3] = 60);
        bool IsHidden(int row, int vertex) =>
            (vertex == 0 && row < 400) || vertex == 1 || (vertex == 2 && row != 200) || row / 24 == 9;
        var readings = Hide(truth, IsHidden);
        var filled = Town.FitInTime(readings, Clock(24)).Fill(readings, Clock(24));
        var cells = (from row in Enumerable.Range(0, truth.Length)
                     from vertex in Enumerable.Range(0, Town.VertexCount)
                     select (IsHidden: IsHidden(row, vertex), Truth: truth[row][vertex], Estimate: filled.At(row, vertex)))
                         .ToLookup(cell => cell.IsHidden);
        Assert.All(cells[false], cell => Assert.Equal((cell.Truth, 0), (cell.Estimate.Mean, cell.Estimate.FieldVariance)));
        Assert.All(cells[true], cell => Assert.InRange(cell.Estimate.StandardDeviation, 1e-3, 60));
        Assert.InRange(cells[true].Average(cell =>
            Math.Abs(cell.Truth - cell.Estimate.Mean) <= 1.96 * cell.Estimate.StandardDeviation ? 1.0 : 0), 0.88, 1);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(60)]
    public void ASensorThatDiesEarlyFollowsItsNeighboursAtTimesThatItNeverSaw(int lifetime)
    {
        double[][] truth = Speeds(Town, period: 96, days: 14, seed: 8);
        var readings = Hide(truth, (row, vertex) => vertex % 6 == 0 && row >= lifetime);
        var filled = Town.FitInTime(readings, Clock(96)).Fill(readings, Clock(96));
        var never = Hide(truth, (_, vertex) => vertex % 6 == 0);
        PredictionScores Score(SeriesEstimate<int> estimate)
        {
            var cells = Enumerable.Range(lifetime, truth.Length - lifetime)
                .SelectMany(row => truth[row].Zip(estimate.Predictions(row)).Where((_, v) => v % 6 == 0)).ToArray();
            return PredictionScores.From([.. cells.Select(cell => cell.First)], [.. cells.Select(cell => cell.Second)]);
        }

        Assert.InRange(Score(filled).Coverage95, 0.9, 1);
        Assert.InRange(Score(filled).Rmse, 0, 1.25 * Score(Town.FitInTime(never, Clock(96)).Fill(never, Clock(96))).Rmse);
        Assert.Contains(filled.Warnings, warning => warning.Contains("never read", StringComparison.Ordinal));
    }

    [Fact]
    public void AWeekendThatWasNeverReadIsWarnedOfAndUncertain()
    {
        var readings = Hide(Speeds(Town, period: 24, days: 4, seed: 9));
        var field = Town.FitInTime(readings, Clock(24));
        Assert.Empty(field.Forecast(readings, Clock(24), steps: 24).Warnings);
        var forecast = field.Forecast(readings, Clock(24), steps: 48);
        Assert.Contains("never read", Assert.Single(forecast.Warnings), StringComparison.Ordinal);
        Assert.True(forecast.At(24 + 3, 0).StandardDeviation > 2 * forecast.At(3, 0).StandardDeviation);
    }

    [SeededProperty(MaxTest = 60)]
    public void AnySmallTableGivesFiniteEstimatesOrAClearError(int seed)
    {
        var graph = new RandomGraph(seed, maxSize: 12);
        var (share, offset, size) = (graph.Between(0, 0.9), graph.Random.Next(2) * 1e9, graph.Random.Next(3) * 2.0);
        bool[] isSilent = [.. Enumerable.Range(0, graph.Size).Select(_ => graph.Random.Next(4) == 0)];
        double[][] rows = [.. Enumerable.Range(0, graph.Random.Next(1, 60)).Select(row =>
            Enumerable.Range(0, graph.Size).Select(v => offset + (size * Math.Round(v + Math.Sin(row) + graph.Between(0, 1))))
                .ToArray())];
        var readings = Hide(rows, (_, vertex) => isSilent[vertex] || graph.Random.NextDouble() < share);
        var options = new TemporalOptions { Model = graph.Random.Next(2) == 0 ? TimeModel.Stationary : TimeModel.Learned };
        var clock = Clock(graph.Random.Next(1, 9));
        TemporalField<int> field;
        try
        {
            field = graph.Graph.FitInTime(readings, clock, options);
        }
        catch (GraphFieldsException failure) when (failure.Message.Contains("needs at least", StringComparison.Ordinal))
        {
            Assert.True(rows.Length < 6 || Enumerable.Range(0, graph.Size).All(v => readings.AllVertices.Count(v) < 3));
            return;
        }

        foreach (var estimate in new[] { field.Fill(readings, clock), field.Forecast(readings, clock, 12),
            field.Fill(readings.Row(0), clock) })
        {
            Assert.All(Enumerable.Range(0, estimate.RowCount).SelectMany(estimate.Predictions), cell =>
                Assert.True(Math.Abs(cell.Mean - offset) < 200 && cell.StandardDeviation is >= 0 and < 1000, $"{cell}"));
        }

        Assert.All(field.Anomalies(readings, clock), anomaly => Assert.True(double.IsFinite(anomaly.Score + anomaly.Expected)));
    }

    [Fact]
    public void AnotherStepIsRefused()
    {
        var readings = Hide(Speeds(Town, period: 24, days: 4, seed: 7));
        var failure = Assert.Throws<GraphFieldsException>(() => Town.FitInTime(readings, Clock(24)).Fill(readings, Clock(48)));
        Assert.Contains("60 minutes apart, and these are 30 minutes apart", failure.Message, StringComparison.Ordinal);
    }
}
