namespace GraphFields.Tests;

public class FourierEngineTests
{
    [Fact]
    public void ACallersDensityOnATorusBeyondTheDenseLimitMatchesTheSparseEngine()
    {
        var torus = FieldGraph.Torus(128, 101);
        var mine = GraphField.Create(torus, SpectralDensity.From(x => 1 / (1.1 - x)));
        var car = GraphField.Create(torus, SpectralDensity.Car(1 / 1.1, scale: 1 / 1.1));
        Assert.Equal((FieldEngine.Fourier, FieldEngine.Sparse), (mine.Engine, car.Engine));

        var draw = mine.Sample(seed: 1);
        Close.To(car.LogLikelihood(Readings.From(draw)), mine.LogLikelihood(Readings.From(draw)));
        var few = Readings.From(draw.MapIndexed((vertex, value) => vertex % 97 == 0 ? value : double.NaN));
        Close.To(car.Given(few).Means(), mine.Given(few).Means());
        Close.To(car.Given(few).Variances(), mine.Given(few).Variances());

        draw[0] = double.NaN;
        Assert.Contains("sparse engine", Assert.Throws<GraphFieldsException>(() => mine.Given(Readings.From(draw))).Message);
    }

    [Fact]
    public void AFractionalSmoothnessIsFittedOnALargeTorus()
    {
        var torus = FieldGraph.Torus(128, 128);
        var readings = Readings.From(GraphField.Create(torus, SpectralDensity.Matern(0.2, 1.4)).Sample(seed: 1));
        var fit = torus.Fit(
            readings, new FitOptions { Densities = [DensityFamily.Matern], NoiseVariance = 0, Engine = FieldEngine.Fourier });
        Assert.Equal((FieldEngine.Fourier, true), (fit.Engine, fit.Converged));
        Assert.Equal(1.4, fit.Parameters["nu"].Value, 4 * fit.Parameters["nu"].StandardError!.Value);
    }

    [Fact]
    public void AnyOtherGraphIsRefused()
    {
        var refusal = Assert.Throws<GraphFieldsException>(() => GraphField.Create(
            FieldGraph.Lattice(4, 4), [new SpectralComponent(SpectralDensity.Heat(1))], engine: FieldEngine.Fourier));
        Assert.Contains("torus", refusal.Message);
    }
}
