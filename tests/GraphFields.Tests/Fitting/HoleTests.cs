using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Fitting;

public class HoleTests
{
    [Fact]
    public void TrialsLieAsDeepInHolesAsTheGapsDo()
    {
        var scattered = Design(Raster(40, 40, (row, column) => row % 5 == 0 && column % 5 == 0)).InHoles;
        Assert.All(scattered, trial => Assert.InRange(Nearest(trial), 1, 2));

        // In a square gap of side 16, the middle 8×8 cells are more than 4 from a reading.
        var deep = Design(Raster(40, 40, (row, column) => row is >= 12 and < 28 && column is >= 12 and < 28)).InHoles;
        Assert.Equal(0.25, deep.Average(trial => Nearest(trial) > 4 ? 1 : 0), 0.08);
    }

    [Fact]
    public void TrialsGatherWhereTheGapsAre()
    {
        // The left third has the gaps, and would get under a third of trials that were spread evenly.
        var random = new Random(2);
        var trials = Design(Raster(40, 120, (_, column) => column < 40 && random.NextDouble() < 0.2)).InHoles;
        Assert.InRange(trials.Average(trial => trial.Cells[^1].Column < 40 ? 1 : 0), 0.6, 1);
    }

    [Fact]
    public void WithoutGapsAllTrialsAreScattered()
    {
        var (inHoles, scattered) = Design(Raster(10, 10, (_, _) => false));
        Assert.Empty(inHoles);
        Assert.InRange(scattered.Length, 100, 300);
    }

    [Fact]
    public void AHiddenReadingHasNoSayInAnyTrialOfItsFold()
    {
        static bool Hides(int cell) => cell % 12 is > 3 and < 8 && cell / 12 is > 3 and < 8;
        var raster = Raster(12, 12, (row, _) => row == 1);
        double[] layer = raster.Layer(0);
        var trial = new HoleFold(raster, layer, Hides).Trial((5 * 12) + 5);
        Assert.DoesNotContain(trial.Cells[..^1], cell => cell.Row == 1 || Hides((cell.Row * 12) + cell.Column));

        int[] kept = [.. Enumerable.Range(0, 144).Where(cell => cell / 12 != 1 && !Hides(cell))];
        var plane = Matrix<double>.Build.DenseOfRowArrays(kept.Select(cell => (double[])[1, cell / 12, cell % 12])).QR()
            .Solve(Vector<double>.Build.DenseOfEnumerable(kept.Select(cell => layer[cell])));
        Close.To(layer[65] - kept.Average(cell => layer[cell]), trial.FromLevel[^1]);
        Close.To(layer[65] - plane[0] - (5 * plane[1]) - (5 * plane[2]), trial.FromSlope[^1], 1e-6);
    }

    [Fact]
    public void TheScoreIsThatOfKrigingAndItsGradientThatOfDifferences()
    {
        var raster = Raster(9, 9, (row, column) => row < 3 && column < 4);
        HoleTrial[] trials = Design(raster).InHoles[..9];
        var score = new HoleScore(raster, trials, new(2, default));
        var form =
            new RasterForm(score.LeastKappa) { HasNoise = true, IsAnisotropic = true, IsSmooth = true, HasLongField = true };
        double[] point = [.. form.Axes.Select((_, axis) => 0.6 * Math.Cos(3 * axis))];
        var (model, side) = (form.Model(point), (int)Math.Round(3 / score.LeastKappa));
        var densities = new double[side * side];
        Array.ForEach(model.Stencils, stencil => stencil.AddDensity(new(side, side), densities));
        var byLag = Matrix<double>.Build.Dense(17, 17, (down, across) => densities.Index().Average(each =>
            each.Item * double.CosPi(2.0 * (((down - 8) * (each.Index / side)) + ((across - 8) * (each.Index % side))) / side)));
        double expected = trials.Average(trial =>
        {
            var (cells, last) = (trial.Cells, trial.Cells.Length - 1);
            var prior = new PlainGaussian(Vector<double>.Build.Dense(last + 1), Matrix<double>.Build.Dense(
                last + 1, last + 1, (i, j) => byLag[8 + cells[i].Row - cells[j].Row, 8 + cells[i].Column - cells[j].Column]));
            var known = prior.Given(Enumerable.Range(0, last).ToDictionary(i => i, i => trial.FromLevel[i]), model.Noise);
            double variance = known.Covariance[last, last] + model.Noise, error = trial.FromLevel[last] - known.Mean[last];
            return (Math.Log(variance) + (error * error / variance)) / 2;
        });

        var (value, gradient) = score.At(form, point);
        Close.To(expected, value);
        double Moved(int axis, double by) => score.At(form, [.. point.Select((x, i) => i == axis ? x + by : x)]).Value;
        Assert.All(gradient.Index(), slope =>
            Close.To((Moved(slope.Index, 1e-4) - Moved(slope.Index, -1e-4)) / 2e-4, slope.Item, 1e-4));
    }

    private static RasterLayers Raster(int rows, int columns, Func<int, int, bool> isGap)
    {
        var random = new Random(1);
        return new(rows, columns, Readings.From(Vector<double>.Build.Dense(
            rows * columns, cell => isGap(cell / columns, cell % columns) ? double.NaN : random.NextDouble())));
    }

    private static (HoleTrial[] InHoles, HoleTrial[] Scattered) Design(RasterLayers raster) =>
        new HoleDesign(raster, seed: 0, default).Choose();

    private static int Nearest(HoleTrial trial) => trial.Cells[..^1].Min(cell =>
        Math.Max(Math.Abs(cell.Row - trial.Cells[^1].Row), Math.Abs(cell.Column - trial.Cells[^1].Column)));
}
