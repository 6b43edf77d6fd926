using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GraphFields.Tests;

public class HoldOutTests
{
    private static readonly FitOptions Car =
        new() { Densities = [DensityFamily.Car], Operator = GraphOperator.Symmetric, EqualVariance = false };

    [Fact]
    public void TheScoresMatchTheirDefinitions()
    {
        var scores = PredictionScores.From([1, 10], [new(0, 3, 1), new(13, 1, 0)]);
        static double Crps(double truth, double mean, double sd) =>
            Integrate.GaussLegendre(x => Math.Pow(Normal.CDF(mean, sd, x), 2), -40, truth, 256)
            + Integrate.GaussLegendre(x => Math.Pow(1 - Normal.CDF(mean, sd, x), 2), truth, 40, 256);
        Close.To(Math.Sqrt(5), scores.Rmse);
        Close.To(2, scores.Mae);
        Close.To((Crps(1, 0, 2) + Crps(10, 13, 1)) / 2, scores.Crps);
        Close.To(-(Normal.PDFLn(0, 2, 1) + Normal.PDFLn(13, 1, 10)) / 2, scores.LogScore);
        Assert.Equal((2, 0.5), (scores.Count, scores.Coverage95));
    }

    [Fact]
    public void TheBaselinesUseTheRowsOtherReadings()
    {
        // On a path with readings 1, 2, 6 and 11 at 0, 1, 3 and 5, the nearest others give 2, 1, 6.5 and 6.
        var field = GraphField.Create(FieldGraph.Path(6), SpectralDensity.Car(0.5));
        var readings = Readings.From(field.Graph, new Dictionary<int, double> { [0] = 1, [1] = 2, [3] = 6, [5] = 11 });
        foreach (var evaluation in (Evaluation[])[field.LeaveOneOut(readings), field.LeaveSensorsOut(readings, folds: 4)])
        {
            Close.To((1 + 1 + 0.5 + 5) / 4, evaluation.Baselines["neighbours"].Mae);
            Close.To((16 + 12 + 4 + 24) / 12.0, evaluation.Baselines["mean"].Mae);
        }
    }

    [Fact]
    public void HidingEachSensorAloneIsLeaveOneOut()
    {
        var field = GraphField.Create(
            FieldGraph.Lattice(4, 4), [new SpectralComponent(SpectralDensity.Sar(0.7))], new Trend(3), 0.5);
        var readings = Readings.From(field.Graph, Simulated.Rows(field, seed: 1, count: 4, share: 0.7));
        PredictionScores closed = field.LeaveOneOut(readings).Model, plain = field.LeaveSensorsOut(readings, folds: 16).Model;
        Assert.Equal(readings.Count, plain.Count);
        Close.To(plain.Crps, closed.Crps);
    }

    [Fact]
    public void AHiddenSensorTakesNoPartInItsOwnFit()
    {
        var graph = FieldGraph.Path(12);
        var values = Simulated.Rows(GraphField.Create(graph, SpectralDensity.Sar(0.8)), seed: 1, count: 1, share: 1)[0];
        Prediction[] refitted = [.. values.Keys.Select(hidden =>
        {
            var rest = values.Where(reading => reading.Key != hidden);
            return graph.Fit(rest, Car).Field.Given(rest).Predict(hidden);
        })];
        Close.To(PredictionScores.From([.. values.Values], refitted).LogScore,
            graph.LeaveSensorsOut(Readings.From(graph, values), Car, folds: 12).Model.LogScore);
    }

    [Fact]
    public void OneSensorOrAPosteriorCannotBeEvaluated()
    {
        var field = GraphField.Create(FieldGraph.Path(3), SpectralDensity.Car(0.5));
        Readings one = Readings.From(field.Graph, [[new(0, 1)]]), two = Readings.From(field.Graph, [[new(0, 1), new(1, 2)]]);
        Assert.Contains("at least two", Assert.Throws<GraphFieldsException>(() => field.LeaveOneOut(one)).Message);
        Assert.Throws<ArgumentException>(() => field.Given(two).LeaveOneOut(two));
    }
}
