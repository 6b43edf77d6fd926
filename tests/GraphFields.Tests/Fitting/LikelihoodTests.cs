using MathNet.Numerics.LinearAlgebra;
using Seed = FsCheck.DoNotSize<int>;

namespace GraphFields.Tests;

public class LikelihoodTests
{
    private static readonly FitOptions PlainCar = new()
    {
        Densities = [DensityFamily.Car],
        Operator = GraphOperator.Symmetric,
        Weighting = EdgeWeighting.None,
        EqualVariance = false,
    };

    /// <summary>
    /// Few rows go to the engine one by one, many different ones share a covariance, and many equal ones are compressed.
    /// </summary>
    [SeededProperty]
    public void TheProfiledLikelihoodIsThePlainOneAtItsBestMeanAndScale(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        double noise = g.Random.Next(2) * 0.3;
        var everywhere = Enumerable.Range(0, g.Size).ToDictionary(vertex => vertex, _ => g.Between(-3, 3));
        var (kind, mask) = (g.Random.Next(3), g.Readings());
        KeyValuePair<int, double>[] Row() => kind switch
        {
            0 => [.. g.Readings(), .. noise > 0 ? g.Readings() : []],
            1 => [.. g.Readings()],
            _ => [.. mask.Keys.Select(vertex => KeyValuePair.Create(vertex, g.Between(-3, 3)))],
        };
        KeyValuePair<int, double>[][] rows = [[.. everywhere], .. Enumerable.Range(0, kind == 0 ? 2 : 60).Select(_ => Row())];
        var slope = Vector<double>.Build.Dense(g.Size, _ => g.Between(100, 101));
        var data = new FitData(
            g.Graph.Topology, Readings.From(g.Graph, rows),
            new FitOptions { NoiseVariance = noise, Covariates = Covariates.None.With("x", slope.ToArray()) }, _ => "");
        var density = g.RationalDensity();
        var engine = g.Field(density, g.Random.Next(2) == 0 ? FieldEngine.Dense : FieldEngine.Sparse).Prior.Engine;

        var best = ExactLikelihood.Sums(data, engine, noise, withDeterminant: true, default).ToProfile(profileScale: true);
        var k = g.Covariance(density);
        double Plain(double scale, double intercept, double coefficient) =>
            rows.Sum(row => new PlainGaussian(intercept + (coefficient * slope), scale * k).LogDensity(row, scale * noise));
        double[] coefficients = data.Design.Coefficients(best.Corrections);
        var (s, a, b) = (best.Scale, coefficients[0], coefficients[1]);
        Close.To(Plain(s, a, b), best.LogLikelihood);
        Close.To(Plain(s, a + 0.1, b), Plain(s, a - 0.1, b));
        Close.To(Plain(s, a, b + 0.001), Plain(s, a, b - 0.001));
        Assert.True(Math.Max(Plain(1.001 * s, a, b), Plain(0.999 * s, a, b)) < best.LogLikelihood);
    }

    [Theory]
    [InlineData(FieldEngine.Dense)]
    [InlineData(FieldEngine.Sparse)]
    public void StandardErrorsAreThoseOfTheFullObservedInformation(FieldEngine engine)
    {
        var graph = FieldGraph.Lattice(7, 8);
        var x = Vector<double>.Build.Dense(56, vertex => Math.Sin(vertex));
        var covariates = Covariates.None.With("x", x.ToArray());
        var truth = GraphField.Create(
            graph, [new SpectralComponent(SpectralDensity.Car(0.95, 2))], new Trend(5), noiseVariance: 1.5);
        var rows = Simulated.Rows(truth, seed: 1, count: 30, share: 0.7);
        var fit = graph.Fit(Readings.From(graph, rows), PlainCar with { Covariates = covariates, Engine = engine });

        var w = Matrix<double>.Build.DenseOfMatrix(graph.Operator(GraphOperator.Symmetric));
        double Plain(Vector<double> p)
        {
            var plain = new PlainGaussian(
                p[3] + (p[4] * x), p[1] * (Matrix<double>.Build.DenseIdentity(56) - (p[0] * w)).Inverse());
            return rows.Sum(row => plain.LogDensity(row, p[2]));
        }

        ParameterEstimate[] estimates = [fit.Parameters["theta"], fit.Parameters["scale"],
            fit.Parameters["noise"], fit.Coefficients["intercept"], fit.Coefficients["x"]];
        var at = Vector<double>.Build.DenseOfEnumerable(estimates.Select(estimate => estimate.Value));
        Vector<double> Step(int i) => Vector<double>.Build.Dense(5, j => i == j ? 0.01 * estimates[i].StandardError!.Value : 0);
        var information = Matrix<double>.Build.Dense(5, 5, (i, j) =>
            -(Plain(at + Step(i) + Step(j)) - Plain(at + Step(i) - Step(j)) - Plain(at - Step(i) + Step(j))
                + Plain(at - Step(i) - Step(j))) / (4 * Step(i)[i] * Step(j)[j]));

        Assert.True(fit.Converged);
        Assert.Empty(fit.Warnings);
        Close.To(Plain(at), fit.LogLikelihood);
        for (int i = 0; i < 5; i++)
        {
            Assert.Equal(0, Plain(at + Step(i)) - Plain(at - Step(i)), 1e-4);
            Assert.Equal(1, estimates[i].StandardError!.Value / Math.Sqrt(information.Inverse()[i, i]), 0.005);
        }

        Close.To(10 - (2 * fit.LogLikelihood), fit.Model.Aic);
        Close.To((5 * Math.Log(rows.Sum(row => row.Count))) - (2 * fit.LogLikelihood), fit.Model.Bic);
    }

