using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Modelling;

/// <summary>The tails' scores, and the baselines against refits by textbook formulas.</summary>
public class BaselineTests
{
    private const int Count = 24;

    private static readonly FieldGraph<int> Graph = FieldGraph.Path(Count);
    private static readonly int[] All = [.. Enumerable.Range(0, Count)];

    [Fact]
    public void EachTailIsScoredByThePredictionsOwnBound()
    {
        var floored = new Prediction(1, 1, 0) { IsNonNegative = true };
        double upper = 1 + Prediction.Quantile975;

        var scores = PredictionScores.From([-0.5, 0, 4, 5], [floored, floored, floored, floored]);

        Assert.Equal((0.25, 0.25, 0.5), (scores.ShareBelow, scores.Coverage95, scores.ShareAbove));
        Assert.Equal(upper + (40 * (0.5 + (4 - upper) + (5 - upper)) / 4), scores.IntervalScore, 1e-12);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void BaselinesAgreeWithRefits(bool hasExposures, bool hidesEach)
    {
        double Size(int vertex) => hasExposures ? 1 + (vertex * 7 % 5) : 1;
        Readings Table(Func<int, double> at) => Readings.From(CreateVector.Dense(Count, at));

        // Leave-one-out fills a gap with the mean of all the covariate's values, the hidden reading's among them.
        double WidthAt(int vertex) => !hidesEach && vertex % 5 == 0 ? double.NaN : 1e6 * Math.Sin(vertex);
        var data = Dataset.From(Graph, Table(Value))
            .WithCovariates(Covariates.None.With("width", Graph, WidthAt).WithCategory("kind", Graph, Kind));
        data = hasExposures ? data.WithExposures(Table(Size)) : data;
        int[] hidden = hidesEach ? All : [3, 10, 17];
        int[] Visible(int vertex) => [.. All.Except(hidesEach ? [vertex] : hidden)];
        double Rate(IEnumerable<int> some) => some.Sum(Value) / some.Sum(Size);
        double Regression(int at)
        {
            int[] visible = Visible(at), known = Array.FindAll(visible, vertex => !double.IsNaN(WidthAt(vertex)));
            double mean = known.Sum(vertex => Size(vertex) * WidthAt(vertex)) / known.Sum(Size);
            Vector<double> Row(int vertex) => CreateVector.Dense<double>(
            [
                1, double.IsNaN(WidthAt(vertex)) ? mean : WidthAt(vertex),
                Kind(vertex) == "b" ? 1 : 0, Kind(vertex) == "c" ? 1 : 0,
            ]);
            var design = CreateMatrix.DenseOfRowVectors(visible.Select(vertex => Math.Sqrt(Size(vertex)) * Row(vertex)));
            var response = CreateVector.DenseOfEnumerable(visible.Select(vertex => Value(vertex) / Math.Sqrt(Size(vertex))));
            return Row(at) * design.QR().Solve(response);
        }

        Dictionary<string, Func<int, double>> rates = new()
        {
            ["mean"] = at => Rate(Visible(at)),
            ["neighbours"] = at => Rate(Visible(at).Where(vertex => Math.Abs(vertex - at) == 1)),
            ["class"] = at => Rate(Visible(at).Where(vertex => Kind(vertex) == Kind(at))),
            ["regression"] = Regression,
        };

        var model = data.WithCovariates(Covariates.None).Fit();
        var masks = hidesEach
            ? MaskDesign.For(data, new(), new(), default)
            : MaskDesign.Own(data, [(_, at) => hidden.Contains(at)], new());
        var evaluation = Evaluator.Run(masks, _ => model, default);

        Assert.Equal(rates.Keys, evaluation.Baselines.Keys);
        Assert.All(rates, rate => Assert.Equal(
            hidden.Average(at => Math.Abs(Value(at) - (Size(at) * rate.Value(at)))), evaluation.Baselines[rate.Key].Mae, 1e-8));
    }

    [Fact]
    public void ALevelThatNoOtherReadingHasGetsTheMean()
    {
        var covariates = Covariates.None.WithCategory(
            "kind", Graph, vertex => vertex == 0 ? "rare" : vertex == 7 ? null : Kind(vertex));
        RateTotal[] totals = [.. All.Select(vertex => new RateTotal(Value(vertex), 1, 1))];
        double others = All.Skip(1).Average(Value);

        Assert.Equal(others, new PlainRegression(covariates, totals, default).At(0, totals[0]), 1e-10);
        Assert.Equal(others, new PlainRegression(covariates, [default, .. totals[1..]], default).At(0, default), 1e-10);
    }

    [Fact]
    public void EqualCountsOfTwoSizesAreBothScored()
    {
        Readings Twice(Func<int, int, double> at) =>
            Readings.From(Graph, All.SelectMany(
                _ => (int[])[0, 1], (vertex, repeat) => KeyValuePair.Create(vertex, at(vertex, repeat))));
        var data = Dataset.From(Graph, Twice((vertex, _) => Value(vertex))).WithExposures(Twice((_, repeat) => 1 + repeat));

        var hidden = data.Evaluate([(_, vertex) => vertex == 5]).Hidden;

        Assert.Equal(2, hidden.Count);
        Assert.Equal(2 * hidden[0].Prediction.Mean, hidden[1].Prediction.Mean, 1e-6);
    }

    private static string Kind(int vertex) => $"{"abc"[vertex % 3]}";

    private static double Value(int vertex) => 10 + (4 * (vertex % 3)) + (vertex * vertex % 7);
}
