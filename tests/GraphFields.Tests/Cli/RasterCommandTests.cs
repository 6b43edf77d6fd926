using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Tests.Cli;

public sealed class RasterCommandTests : ToolFixture
{
    private const string Header = "ncols 10\nnrows 7\nxllcorner 500\nyllcorner 20\ncellsize 2\nNODATA_value -9999\n";

    // A steep slope, so that the saved model has a trend.
    private static readonly double[] Cells = [.. Correlation.Exponential(range: 1).Samples(7, 10, seed: 1, count: 1).First()
        .Select((value, cell) => cell % 9 == 4 ? double.NaN : Math.Round(value + (20 * (cell % 10)), 3))];

    public RasterCommandTests() => Save("grid.asc", Header + Matrix("-9999"));

    [Fact]
    public void EveryFormatAndTheSavedModelFillAlike()
    {
        Save("matrix.txt", Matrix("NA"));
        Save("cells.csv", "row,col,value\n" + string.Concat(Cells.Index().Where(cell => !double.IsNaN(cell.Item))
            .Select(cell => Invariant($"{cell.Index / 10},{cell.Index % 10},{cell.Item}\n"))));
        string filled = Succeed("fill --data @grid.asc");
        Assert.Equal(71, Rows(filled).Length);
        Assert.Equal(filled, Succeed("fill --data @matrix.txt"));
        Assert.Equal(filled, Succeed("fill --data @cells.csv"));

        var fit = Json("fit --data @grid.asc --out @model.json");
        Assert.Equal(20, At(fit, "coefficients/grid_column/value"), 0.5);
        Assert.StartsWith("linear trend", fit.GetProperty("compared")[0].GetProperty("model").GetString());
        Assert.InRange(At(fit, "validation/rmse"), 0.4, 1.4);
        Assert.Equal(filled, Succeed("fill --data @grid.asc --model @model.json"));
        Close.To(At(fit, "logLikelihood"), At(Json("fit --data @grid.asc --model @model.json"), "logLikelihood"));

        Succeed("simulate --graph lattice:7x10 --model @model.json --seed 1 --out @draw.asc");
        Assert.All(Grid("draw.asc").Index(), cell => Assert.Equal(20 * (cell.Index % 10), cell.Item, 6.0));
    }

    [Fact]
    public void GridsKeepTheirPlaceAndWideKeepsTheReadings()
    {
        const string Fill = "fill --data @grid.asc --density car --noise 1";
        string[][] table = Rows(Succeed(Fill))[1..];
        Succeed(Fill + " --out @means.asc");
        Succeed(Fill + " --wide --out @kept.asc");
        Assert.StartsWith(Header, File.ReadAllText(PathOf("means.sd.asc")));
        Assert.Equal(table.Select(row => Number(row[2])), Grid("means.asc"));
        Assert.Equal(table.Select(row => Number(row[3])), Grid("means.sd.asc"));
        Assert.Equal(table.Select(row => Number(row[row[1] == "" ? 2 : 1])), Grid("kept.asc"));
    }

    [Theory]
    [InlineData("", "blocks", 1, 31)]
    [InlineData("--holdout loo", "loo", 62, 62)]
    [InlineData("--holdout sensors --folds 3", "sensors", 62, 62)]
    [InlineData("--holdout points --density sar", "points", 62, 62)]
    public void EvaluationBeatsTheMean(string flags, string kind, int fewest, int most)
    {
        var scores = Json("evaluate --data @grid.asc " + flags);
        Assert.Equal(kind, scores.GetProperty("holdout").GetString());
        Assert.InRange(At(scores, "count"), fewest, most);
        Assert.InRange(At(scores, "model/rmse"), 0.1, At(scores, "baselines/mean/rmse") / 2);
    }

    [Fact]
    public void InspectGivesTheGrid()
    {
        var facts = Json("inspect --data @grid.asc");
        Assert.Equal(
            [7, 10, 8, 500, 20, 2],
            ((string[])["gridRows", "gridColumns", "emptyCells", "west", "south", "cellWidth"]).Select(
                key => At(facts, "data/" + key)));
    }

    [Fact]
    public void ATinyRasterGetsTheModelOfAnyGraph()
    {
        Save("tiny.txt", "1.5 2.1 2.9 4.2\n1.9 NA 3.3 4.4\n2.4 3.1 3.8 5.1\n");
        Assert.InRange(Number(Rows(Succeed("fill --data @tiny.txt"))[6][2]), 1.9, 3.3);
    }

    [Theory]
    [InlineData("fill --data @grid.asc --json --out @out.asc", 2, "Leave out --json")]
    [InlineData("evaluate --data @grid.asc --holdout future", 1, "needs rows through time")]
    [InlineData("fill --data @level.txt", 1, "do not vary")]
    public void WhatCannotBeDoneIsRefusedWithTheCause(string line, int code, string cause)
    {
        Save("level.txt", string.Concat(Enumerable.Repeat("7 7 7 7 NA 7 7 7\n", 9)));
        var run = Run(line);
        Assert.Equal(code, run.Code);
        Assert.Contains(cause, run.Error);
    }

    private static string Matrix(string gap) => string.Concat(Cells.Chunk(10).Select(row =>
        string.Join(' ', row.Select(value => double.IsNaN(value) ? gap : Invariant($"{value}"))) + "\n"));

    private double[] Grid(string name) => DataFile.ReadRaster(PathOf(name)).Observed(0);
}
