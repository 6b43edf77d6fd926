using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Fitting;

public class RasterFitTests
{
    private static readonly Correlation Matern = Correlation.Matern(range: 2, smoothness: 1);

    [Fact]
    public void AnisotropyAndTrendAreRecoveredAndHolesAreFilledWithHonestIntervals()
    {
        const int Side = 64;

        // The simulator's y axis points down, so this is 150° on the map.
        var truth = Matern.WithAnisotropy(3, Math.PI / 6).Samples(Side, Side, seed: 1, count: 1).First()
            .MapIndexed((cell, value) => value + (0.5 * (cell % Side)));
        var clouds = Matern.Samples(Side, Side, seed: 2, count: 1).First();
        var readings = Readings.From(truth.MapIndexed((cell, value) => clouds[cell] > 0.5 ? double.NaN : value));
        var fit = FieldGraph.Lattice(Side, Side).FitRaster(readings);

        var parameters = ((MarkovComponent)fit.Field.Components[0]).Parameters;
        Assert.InRange(parameters["anisotropy"], 2.4, 3.75);
        Assert.Equal(150, parameters["angle"], 6.0);
        Assert.Equal(0.5, fit.Field.Trend.Coefficients["grid_column"], 0.04);
        Assert.Equal(fit.Description, fit.Compared[0].Model);

        var predictions = fit.Field.Given(readings).Predictions();
        int[] gaps = [.. Enumerable.Range(0, truth.Count).Where(cell => clouds[cell] > 0.5)];
        var scores = PredictionScores.From([.. gaps.Select(cell => truth[cell])], [.. gaps.Select(cell => predictions[cell])]);
        Assert.InRange(scores.Coverage95, 0.92, 0.98);
        Assert.InRange(scores.Rmse / fit.Validation.Rmse, 0.8, 1.25);
    }

    [Theory]
    [InlineData(1, 300)]
    [InlineData(300, 1)]
    public void NoiseIsFoundAlongOneLine(int rows, int columns)
    {
        var smooth = Correlation.Matern(range: 15, smoothness: 2).Samples(rows, columns, seed: 3, count: 1).First();
        var noise = Vector<double>.Build.DenseOfArray(new GraphFields.Numerics.NormalStream(4, 0).Next(300));
        var fit = FieldGraph.Lattice(rows, columns).FitRaster(Readings.From(smooth + (0.3 * noise)));
        Assert.InRange(Math.Sqrt(fit.Field.NoiseVariance), 0.24, 0.36);
    }

    [Fact]
    public void TheUnitsDoNotMatter()
    {
        var (lattice, values) = (FieldGraph.Lattice(8, 9), Small());
        Prediction Fill(Readings readings) => lattice.FitRaster(readings).Field.Given(readings).Predict(0);
        var (plain, tiny) = (Fill(Readings.From(values)), Fill(Readings.From((values + 1000) * 1e-12)));
        Close.To(plain.Mean, (tiny.Mean * 1e12) - 1000, 1e-3);
        Close.To(plain.StandardDeviation, tiny.StandardDeviation * 1e12, 1e-3);
    }

    [Fact]
    public void AFieldFittedToASurfaceWithNoRoughnessStillHasALikelihood()
    {
        var bowl = Readings.From(Vector<double>.Build.Dense(
            14 * 14, cell => cell % 11 == 0 ? double.NaN : Math.Pow((cell / 14) - 4, 2) + (2 * Math.Pow((cell % 14) - 6, 2))));
        var field = FieldGraph.Lattice(14, 14).FitRaster(bowl).Field;
        Assert.True(double.IsFinite(field.LogLikelihood(bowl)));
        Assert.Equal(16 + 72, field.Given(bowl).Mean(0), 0.5);
    }

    [Fact]
    public void OneFullLayerServesAmongManyThatAreNearlyEmpty()
    {
        var sparse = Enumerable.Range(0, 300).Select(layer =>
            Vector<double>.Build.Dense(72, cell => cell == layer % 72 ? Math.Sin(layer) : double.NaN));
        var fit = FieldGraph.Lattice(8, 9).FitRaster(Readings.From(sparse.Append(Small())));
        Assert.InRange(fit.Validation.Rmse, 0.1, 1);
    }

    [Fact]
    public void WhatIsNoRasterIsRefusedAndAFitCanBeCancelled()
    {
        var readings = Readings.From(Small());
        Assert.False(FieldGraph.Torus(8, 9).CanFitRaster(readings));
        Assert.False(FieldGraph.Lattice(8, 9).CanFitRaster(Readings.From(Vector<double>.Build.Dense(72, 5))));
        Assert.Contains("two dimensions",
            Assert.Throws<GraphFieldsException>(() => FieldGraph.Path(72).FitRaster(readings)).Message);
        Assert.ThrowsAny<OperationCanceledException>(() => FieldGraph.Lattice(8, 9).FitRaster(readings, cancellation: new(true)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(70)]
    public void HolesAreHiddenFromTheFitAndPredictedFromTheRest(int gaps)
    {
        var (lattice, values) = (FieldGraph.Lattice(8, 9), Matern.Samples(8, 9, seed: 5, count: 1).First());
        values.SetSubVector(0, gaps + 1, Vector<double>.Build.Dense(gaps + 1, cell => cell < gaps ? double.NaN : 1));
        var field = GraphField.Create(lattice, SpectralDensity.From(x => 1 / (1.1 - x)));
        Readings? seen = null;
        var hidden = lattice.LeaveHolesOut(Readings.From(values), visible =>
        {
            seen = visible;
            return field;
        }).Hidden;

        Assert.InRange(hidden.Count, 1, (72 - gaps) / 2);
        Assert.Equal(Enumerable.Range(gaps, 72 - gaps),
            hidden.Select(each => each.Vertex).Concat([.. seen!.Vertices(0)]).Order());
        var known = field.Given(seen);
        Assert.All(hidden, each => Close.To(known.Mean(each.Vertex), each.Prediction.Mean));
    }

    private static Vector<double> Small() =>
        Matern.Samples(8, 9, seed: 5, count: 1).First().MapIndexed((cell, value) => cell % 7 == 0 ? double.NaN : value);
}
