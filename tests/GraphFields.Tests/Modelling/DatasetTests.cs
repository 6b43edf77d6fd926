using GraphFields.IO;
using GraphFields.Tests.IO;
using QuikGraph;

namespace GraphFields.Tests.Modelling;

/// <summary>Readings and covariates on other graphs, the choice of an estimator, feeds, and evaluation by masks.</summary>
public class DatasetTests : ScratchFolder
{
    private static readonly FieldGraph<string> Ring = RingOf(Enumerable.Range(0, 24));
    private static readonly FieldGraph<string> Shuffled = RingOf(Enumerable.Range(0, 24).Select(i => ((7 * i) + 3) % 24));
    private static readonly FitOptions Car = new() { Densities = [DensityFamily.Car], Operator = GraphOperator.Symmetric };

    private static readonly Readings Speeds = Readings.From(
        Ring,
        Enumerable.Range(0, 12)
            .ToDictionary(i => $"v{2 * i}", i => 40 + (15 * Math.Sin(i / 2.0)) + (i % 3) + Limit($"v{2 * i}")));

    [Fact]
    public void ReadingsAndCovariatesAreMatchedByVertex()
    {
        var options = Car with { Covariates = Covariates.None.With("limit", Ring, Limit) };
        var field = Ring.Fit(Speeds, options).Field;
        var moved = GraphField.Create(Shuffled, field.Components, field.Trend, field.NoiseVariance);
        var data = Dataset.From(Shuffled, Speeds).WithCovariates(options.Covariates);

        Assert.NotEqual(Ring.Vertices, Shuffled.Vertices);
        Assert.All(Ring.Vertices, vertex =>
        {
            double mean = field.Given(Speeds).Mean(vertex);
            Close.To(mean, moved.Given(Speeds.Row(0)).Mean(vertex));
            Close.To(mean, Model.From(field).Given(data).Predict(vertex).Mean);
        });
        Close.To(field.Given(Speeds).Mean("v5"), Shuffled.Fit(Speeds, options).Field.Given(Speeds).Mean("v5"), 1e-5);
        Close.To(field.LeaveOneOut(Speeds).Model.Rmse, moved.LeaveOneOut(Speeds).Model.Rmse);
        Close.To(Ring.Periodogram(Speeds).Moment(1).Value, Shuffled.Periodogram(Speeds).Moment(1).Value);
    }

    [Fact]
    public void AFilesReadingsAndCovariatesAreMatchedToo()
    {
        string table = "node,speed,limit\n" + string.Concat(Enumerable.Range(0, 24).Select(i => $"v{i},{i * i % 11},{i % 5}\n"));
        var file = DataFile.Read(Save("d.csv", table), Ring, new() { ValueColumn = "speed", Covariates = ["limit"] });

        var data = Dataset.From(Shuffled, file.Readings).WithCovariates(file.Covariates);

        Assert.Equal(7 * 7 % 11, data.Readings.Values(0)[Shuffled.IndexOf("v7")]);
        Assert.Equal(7 % 5, data.Covariates.Values("limit")[Shuffled.IndexOf("v7")]);
    }

    [Fact]
    public void ARenamedGraphTakesThePositionsAndAnotherIsRefused()
    {
        var renamed = RingOf(Enumerable.Range(0, 24), prefix: "w");

        Assert.Equal(Speeds.Values(0), Dataset.From(renamed, Speeds).Readings.Values(0));
        Assert.Contains(
            "lacks \"v0\"", Assert.Throws<ArgumentException>(() => Dataset.From(FieldGraph.Path(24), Speeds)).Message);
    }

    [Fact]
    public void ADatasetsCovariatesReplaceAModels()
    {
        var data = Dataset.From(Ring, Speeds).WithCovariates(Covariates.None.With("limit", Ring, Limit));
        var model = data.Fit(new() { Field = Car });

        var raised = data.WithCovariates(
            Covariates.None.With("limit", Ring, vertex => vertex == "v5" ? Limit(vertex) + 10 : double.NaN));

        Close.To(
            10 * model.Coefficients["limit"].Value,
            model.Given(raised).Predict("v5").Mean - model.Given(data).Predict("v5").Mean);
    }

