using GraphFields.IO;

namespace GraphFields.Benchmarks;

/// <summary>
/// Fills the clouds in the land surface temperatures of Heaton et al. (2019), and scores the cells that only the truth has.
/// </summary>
internal static class Satellite
{
    public static void Run(Workspace space)
    {
        string train = space.Data("satellite/train.asc"), hidden = space.Data("satellite/truth.asc");
        var run = new Command([space.Tool, "fill", "--data", train, "--out", space.Scratch("filled.asc")]).Run();

        static double[] Cells(string path) => DataFile.ReadRaster(path).Observed(0);
        double[] read = Cells(train), truth = Cells(hidden);
        double[] means = Cells(space.Scratch("filled.asc")), spreads = Cells(space.Scratch("filled.sd.asc"));
        int[] scored = [.. Enumerable.Range(0, read.Length).Where(at => double.IsNaN(read[at]) && !double.IsNaN(truth[at]))];
        var scores = PredictionScores.From(
            [.. scored.Select(at => truth[at])],
            [.. scored.Select(at => new Prediction(means[at], spreads[at] * spreads[at], 0))]);
        Console.WriteLine("| cells | RMSE | MAE | CRPS | 95% coverage | seconds | peak GiB |\n|---|---|---|---|---|---|---|");
        Console.WriteLine(
            $"| {scores.Count} | {scores.Rmse:F3} | {scores.Mae:F3} | {scores.Crps:F3} | {100 * scores.Coverage95:F1}% "
            + $"| {run.Seconds:F1} | {run.PeakGibibytes:F2} |");
    }
}
