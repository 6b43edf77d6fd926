using System.Numerics;
using GraphFields.Numerics;
using Seed = FsCheck.DoNotSize<int>;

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

        var many = Readings.From(draw.MapIndexed((vertex, value) => vertex % 23 == 0 ? double.NaN : value));
        Assert.True(many.Vertices(0).Length > DenseLimit.MaxOrder);
        Close.To(car.Given(many).Means(), mine.Given(many).Means());
        Close.To(car.Given(many).Variances(), mine.Given(many).Variances(), tolerance: 1e-4);
        Assert.Contains("random draws", Assert.Single(mine.Given(many).Warnings));
    }

    [SeededProperty]
    public void ItEqualsTheDenseEngineOnToriForDensitiesThatAreNotRational(Seed seed)
    {
        var g = new RandomGraph(seed.Item, maxSize: 60, torus: true);
        var density = g.Random.Next(2) == 0
            ? SpectralDensity.Heat(g.Between(0.1, 3))
            : SpectralDensity.Matern(g.Between(0.2, 1), g.Between(0.2, 3));
        var (noise, readings) = (g.Random.Next(2) * 0.2, g.Readings());
        GraphField<int> dense = g.Field(density, FieldEngine.Dense, noise), field = g.Field(density, FieldEngine.Fourier, noise);
        Close.To(dense.Variances(), field.Variances());
        Close.To(dense.LogLikelihood(readings), field.LogLikelihood(readings));
        Close.To(dense.Given(readings).Means(), field.Given(readings).Means());
        Close.To(dense.Given(readings).Variances(), field.Given(readings).Variances());
    }

    [Fact]
    public void TheTransformMatchesItsDefinitionAtAnyLength()
    {
        foreach (int length in Enumerable.Range(1, 80).Concat([100, 127, 961, 997, 1000]))
        {
            var random = new Random(length);
            Complex[] x = [.. Enumerable.Range(0, length).Select(_ => new Complex(random.NextDouble(), random.NextDouble()))];
            var (plan, transform) = (new FourierPlan(length), x.ToArray());
            plan.Transform(transform, new Complex[plan.ScratchLength]);
            for (int k = 0; k < length; k++)
            {
                var sum = Complex.Zero;
                for (int j = 0; j < length; j++)
                    sum += x[j] * Complex.FromPolarCoordinates(1, -2 * Math.PI * (j * k % length) / length);
                Assert.Equal(0, (sum - transform[k]).Magnitude, 1e-13 * length);
            }
        }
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
