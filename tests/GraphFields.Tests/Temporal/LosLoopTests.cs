using GraphFields.IO;

namespace GraphFields.Tests;

/// <summary>The defaults on Los Angeles's loop detectors, within 0.3% of the figures in the manual.</summary>
public class LosLoopTests
{
    private const double Margin = 1.003;

    [RealDataTheory]
    [InlineData("gaps-points.csv", 3.316)]
    [InlineData("gaps-blocks.csv", 3.897)]
    [InlineData("gaps-sensors.csv", 8.638)]
    public void GapsAreFilledWell(string name, double rmse)
    {
        DataFile truth = Read("speeds.csv"), data = Read(name);
        var filled = data.Graph.FitInTime(data.Readings, data.Timeline!).Fill(data.Readings, data.Timeline!);
        var hidden = Enumerable.Range(0, filled.RowCount)
            .SelectMany(row => data.Observed(row).Zip(truth.Observed(row), filled.Predictions(row)))
            .Where(cell => double.IsNaN(cell.First)).ToArray();
        var scores = PredictionScores.From([.. hidden.Select(cell => cell.Second)], [.. hidden.Select(cell => cell.Third)]);
        Assert.InRange(scores.Rmse, 0, rmse * Margin);
        Assert.InRange(scores.Coverage95, 0.93, 0.97);
    }

    [RealDataFact]
    public void ThreeStepsAreForecastWell()
    {
        var data = Read("speeds.csv");
        var scores = data.Graph.Evaluate(data.Readings, data.Timeline!, new(SeriesHoldOut.Future) { Steps = 3 });
        Assert.InRange(scores.Model.Rmse, 0, 4.860 * Margin);
        Assert.InRange(scores.Model.Coverage95, 0.93, 0.97);
        Assert.Equal(5.54, scores.Baselines["last"].Rmse, 0.015);
    }

    [RealDataFact]
    public void IntervalsOnUnwatchedRoadsHaveRoomForJams()
    {
        var data = Read("gaps-sensors.csv").ToDataset();

        var scores = data.Fit().Given(data).Score(Read("speeds.csv").Readings);

        Assert.InRange(scores.Model.Rmse, 0, 8.638 * Margin);
        Assert.InRange(Misses.Of(scores.Hidden).IntervalScore, 0, 43);
    }

    [RealDataFact]
    public void SensorsThatAreHiddenInTurnMissAsOftenOnEachSide()
    {
        var misses = Misses.Of(Read("speeds.csv").ToDataset().Evaluate(new EvaluationPlan(HoldOutKind.Sensors)).Hidden);

        Assert.InRange(misses.Below, 0.015, 0.035);
        Assert.InRange(misses.Above, 0.015, 0.035);
    }

    private static DataFile Read(string name) =>
        DataFile.Read(RealData.Path("los-loop/" + name), GraphFile.Read(RealData.Path("los-loop/edges.csv")),
            new() { IgnoreUnknown = true })
            .InTime(out _)!;
}
