using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Seed = FsCheck.DoNotSize<int>;

namespace GraphFields.Tests;

/// <summary>Fits on graphs whose sparse factor is too costly for a search.</summary>
public class FactorFreeFitTests
{
    private const int Degree = 512;

    [SeededProperty]
    public void TheSensorsMomentsGiveThePlainCovariance(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        var density = g.RationalDensity();
        int[][] blocks = [.. Enumerable.Range(0, g.Size).GroupBy(_ => g.Random.Next(2)).Select(block => block.ToArray())];
        var w = g.Graph.Topology.Operator(g.Operator, g.Graph.Topology.DefaultWeighting);
        var moments = new SensorMoments(w, blocks, Degree, new Workers(1, default));
        foreach (bool equal in (bool[])[false, true])
        {
            var k = g.Covariance(density, equal);
            foreach (var (sensors, matrix) in blocks.Zip(moments.Covariances([density], equal, noise: 0)))
            {
                // The common variance comes from probes, so it is only the unit that the rest is compared in.
                double unit = equal ? matrix[0] / k[0, 0] : 1;
                Close.To(Matrix<double>.Build.Dense(sensors.Length, sensors.Length, (i, j) => unit * k[sensors[i], sensors[j]]),
                    Matrix<double>.Build.Dense(sensors.Length, sensors.Length, matrix));
            }
        }
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(5, false)]
    [InlineData(1, true)]
    public void TheLikelihoodIsTheSparseEnginesEvenAtAnEndlessRange(int rows, bool equalVariance)
    {
        var graph = ShortCuts.SmallWorld(2500, rewired: 0.5);
        var random = new Random(1);
        var readings = Readings.From(graph, Enumerable.Range(0, rows).Select(_ => Enumerable.Range(0, 100)
            .Where(_ => random.Next(5) > 0).Select(vertex => KeyValuePair.Create(vertex, 5 * random.NextDouble())).ToArray()));
        var options = new FitOptions
        {
            Densities = [DensityFamily.Matern],
            Operator = GraphOperator.Symmetric,
            EqualVariance = equalVariance,
            FixedParameters = new Dictionary<string, double> { ["kappa"] = 0.02, ["nu"] = 2, ["scale"] = 1, ["noise"] = 0.5 },
        };
        var fit = graph.Fit(readings, options);
        var sparse = graph.Fit(readings, options with { Engine = FieldEngine.Sparse });
        Assert.Equal((FieldEngine.Iterative, FieldEngine.Sparse), (fit.Engine, sparse.Engine));

        // An equal variance is the mean of a diagonal, which probes give to a few parts in ten thousand here.
        Assert.Equal(sparse.LogLikelihood, fit.LogLikelihood, equalVariance ? 0.02 : 1e-5);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(3000)]
    public void AGraphThatDoesNotFactorIsFittedAndCovered(int count)
    {
        var graph = ShortCuts.SmallWorld(7000, rewired: 0.5);
        var truth = GraphField.Create(graph, [new SpectralComponent(SpectralDensity.Matern(0.2, 2))], new Trend(10), 0.3);
        var draw = truth.Samples(seed: 1, count: 1, withNoise: true).Single();
        int[] order = [.. graph.Vertices];
        new Random(1).Shuffle(order);
        var readings = order[..count].ToDictionary(vertex => vertex, vertex => draw[graph.IndexOf(vertex)]);

        // The library's default without a search, which a fit through time uses, keeps the larger case quick.
        var fit = graph.Fit(readings, count > SensorBlocks.MostInOne ? new FitOptions().WithoutSearch() : null);
        Assert.Equal((FieldEngine.Iterative, FieldEngine.Iterative), (fit.Engine, fit.Field.Engine));
        Assert.Contains(fit.Notes, note => note.Contains("too costly", StringComparison.Ordinal));
        Assert.Equal(count > SensorBlocks.MostInOne, fit.Notes.Any(note => note.Contains("blocks", StringComparison.Ordinal)));

        PredictionScores Scores(GraphField<int> known) => PredictionScores.From(
            [.. order[count..].Select(vertex => draw[graph.IndexOf(vertex)])], [.. order[count..].Select(known.Predict)]);
        PredictionScores scores = Scores(fit.Field.Given(readings)), best = Scores(truth.Given(readings));
        Assert.InRange(scores.Coverage95, 0.9, 0.98);
        Assert.InRange(scores.Rmse / best.Rmse, 0.98, 1.03);
    }
}
