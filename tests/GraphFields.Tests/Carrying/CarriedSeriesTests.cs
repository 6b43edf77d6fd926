using GraphFields.Tests.IO;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace GraphFields.Tests.Carrying;

/// <summary>Temporal models of the ring road, when it gains or loses a road.</summary>
public sealed class CarriedSeriesTests : CarryFixture
{
    private const int Next = RingRoad.FittedRows + 48;

    private static readonly string[] Links =
        [.. Enumerable.Range(0, RingRoad.Count).Select(i => $"r{i},r{(i + 1) % RingRoad.Count},{1 + (i % 3)}\n")];

    public static TheoryData<TimeModel, bool> Kinds => TemporalModelFileTests.Kinds;

    private FieldGraph<string> WithNewRoad => Graph("from,to,weight\nnew,r4,2\nnew,r5,2\n" + string.Concat(Links), "new.csv");

    private FieldGraph<string> WithoutR4 =>
        Graph("from,to,weight\n" + string.Concat(Links.Reverse().Where(link => !link.Contains("r4", StringComparison.Ordinal))));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void SensorsKeepTheirResultsAndANewRoadIsEstimated(TimeModel time, bool hasUnwatched)
    {
        var model = RingRoad.Fitted(time, hasUnwatched).Inner;

        var carried = Carry(model, WithNewRoad);

        var (before, after) = (Given(model, hasUnwatched), Given(carried.Model, hasUnwatched));
        foreach (int row in Enumerable.Range(Next - 30, 35))
        {
            foreach (string sensor in (string[])["r0", "r4", "r5", "r10"])
            {
                Close.To(before.Predict(row, sensor).Mean, after.Predict(row, sensor).Mean, 1e-7);
                Close.To(before.Predict(row, sensor).Upper, after.Predict(row, sensor).Upper, 1e-7);
            }

            // A road between these two would have a speed like theirs.
            var road = after.Predict(row, "new");
            Assert.InRange((after.Predict(row, "r4").Mean + after.Predict(row, "r5").Mean) / 2, road.Lower, road.Upper);
            Assert.InRange(road.StandardDeviation, 0.5, 10);
        }

        AssertWarning(hasUnwatched ? null : "simulated", carried.Warnings);
        AssertDrawsAgreeWithSums(after, [(Next - 1, "new"), (Next, "new"), (Next, "r4")]);
        Assert.Equal(after.Predictions(Next), Given(Saved(carried.Model).ToModel(WithNewRoad), hasUnwatched).Predictions(Next));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ASensorThatIsGoneActsAsOneThatIsNeverRead(TimeModel time, bool hasUnwatched)
    {
        var model = RingRoad.Fitted(time, hasUnwatched).Inner;

        var carried = Carry(model, WithoutR4);

        // The old model without that sensor's readings marginalises it exactly. Carrying only approximates that.
        var (exact, after) = (Given(model, hasUnwatched, without: "r4"), Given(carried.Model, hasUnwatched, without: "r4"));
        foreach (int row in Enumerable.Range(Next - 30, 35))
        {
            foreach (string sensor in (string[])["r0", "r1", "r3", "r5", "r6", "r10"])
            {
                var (expected, actual) = (exact.Predict(row, sensor), after.Predict(row, sensor));
                Assert.Equal(expected.Mean, actual.Mean, 0.25 * expected.StandardDeviation);
                Assert.Equal(expected.StandardDeviation, actual.StandardDeviation, 0.1 * expected.StandardDeviation);
            }
        }

        Assert.Contains(carried.Notes, note => note.StartsWith("Sensors that are gone: 1", StringComparison.Ordinal));
        AssertDrawsAgreeWithSums(after, [(Next, "r2"), (Next, "r3"), (Next + 1, "r5")]);
        Assert.Equal(
            after.Predictions(Next), Given(Saved(carried.Model).ToModel(WithoutR4), hasUnwatched, "r4").Predictions(Next));
    }

    [Fact]
    public void TheInnovationsAreMarginalisedExactly()
    {
        var root = ((TemporalModel<string>)RingRoad.Fitted(TimeModel.Learned, false).Inner).Fit.Model.Dynamics.Root;
        var memoryless = new Autoregression(new(Array.ConvertAll(root.Rows, LaggedTerm[] (_) => [])), root);
        bool[] isGone = [.. Enumerable.Range(0, root.Size).Select(sensor => sensor < 3)];
        static Matrix<double> Covariance(LaggedMatrix root, int first)
        {
            var r = Matrix<double>.Build.Dense(root.Size - first, root.Size - first, (i, j) =>
                root.Rows[first + i].Where(term => term.Source == first + j).Sum(term => term.Value));
            return r.TransposeThisAndMultiply(r).Inverse();
        }

        var rest = SensorRemoval.Without(memoryless, isGone, new Series(root.Size, 1), new(1, default));

        Close.To(Covariance(root, 0).SubMatrix(3, 8, 3, 8), Covariance(rest.Root, 3));
    }

    [Fact]
    public void AnUnchangedGraphInAnotherOrderGivesTheSameNumbers()
    {
        var model = RingRoad.Fitted(TimeModel.Learned, hasUnwatched: true).Inner;

        var carried = Carry(model, RingRoad.Graph(stride: 4));

        var (before, after) = (Given(model, true), Given(carried.Model, true));
        Assert.False(carried.HasChanged);
        Assert.All(model.Graph.Vertices, id => Close.To(before.Predict(Next, id).Upper, after.Predict(Next, id).Upper, 1e-7));
    }

    [Fact]
    public void AGraphWithoutItsSensorsIsRefused() =>
        AssertRefused(RingRoad.Fitted(TimeModel.Learned, false).Inner, Graph("from,to\na,b\n"), "none of its sensors");

    [Fact]
    public void TheToolForecastsAsTheLibraryDoes()
    {
        var graph = WithNewRoad;
        var carried = Carry(RingRoad.Fitted(TimeModel.Learned, false).Inner, graph).Model;
        Save("speeds.csv", "time,r4,r5\n2024-03-04 00:00,50,56\n2024-03-04 01:00,51,57\n2024-03-04 02:00,52,58\n");
        var rows = Enumerable.Range(0, 3).Select(row => new Dictionary<string, double> { ["r4"] = 50 + row, ["r5"] = 56 + row });
        var expected = carried.Given(Dataset.From(graph, Readings.From(graph, rows)).WithTimeline(RingRoad.Clock));

        var forecast = Json("forecast --graph @new.csv --data @speeds.csv --model @model.json --carry --steps 1");

        Assert.Equal(expected.Means(3), forecast.GetProperty("estimates").EnumerateArray().Select(row => At(row, "mean")));
    }

    private static Posterior<string> Given(Model<string> model, bool hasUnwatched, string? without = null)
    {
        var ring = RingRoad.Graph();
        var all = RingRoad.Rows(ring, hasUnwatched, ..);
        var rows = Enumerable.Range(0, all.RowCount).Select(row => all.Vertices(row).ToArray()
            .Zip(all.Values(row).ToArray(), (vertex, value) => KeyValuePair.Create(ring.Vertices[vertex], value))
            .Where(reading => reading.Key != without));
        return model.Given(Dataset.From(model.Graph, Readings.From(model.Graph, rows)).WithTimeline(RingRoad.Clock));
    }

    // The standard deviation of 2,000 draws has a relative error of 1.6%.
    private static void AssertDrawsAgreeWithSums(Posterior<string> known, (int, string)[] cells)
    {
        double deviation = known.Sum(cells).StandardDeviation;
        Assert.Equal(deviation, known.Draws(cells, 2000, seed: 1).RowSums().StandardDeviation(), 0.06 * deviation);
    }
}
