using MathNet.Numerics.LinearAlgebra;
using Seed = FsCheck.DoNotSize<int>;

namespace GraphFields.Tests;

/// <summary>What every engine must do: agree to 1e-8 with the plain formulas and with the dense engine.</summary>
public abstract class EngineContract(FieldEngine engine)
{
    private bool NeedsTorus => engine == FieldEngine.Fourier;

    [SeededProperty]
    public void ThePriorMatchesThePlainFormulas(Seed seed)
    {
        var (g, field, plain) = Model(seed.Item);
        Assert.Equal(engine, field.Engine);
        AssertSame(plain, field, g);
    }

    [SeededProperty]
    public void ThePosteriorMatchesThePlainFormulas(Seed seed)
    {
        var (g, field, plain) = Model(seed.Item);
        var readings = g.Readings();
        Close.To(plain.LogDensity(readings, field.NoiseVariance), field.LogLikelihood(readings));
        AssertSame(plain.Given(readings, field.NoiseVariance), field.Given(readings), g);
    }

    [SeededProperty]
    public void ExactAndNoisyAndRepeatedReadingsCombine(Seed seed)
    {
        var (g, field, plain) = Model(seed.Item);
        var exact = g.Readings().Take(g.Size / 2).ToArray();
        KeyValuePair<int, double>[] noisy = [.. g.Readings(), .. g.Readings()];
        AssertSame(plain.Given(exact, 0).Given(noisy, 0.7), field.Given(exact, 0).Given(noisy, 0.7), g);

        var withNoise = GraphField.Create(g.Graph, field.Components, field.Trend, 0.7, engine);
        Close.To(plain.Given(exact, 0).LogDensity(noisy, 0.7), withNoise.Given(exact, 0).LogLikelihood(noisy));
    }

    [SeededProperty]
    public void LeaveOneOutMatchesLeavingEachReadingOut(Seed seed)
    {
        var (g, field, plain) = Model(seed.Item);
        double noise = field.NoiseVariance;
        KeyValuePair<int, double>[] readings =
            [.. g.Readings().Union([new(0, 1), new(1, -1)]).DistinctBy(r => r.Key), .. noise > 0 ? g.Readings() : []];
        Prediction[] predictions = [.. readings.Select((reading, i) =>
        {
            var rest = plain.Given(readings.Where((_, j) => j != i), noise);
            return new Prediction(rest.Mean[reading.Key], rest.Covariance[reading.Key, reading.Key], noise);
        })];
        var expected = PredictionScores.From([.. readings.Select(reading => reading.Value)], predictions);

        var actual = field.LeaveOneOut(Readings.From(g.Graph, readings)).Model;
        Assert.Equal(readings.Length, actual.Count);
        Close.To(expected.Rmse, actual.Rmse);
        Close.To(expected.LogScore, actual.LogScore);
    }

    [SeededProperty]
    public void ItAgreesWithTheDenseEngineOnLargerGraphs(Seed seed)
    {
        var g = new RandomGraph(seed.Item, maxSize: 120, NeedsTorus);
        var (density, noise, equal, readings) =
            (g.RationalDensity(), g.Random.Next(2) * 0.2, g.Random.Next(2) == 0, g.Readings());
        GraphField<int> dense = g.Field(density, FieldEngine.Dense, noise, equal), field = g.Field(density, engine, noise, equal);
        Close.To(new PlainGaussian(dense.Means(), g.Covariance(density, equal)).LogDensity(readings, noise),
            dense.LogLikelihood(readings));
        Close.To(dense.LogLikelihood(readings), field.LogLikelihood(readings));
        Close.To(dense.Given(readings).Means(), field.Given(readings).Means());
        Close.To(dense.Given(readings).Variances(), field.Given(readings).Variances());
    }

    [Fact]
    public void SamplesHaveTheFieldsMeanAndCovariance()
    {
        const int Draws = 3000;
        for (int seed = 0; seed < 16; seed++)
        {
            var (g, prior, plain) = Model(seed, maxSize: 7);
            var readings = g.Readings();
            var (field, expected) = seed % 2 == 0
                ? (prior, plain)
                : (prior.Given(readings), plain.Given(readings, prior.NoiseVariance));
            bool withNoise = seed % 4 < 2;
            var k = expected.Covariance + ((withNoise ? field.NoiseVariance : 0) * g.Identity);
            var errors = Matrix<double>.Build.DenseOfColumnVectors(
                field.Samples(seed, Draws, withNoise).Select(draw => draw - expected.Mean));

            // Five standard errors: a chance failure among the thousand entries has odds below one in a thousand.
            foreach (var (i, j, value) in (errors.TransposeAndMultiply(errors) / Draws).EnumerateIndexed())
                Assert.Equal(k[i, j], value, 1e-9 + (5 * Math.Sqrt(Math.Abs((k[i, i] * k[j, j]) + (k[i, j] * k[i, j])) / Draws)));
        }
    }