    [Fact]
    public void ThePlanFollowsTheDataAndTheOptions()
    {
        var (series, raster) = (PosteriorCase.Series(sensors: 9), PosteriorCase.Named("raster").Known.Data);

        Assert.Equal(
            [Estimator.Dynamics, Estimator.Likelihood, Estimator.Holes, Estimator.Likelihood, Estimator.Likelihood],
            new[]
            {
                series.Plan(), series.Plan(new() { Time = TimeModel.Independent }),
                raster.Plan(), raster.Plan(new() { Field = Car }),
                Dataset.From(Ring, Speeds).Plan(),
            }.Select(plan => plan.Estimator));
    }

    [Fact]
    public void ThePlanNamesTheLikelihoodAndEngineThatTheFitUses()
    {
        var (data, options) = (Dataset.From(Ring, Speeds), new ModelOptions { Field = Car });

        var (plan, fit) = (data.Plan(options), ((IndependentModel<string>)data.Fit(options)).LikelihoodFit!);

        Assert.Equal((fit.Model.Likelihood, fit.Field.Engine), (plan.Likelihood, plan.Engine));
        Assert.Contains("search: " + plan.Search, plan.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void CovariatesDoNotDropTheDynamicsSilently()
    {
        var data = PosteriorCase.Series(sensors: 12);
        var options = Car with { Covariates = Covariates.None.With("x", data.Graph, vertex => vertex % 4) };

        var field = data.Graph.FitInTime(data.Readings, data.Timeline!, new() { Field = options });

        Assert.Equal(TimeModel.Independent, field.Model);
        Assert.Contains(
            field.Warnings, warning => warning.StartsWith("A temporal model takes no covariates", StringComparison.Ordinal));
    }

    [Fact]
    public void SavingKeepsTheFloorOfIndependentRows()
    {
        var counts = Readings.From(Ring, Enumerable.Range(0, 12).ToDictionary(i => $"v{2 * i}", i => i * i % 7 * 3.0));
        var field = Ring.FitInTime(counts, Timeline.Numbered(), new() { Field = Car });
        using (var writer = File.CreateText(PathOf("m.json")))
            ModelFile.Write(writer, field);

        var loaded = ModelFile.Read(PathOf("m.json")).ToTemporalField(Ring).Fill(counts, Timeline.Numbered());

        Assert.Equal(field.Fill(counts, Timeline.Numbered()).Predictions(0), loaded.Predictions(0));
        Assert.Equal(0, loaded.Predictions(0).Min(prediction => prediction.Lower));
    }

    [Theory]
    [InlineData(60, 60)]
    [InlineData(55, 55)]
    [InlineData(55, 58)]
    [InlineData(48, 53)]
    public void AFeedForecastsAsThePosteriorDoes(int fitted, int given)
    {
        var all = PosteriorCase.Series(sensors: 9);
        Dataset<int> First(int rows) => all.WithReadings(all.Readings.Select([.. Enumerable.Range(0, rows)]));
        var model = First(fitted).Fit(new() { Time = TimeModel.Stationary });
        var (known, start) = (model.Given(First(given)), model.Follow(all.Timeline!));

        var atOnce = start.Add(First(given).Readings);
        var rowByRow = Enumerable.Range(0, given).Aggregate(start, (feed, row) => feed.Add(all.Readings.Row(row)));

        Assert.NotNull(model.Period);
        Assert.All([atOnce.Forecast(14), rowByRow.Forecast(14)], forecast =>
            Assert.All([0, 1, 13], step => Assert.Equal(known.Predictions(given + step), forecast.Predictions(step))));
    }

    [Fact]
    public void AStepsForecastDoesNotDependOnTheOrderOfAsking()
    {
        var known = PosteriorCase.Named("unwatched vertices").Known;
        var (nearFirst, farFirst) = (known.Model.Given(known.Data), known.Model.Given(known.Data));
        farFirst.Predict(known.RowCount + 30, 0);

        Assert.All(
            Enumerable.Range(known.RowCount, 20), row => Assert.Equal(farFirst.Predictions(row), nearFirst.Predictions(row)));
    }

    [Fact]
    public void ACallersMaskIsScoredAsAFitWithoutItsCellsIs()
    {
        var data = PosteriorCase.Series(sensors: 12);
        static bool IsHidden(int row, int vertex) => vertex == 7 && row is >= 30 and < 40;
        var visible = data.WithReadings(data.Readings.Without(IsHidden));

        var byMask = data.Evaluate([IsHidden]);
        var byHand = visible.Fit().Given(visible).Score(data.Readings);

        Assert.Equal(byHand.Hidden, byMask.Hidden);
        Assert.Equal(
            Enumerable.Range(30, 10).Select(row => (row, 7)), byMask.Hidden.Select(reading => (reading.Row, reading.Vertex)));
        double Read(int row, int vertex) => data.Readings.Values(row)[data.Readings.Vertices(row).IndexOf(vertex)];
        double lastError = Enumerable.Range(30, 10).Average(row => Math.Abs(Read(row, 7) - Read(29, 7)));
        Close.To(lastError, byMask.Baselines["last"].Mae);
    }

    [Fact]
    public void TheNearestBaselineGoesByLength()
    {
        TaggedEdge<string, double>[] roads = [new("a", "b", 900), new("b", "c", 100), new("c", "d", 100)];
        var graph = FieldGraph.FromColumns(
            roads.ToAdjacencyGraph<string, TaggedEdge<string, double>>(),
            new Dictionary<string, Func<TaggedEdge<string, double>, double>> { ["length_m"] = road => road.Tag });
        var known = Model.From(GraphField.Create(graph, SpectralDensity.Car(0.5)))
            .Given(Dataset.From(graph, new Dictionary<string, double> { ["a"] = 10, ["d"] = 50 }));

        var scores = known.Score(Readings.From(graph, new Dictionary<string, double> { ["b"] = 47 }));

        Assert.Equal((3, 37), (scores.Baselines["nearest"].Mae, scores.Baselines["neighbours"].Mae));
    }

    [Fact]
    public void ResultsPrintTheirContents()
    {
        var data = Dataset.From(Ring, Speeds);
        var model = (IndependentModel<string>)data.Fit(new() { Field = Car });

        Assert.Equal("12 readings in 1 row, on 24 vertices", data.ToString());
        Assert.StartsWith("car, symmetric operator", model.Given(data).ToString());
        Assert.Matches(@"car\(theta = .*; given readings at 12 vertices", model.Field.Given(Speeds).ToString());
        Assert.Matches("^12 readings predicted.*\nmodel: 12 predictions: RMSE .*\nmean: RMSE ", model.Evaluate(data).ToString());
    }

    [Fact]
    public void VariancesCanBeCancelled()
    {
        var field = GraphField.Create(FieldGraph.Lattice(30, 30), SpectralDensity.Car(0.9));
        var stopped = new CancellationToken(canceled: true);

        Assert.ThrowsAny<OperationCanceledException>(() => field.Variance(0, stopped));
        Assert.ThrowsAny<OperationCanceledException>(() => field.Predict(0, stopped));
    }

    private static double Limit(string vertex) => 10 * (int.Parse(vertex[1..], provider: null) % 3);

    private static FieldGraph<string> RingOf(IEnumerable<int> order, string prefix = "v") => FieldGraph.From(
        order.Select(i => new Edge<string>($"{prefix}{i}", $"{prefix}{(i + 1) % 24}")).ToAdjacencyGraph<string, Edge<string>>());
}
