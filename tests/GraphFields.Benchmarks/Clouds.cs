using GraphFields.IO;

namespace GraphFields.Benchmarks;

/// <summary>
/// Fills the clouds in the land surface temperatures of Heaton et al., and the same clouds laid over an elevation model.
/// </summary>
internal static class Clouds
{
    public static void Run(Workspace space)
    {
        var (train, terrain) = (space.Data("satellite/train.asc"), DataFile.ReadRaster(space.Data("formats/srtm.asc")));
        var sky = DataFile.ReadRaster(train);
        var (grid, clouds) = (terrain.Raster!, sky.Observed(0));
        bool IsClouded(int cell) =>
            double.IsNaN(clouds[(2 * (cell / grid.Columns) * sky.Raster!.Columns) + (2 * (cell % grid.Columns))]);
        using (var writer = File.CreateText(space.Scratch("terrain.asc")))
            grid.Write(writer, [.. terrain.Observed(0).Select((height, cell) => IsClouded(cell) ? double.NaN : height)]);

        _ = space.Tool;
        Console.WriteLine(
            "| raster | cells | RMSE | MAE | CRPS | 95% coverage | seconds | peak GiB |\n|---|---|---|---|---|---|---|---|");
        Score(space, "temperatures", train, Cells(space.Data("satellite/truth.asc")));
        Score(space, "elevations", space.Scratch("terrain.asc"), terrain.Observed(0));
    }

    private static double[] Cells(string path) => DataFile.ReadRaster(path).Observed(0);

    private static void Score(Workspace space, string name, string path, double[] truth)
    {
        var run = new Command([space.Tool, "fill", "--data", path, "--out", space.Scratch("filled.asc")]).Run();
        double[] read = Cells(path), means = Cells(space.Scratch("filled.asc")), spreads = Cells(space.Scratch("filled.sd.asc"));
        int[] scored = [.. Enumerable.Range(0, read.Length).Where(at => double.IsNaN(read[at]) && !double.IsNaN(truth[at]))];
        var scores = PredictionScores.From(
            [.. scored.Select(at => truth[at])],
            [.. scored.Select(at => new Prediction(means[at], spreads[at] * spreads[at], 0))]);
        Console.WriteLine(
            $"| {name} | {scores.Count} | {scores.Rmse:F3} | {scores.Mae:F3} | {scores.Crps:F3} | {100 * scores.Coverage95:F1}% "
            + $"| {run.Seconds:F1} | {run.PeakGibibytes:F2} |");
    }
}
