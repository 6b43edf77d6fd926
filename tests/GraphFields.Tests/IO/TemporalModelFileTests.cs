using GraphFields.IO;

namespace GraphFields.Tests.IO;

public class TemporalModelFileTests : ScratchFolder
{
    public static TheoryData<TimeModel, bool> Kinds => new()
    {
        { TimeModel.Stationary, false }, { TimeModel.Stationary, true },
        { TimeModel.Learned, false }, { TimeModel.Learned, true },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ALoadedModelGivesTheSameBits(TimeModel model, bool hasUnwatched)
    {
        var field = RingRoad.Fitted(model, hasUnwatched);
        var saved = Saved(field);

        var loaded = saved.ToTemporalField(RingRoad.Graph());

        Assert.Contains("for weekdays and for weekends", field.ToString());
        Assert.Equal(Results(field, hasUnwatched), Results(loaded, hasUnwatched));
        Assert.Equal(RingRoad.Text(field), RingRoad.Text(loaded));
        Assert.Equal((model, field.ToString(), true), (loaded.Model, loaded.ToString(), loaded.Inner.IsNonNegative));
        Assert.Equal(field.Validation, loaded.Validation);
        Assert.Equal(field.Notes, loaded.Notes);
        Assert.Equal(field.Warnings, loaded.Warnings);
        Assert.Equal(field.Parameters, saved.Parameters);
        Assert.Equal(hasUnwatched ? ["weight"] : [], saved.WeightColumns);
        Assert.Empty(saved.CovariateNames);
        Assert.True(saved.IsTemporal);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AReorderedGraphGivesTheSameResultsById(TimeModel model, bool hasUnwatched)
    {
        var field = RingRoad.Fitted(model, hasUnwatched);

        var loaded = Saved(field).ToTemporalField(RingRoad.Graph(stride: 4));

        Assert.NotEqual(field.Graph.Vertices, loaded.Graph.Vertices);
        Assert.Equal(Results(field, hasUnwatched), Results(loaded, hasUnwatched), (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(24)]
    public void NumberedRowsKeepTheirPeriod(int? period)
    {
        var graph = RingRoad.Graph();
        var (readings, timeline) = (RingRoad.Rows(graph, false, ..96), Timeline.Numbered(3));
        var field = graph.FitInTime(readings, timeline, new() { Model = TimeModel.Stationary, Period = period });

        var loaded = Saved(field).ToTemporalField(graph);

        Assert.Equal(period, loaded.Period);
        Assert.Equal(field.Forecast(readings, timeline, 9).Predictions(8), loaded.Forecast(readings, timeline, 9).Predictions(8));
        Assert.Throws<GraphFieldsException>(() => loaded.Fill(readings, RingRoad.Clock));
    }

    [Fact]
    public void IndependentRowsAreSavedAsTheirField()
    {
        var field = GraphField.Create(RingRoad.Graph(), [new SpectralComponent(SpectralDensity.Car(0.5))], new Trend(50), 0.5);
        using var text = new StringWriter();
        ModelFile.Write(text, field);

        var saved = Saved(field.InTime());
        var loaded = saved.ToTemporalField(field.Graph);

        Assert.Equal(text.ToString(), RingRoad.Text(field.InTime()));
        Assert.Equal((false, TimeModel.Independent), (saved.IsTemporal, loaded.Model));
        Assert.Equal(field.Predictions(), loaded.Independent!.Predictions());
    }

    [Fact]
    public void ATemporalModelIsNotAFieldOfOneRow()
    {
        var saved = Saved(RingRoad.Fitted(TimeModel.Learned, true));

        Assert.Contains(
            "a learned model of readings through time",
            Assert.Throws<GraphFieldsException>(() => saved.ToField(RingRoad.Graph())).Message);
    }

    [Theory]
    [InlineData(false, 1, 12, "fitted on 11 nodes, and this graph has 12")]
    [InlineData(true, 2, 11, "their weight differs")]
    public void AnotherGraphIsRefused(bool hasUnwatched, double firstWeight, int count, string difference)
    {
        var saved = Saved(RingRoad.Fitted(TimeModel.Learned, hasUnwatched));
        var other = RingRoad.Graph(1, firstWeight, count);

        Assert.Contains(difference, Assert.Throws<GraphFieldsException>(() => saved.ToTemporalField(other)).Message);
    }

    // Files that users have saved must keep loading, so this text must never change.
    [Fact]
    public void AVersionOneFileForecastsAsOnPaper()
    {
        const string Json = """
            {
              "format": "graphfields-model", "version": 1,
              "graph": { "nodeCount": 2, "edgeCount": 1, "idHash": "40f66fdb43af84fd", "edgeHash": "89954385537f7074",
                "weightSums": [] },
              "time": "learned", "stepTicks": null, "nonNegative": false,
              "parameters": { "lag1": 0.5 }, "validation": { "learned": "NaN" }, "notes": [], "warnings": [],
              "sensors": ["b", "a"],
              "levels": { "means": "AAAAAAAANEAAAAAAAAAkQA==", "medians": "AAAAAAAANEAAAAAAAAAkQA==",
                "deviations": "AAAAAAAAEEAAAAAAAAAAQA==", "scales": "AAAAAAAAAEAAAAAAAADwPw==",
                "steps": "AAAAAAAA8D8AAAAAAADwPw==" },
              "profile": { "period": 2, "width": 0, "weekend": -1, "otherWeekday": 1, "otherKind": 1, "pull": 1,
                "groups": 1, "knots": 2, "sums": "AAAAAAAAAEAAAAAAAAAAwAAAAAAAAADAAAAAAAAAAEA=",
                "weights": "AAAAAAAA8D8AAAAAAADwPwAAAAAAAPA/AAAAAAAA8D8=", "seenDays": "" },
              "coefficients": { "counts": "AgAAAAAAAAA=", "sources": "AAAAAAEAAAA=", "lags": "AQAAAAEAAAA=",
                "values": "AAAAAAAA4D8AAAAAAADQPw==" },
              "root": { "counts": "AQAAAAEAAAA=", "sources": "AAAAAAEAAAA=", "lags": "AAAAAAAAAAA=",
                "values": "AAAAAAAA4D8AAAAAAADwPw==" },
              "fillCalibration": [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
              "forecastCalibration": [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
              "unwatched": null
            }
            """;
        var graph = GraphFile.Read(Save("roads.csv", "from,to\na,b\n")).Graph;
        var field = ModelFile.Read(Save("model.json", Json)).ToTemporalField(graph);

        // The usual values are 8 and 24 in even rows, and 12 and 16 in odd ones, so both departures are 4.
        var next = field.Forecast(
            Readings.From(graph, new Dictionary<string, double> { ["a"] = 12, ["b"] = 32 }), Timeline.Numbered(), 1);

        Close.To(12, next.Predict(0, "a").Mean);
        Close.To(16 + (2 * ((0.5 * 4) + (0.25 * 4))), next.Predict(0, "b").Mean);
        Close.To(Math.Pow(2 / 0.5 * Math.E, 2), next.Predict(0, "b").FieldVariance);
    }

    /// <summary>Every number of a fill, a forecast, a live feed and the anomalies, in the order of the ids.</summary>
    private static List<double> Results(TemporalField<string> field, bool hasUnwatched)
    {
        var (readings, timeline) = (RingRoad.Rows(field.Graph, hasUnwatched, ..), RingRoad.Clock);
        SeriesEstimate<string>[] estimates =
        [
            field.Fill(readings, timeline), field.Forecast(readings, timeline, 30),
            field.Follow(timeline).Add(readings).Forecast(2),
        ];
        var anomalies = field.Anomalies(readings, timeline, threshold: 1);
        Assert.NotEmpty(anomalies);
        return
        [
            .. from estimate in estimates
               from row in Enumerable.Range(0, estimate.RowCount)
               from id in field.Graph.Vertices.Order(StringComparer.Ordinal)
               let prediction = estimate.Predict(row, id)
               from number in (double[])[prediction.Mean, prediction.FieldVariance]
               select number,
            .. anomalies.SelectMany(anomaly => (double[])[anomaly.FirstRow, anomaly.Expected, anomaly.Score]),
        ];
    }

    private ModelFile Saved(TemporalField<string> field) => ModelFile.Read(Save("model.json", RingRoad.Text(field)));
}