    [Fact]
    public void ManyThreadsGetTheSerialResults()
    {
        double[] Use(GraphField<int> field, int task)
        {
            var known = field.Given(new Dictionary<int, double> { [task % 5] = 1, [40] = task });
            return [.. known.Means(), .. known.Variances(), .. known.Sample(task), .. field.Sample(task), field.Variance(task)];
        }

        GraphField<int> Fresh() => GraphField.Create(
            NeedsTorus
                ? FieldGraph.Torus(9, 9)
                : FieldGraph.Lattice(9, 9), [new SpectralComponent(SpectralDensity.Matern(0.4, 3)) { EqualVariance = true }],
                null, 0.1, engine);
        var shared = Fresh();
        Assert.Equal(Enumerable.Range(0, 24).Select(task => Use(Fresh(), task)),
            ParallelEnumerable.Range(0, 24).AsOrdered().Select(task => Use(shared, task)));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    public void AMovingAverageNearItsLimitKeepsItsAccuracy(double noise)
    {
        var graph = NeedsTorus ? FieldGraph.Torus(30) : FieldGraph.Path(30);
        var w = Matrix<double>.Build.DenseOfMatrix(graph.Operator(GraphOperator.Symmetric));
        var plain = new PlainGaussian(
            Vector<double>.Build.Dense(30), (Matrix<double>.Build.DenseIdentity(30) + (0.99999 * w)).Power(2));
        var readings = Enumerable.Range(0, 30).Where(vertex => vertex % 3 > 0)
            .ToDictionary(vertex => vertex, vertex => Math.Sin(vertex));
        var field = GraphField.Create(graph, [new SpectralComponent(SpectralDensity.Sma(0.99999))], null, noise, engine);
        Close.To(plain.LogDensity(readings, noise), field.LogLikelihood(readings));
        Close.To(plain.Given(readings, noise).Covariance.Diagonal(), field.Given(readings).Variances());
    }

    private static void AssertSame(PlainGaussian plain, GraphField<int> field, RandomGraph g)
    {
        var vector = Vector<double>.Build.Dense(g.Size, _ => g.Between(-1, 1));
        var before = vector.Clone();
        Close.To(plain.Mean, field.Means());
        Close.To(plain.Covariance.Diagonal(), field.Variances());
        Close.To(plain.Covariance, field.WholeCovariance());
        Close.To(plain.Covariance * vector, field.MultiplyCovariance(vector));
        Assert.Equal(before, vector);
        Assert.All(field.Variances(), variance => Assert.True(variance >= 0));
    }

    /// <summary>
    /// A trend, a spectral component with any scaling, perhaps a Markov one with entries of both signs, and perhaps noise.
    /// </summary>
    private (RandomGraph Graph, GraphField<int> Field, PlainGaussian Plain) Model(int seed, int maxSize = 18)
    {
        var g = new RandomGraph(seed, maxSize, NeedsTorus);
        var (density, equal) = (g.RationalDensity(), g.Random.Next(2) == 0);
        double[]? scale = g.Random.Next(3) == 0 ? [.. Enumerable.Range(0, g.Size).Select(_ => g.Between(0.5, 2))] : null;
        List<FieldComponent> components =
            [new SpectralComponent(density) { Operator = g.Operator, EqualVariance = equal, VertexScale = scale }];
        var k = g.Covariance(density, equal).MapIndexed((i, j, value) => value * (scale?[i] ?? 1) * (scale?[j] ?? 1));
        if (g.Random.Next(3) == 0 && !NeedsTorus)
        {
            var root = Matrix<double>.Build.Dense(g.Size, g.Size, (_, _) => g.Random.Next(g.Size) == 0 ? g.Between(-1, 1) : 0);
            var precision = root.TransposeAndMultiply(root) + (g.Between(0.2, 5) * g.Identity);
            if (g.Random.Next(3) == 0)
                (components, k) = ([], 0 * k);
            components.Add(new MarkovComponent(Matrix<double>.Build.SparseOfMatrix(precision)));
            k += precision.Inverse();
        }

        var slope = Vector<double>.Build.Dense(g.Size, _ => g.Between(-1, 1));
        var trend = new Trend(
            3, new Dictionary<string, double> { ["slope"] = -2 }, Covariates.None.With("slope", slope.ToArray()));
        return (g, GraphField.Create(g.Graph, components, trend, g.Random.Next(2) * g.Between(0.01, 2), engine),
            new(3 - (2 * slope), k));
    }
}

public sealed class DenseEngineContract() : EngineContract(FieldEngine.Dense);

public sealed class SparseEngineContract() : EngineContract(FieldEngine.Sparse);

public sealed class FourierEngineContract() : EngineContract(FieldEngine.Fourier);

public sealed class IterativeEngineContract() : EngineContract(FieldEngine.Iterative);