    [Fact]
    public void FixingAParameterAtItsEstimateChangesNoOther()
    {
        var (graph, readings) = NoisyCar();
        var free = graph.Fit(readings, PlainCar);
        FitOptions[] held =
        [
            PlainCar with { FixedParameters = new Dictionary<string, double> { ["scale"] = free.Parameters["scale"].Value } },
            PlainCar with { FixedParameters = new Dictionary<string, double> { ["theta"] = free.Parameters["theta"].Value } },
            PlainCar with { NoiseVariance = free.Parameters["noise"].Value },
        ];
        foreach (var fit in held.Select(options => graph.Fit(readings, options)))
        {
            Assert.Null(Assert.Single(fit.Parameters.Values, estimate => estimate.IsFixed).StandardError);
            Assert.Equal(free.Model.ParameterCount - 1, fit.Model.ParameterCount);
            Assert.All(free.Parameters, pair => Close.To(pair.Value.Value, fit.Parameters[pair.Key].Value, 1e-4));
        }
    }

    [Fact]
    public void WithEverythingFixedTheLikelihoodIsEvaluatedOnce()
    {
        var (graph, readings) = NoisyCar();
        var progress = new ProgressLog();
        var options = PlainCar with
        {
            NoiseVariance = 0.5,
            Intercept = false,
            FixedParameters = new Dictionary<string, double> { ["theta"] = 0.9, ["scale"] = 2 }
        };
        var fit = graph.Fit(readings, options, progress);
        Assert.Single(progress.Reports);
        Close.To(GraphField.Create(graph, [new SpectralComponent(SpectralDensity.Car(0.9, 2))], noiseVariance: 0.5)
            .LogLikelihood(readings), fit.LogLikelihood);
        Assert.Empty(fit.Coefficients);
    }

    [Theory]
    [InlineData(1e9, 1.0)]
    [InlineData(0.0, 1e-12)]
    [InlineData(0.0, 1e12)]
    public void TheUnitAndTheOriginOfTheReadingsDoNotMatter(double shift, double factor)
    {
        var (graph, readings) = NoisyCar();
        var moved = Readings.From(graph, Enumerable.Range(0, readings.RowCount).Select(row =>
            readings.Vertices(row).ToArray().Zip(readings.Values(row).ToArray(), (vertex, value) =>
                KeyValuePair.Create(vertex, shift + (factor * value)))));
        FieldFit<int> expected = graph.Fit(readings, PlainCar), actual = graph.Fit(moved, PlainCar);
        Close.To(expected.Parameters["theta"].Value, actual.Parameters["theta"].Value, 1e-5);
        Close.To(expected.Parameters["noise"].Value, actual.Parameters["noise"].Value / (factor * factor), 1e-4);
        Close.To(
            expected.Field.Given(readings.Row(0)).Means(), (actual.Field.Given(moved.Row(0)).Means() - shift) / factor, 1e-4);
    }

    private static (FieldGraph<int> Graph, Readings Readings) NoisyCar()
    {
        var graph = FieldGraph.Lattice(12, 12);
        var truth = GraphField.Create(graph, [new SpectralComponent(SpectralDensity.Car(0.95))], noiseVariance: 1);
        return (graph, Readings.From(graph, Simulated.Rows(truth, seed: 1, count: 20, share: 0.8)));
    }
}
