using MathNet.Numerics.Distributions;

namespace GraphFields.Tests.Modelling.Screening;

/// <summary>What fits, posteriors, evaluations and feeds do about wild readings, on simulated data.</summary>
public class ScreenedModelTests
{
    private static readonly Dataset<int> Week = Spoiled.Week(seed: 1), Snapshot = SmoothSpeeds(), Wild =
        Snapshot.With(0, 20, 250);
    private static readonly Lazy<Model<int>> OfWeek = new(() => Week.Fit(new() { Time = TimeModel.Stationary }));

    [Fact]
    public void AWildReadingIsAGapToTheFitAndThePosterior()
    {
        var gap = Snapshot.With(0, 20, double.NaN);

        var model = Wild.Fit();
        var known = model.Given(Wild);

        Assert.Equal(gap.Fit().Given(gap).Means(0), known.Means(0));
        Assert.Equal(new(0, 20, 250, WildCause.Extreme), Assert.Single(known.Screened.SetAside));
        Assert.Contains("250 at node \"20\"", model.Warnings[0]);
        Assert.Equal(model.Warnings[0], known.Warnings()[0]);
        Assert.True(model.PlugIn().SetsOutliersAside);
        Assert.True(model.CarryTo(FieldGraph.Lattice(8, 8)).Model.SetsOutliersAside);
        Assert.True(OfWeek.Value.PlugIn().SetsOutliersAside);
    }

    [Fact]
    public void AnyWordOnTheModelKeepsThemButNamesThem()
    {
        var sloped = Wild.WithCovariates(Covariates.None.With("x", Wild.Graph, vertex => vertex % 8));
        ScreenedData<int>[] kept =
        [
            Wild.Screen(new() { Family = Family.Gaussian }), Wild.Screen(new() { Operator = GraphOperator.Laplacian }),
            Wild.Screen(new() { Outliers = OutlierHandling.Keep }), sloped.Screen(),
        ];

        Assert.All(kept, screened =>
        {
            Assert.Equal((64, 1, 0), (screened.Kept.Readings.Count, screened.WildReadings.Count, screened.SetAside.Count));
            Assert.Contains("--outliers set-aside", Assert.Single(screened.Warnings));
        });
        Assert.Single(sloped.Screen(new() { Outliers = OutlierHandling.SetAside }).SetAside);
    }

    [Fact]
    public void TheReleasedVerbsLookAtNothing()
    {
        var data = Week.With(9, 9, 64375);

        var field = data.Graph.FitInTime(data.Readings, data.Timeline!, new() { Model = TimeModel.Stationary });

        Assert.Equal(64375, field.Fill(data.Readings, data.Timeline!).Predictions(9)[9].Mean, 1e-6);
        Assert.DoesNotContain(field.Warnings, warning => warning.Contains("wild", StringComparison.Ordinal));
        Assert.Null(field.Inner.ReadingScreen);
    }

    [Theory]
    [InlineData(HoldOutKind.LeaveOneOut)]
    [InlineData(HoldOutKind.Sensors)]
    public void AnEvaluationNeitherFitsNorScoresThem(HoldOutKind kind)
    {
        var plan = new EvaluationPlan(kind) { Folds = 2 };

        var scores = Wild.Evaluate(plan);

        Assert.Equal(63, scores.Hidden.Count);
        Assert.InRange(scores.Model.Rmse, 0, 1.1 * Snapshot.Evaluate(plan).Model.Rmse);
        Assert.Single(scores.Warnings, warning => warning.Contains("wild", StringComparison.Ordinal));
        Assert.EndsWith("1 wild reading left out of the scores", scores.Description);
    }

    [Fact]
    public void AHiddenValueHasNoSayInWhatAFitSetsAside()
    {
        // With its neighbour in sight the reading of 250 is borne out, and without it it is not.
        Func<int, int, bool>[] masks = [(_, vertex) => vertex is 21 or 28];
        double Predicted(double hidden) => Wild.With(0, 21, hidden).Evaluate(masks).Hidden[^1].Prediction.Mean;

        Assert.Empty(Wild.With(0, 21, 240).Screen().WildReadings);
        Assert.Equal(Predicted(50), Predicted(240));
    }

    [Fact]
    public void AnomaliesStillListThem()
    {
        var data = Wild.With(0, 50, -1);

        var found = data.Fit().Anomalies(data);

        Assert.Equal([(20, 250), (50, -1)], found.Select(anomaly => (anomaly.Vertex, anomaly.Observed)));
        Assert.InRange(found[0].Expected, 35, 65);
    }

    [Fact]
    public void NewReadingsInOtherUnitsAreDoubtedAndKept()
    {
        var next = Spoiled.Week(seed: 2);
        var rushHour = next.Changed((row, _, speed) => row is 16 or 17 ? speed : double.NaN);

        Assert.Empty(OfWeek.Value.Screen(next).Warnings);
        Assert.Empty(OfWeek.Value.Screen(rushHour).Warnings);
        Assert.All((double[])[1.609, 0.447, 0.1, -1], factor =>
        {
            var screened = OfWeek.Value.Screen(next.Changed((_, _, speed) => factor * speed));
            Assert.Contains("implausible", Assert.Single(screened.Warnings));
            Assert.Empty(screened.SetAside);
        });
    }

    [Fact]
    public void ALiveFeedSetsAsideEvenItsOnlyReading()
    {
        var feed = OfWeek.Value.Follow(Week.Timeline!).Add(Week.Readings.Row(0));

        var (wild, gap) = (feed.Add([new(3, 64375)]), feed.Add([]));

        Assert.Equal(
            gap.Forecast(2).Predictions(1).Select(next => next.Mean), wild.Forecast(2).Predictions(1).Select(next => next.Mean));
        Assert.Equal(64375, Assert.Single(wild.LastAdded!.SetAside).Value);
        Assert.Empty(feed.Add([new(3, 2)]).LastAdded!.WildReadings);
    }

    private static Dataset<int> SmoothSpeeds()
    {
        var random = new Random(1);
        return Spoiled.Drawn(FieldGraph.Lattice(8, 8), 1, (_, vertex) => Normal.Sample(random, 40 + (vertex / 3.0), 3));
    }
}
