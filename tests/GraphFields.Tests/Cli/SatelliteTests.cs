using GraphFields.IO;

namespace GraphFields.Tests.Cli;

/// <summary>The land surface temperatures of Heaton et al., filled with no flags.</summary>
public class SatelliteTests : ToolFixture
{
    [RealDataFact]
    public void TheCloudsAreFilledAsWellAsTheManualSays()
    {
        Succeed("fill --data ~satellite/train.asc --out @filled.asc");

        double[] read = Cells(RealData.Path("satellite/train.asc")), truth = Cells(RealData.Path("satellite/truth.asc"));
        double[] means = Cells(PathOf("filled.asc")), spreads = Cells(PathOf("filled.sd.asc"));
        int[] clouded = [.. Enumerable.Range(0, read.Length).Where(at => double.IsNaN(read[at]) && !double.IsNaN(truth[at]))];
        var scores = PredictionScores.From(
            [.. clouded.Select(at => truth[at])],
            [.. clouded.Select(at => new Prediction(means[at], spreads[at] * spreads[at], 0))]);
        Assert.Equal(42_740, scores.Count);
        Assert.InRange(scores.Rmse, 0, 1.451 * 1.003);
        Assert.InRange(scores.Coverage95, 0.95, 0.975);
    }

    private static double[] Cells(string path) => DataFile.ReadRaster(path).Observed(0);
}
