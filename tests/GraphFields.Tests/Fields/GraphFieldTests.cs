using MathNet.Numerics.LinearAlgebra;
using QuikGraph;

namespace GraphFields.Tests;

public class GraphFieldTests
{
    private static readonly GraphField<int> Pair = GraphField.Create(FieldGraph.Path(2), SpectralDensity.Car(0.5, scale: 3));

    [Fact]
    public void TwoVerticesGiveTheNumbersWorkedOutOnPaper()
    {
        // K = 3·[[1, −½], [−½, 1]]⁻¹ = [[4, 2], [2, 4]].
        Close.To(4, Pair.Variance(0));
        Close.To(2, Pair.Covariance(0, 1));
        var known = Pair.Given(new Dictionary<int, double> { [0] = 10, [1] = double.NaN }, noiseVariance: 1);
        Close.To(8, known.Mean(0));
        Close.To(4, known.Mean(1));
        Close.To(3.2, known.Variance(1));
        Close.To(4 + (1.959964 * Math.Sqrt(3.2)), known.Predict(1).Upper, 1e-6);
    }

    [Fact]
    public void ASeedFixesTheDrawsHoweverManyAreAskedFor()
    {
        Assert.Equal(Pair.Samples(7, 2), Pair.Samples(7, 5).Take(2));
        Assert.Equal(Pair.Sample(7), Pair.Samples(7, 3).First());
        Assert.Equal(
            200, Enumerable.Range(0, 20).SelectMany(seed => Pair.Samples(seed, 10)).Select(draw => draw[0]).Distinct().Count());
    }

    [Fact]
    public void RepeatedExactReadingsAreAveragedWithAWarning()
    {
        var known = Pair.Given([new(0, 1), new(0, 5)]);
        Assert.Equal(3, known.Mean(0));
        Assert.Equal(0, known.Variance(0));
        Assert.Contains("averaged", Assert.Single(known.Warnings));
        Assert.Contains("already known", Assert.Throws<GraphFieldsException>(() => known.Given([new(0, 4)])).Message);
    }

    [Fact]
    public void AComponentWithoutReadingsKeepsThePriorWithAWarning()
    {
        var graph = FieldGraph.From(
            new[] { new Edge<string>("a", "b"), new Edge<string>("c", "d") }.ToUndirectedGraph<string, Edge<string>>());
        var field = GraphField.Create(graph, [new SpectralComponent(SpectralDensity.Car(0.5, 3))], new Trend(50));
        var known = field.Given([new("a", 60)]);
        Close.To(55, known.Mean("b"));
        Close.To(50, known.Mean("d"));
        Close.To(4, known.Variance("d"));
        Assert.Contains("\"c\"", Assert.Single(known.Warnings));
    }

    [Theory]
    [InlineData(FieldEngine.Automatic)]
    [InlineData(FieldEngine.Dense)]
    public void AnIntrinsicFieldRefusesWhatOnlyAProperPriorHas(FieldEngine engine)
    {
        var field = RandomWalk(engine);
        Assert.Contains("intrinsic", Assert.ThrowsAny<GraphFieldsException>(() => field.Sample(1)).Message);
        Assert.Contains("intrinsic", Assert.ThrowsAny<GraphFieldsException>(() => field.Variances()).Message);
        Assert.Contains("intrinsic", Assert.ThrowsAny<GraphFieldsException>(() => field.LogLikelihood([new(0, 1)])).Message);
    }

    [Fact]
    public void AnIntrinsicRandomWalkGivenItsEndsIsABrownianBridge()
    {
        var bridge = RandomWalk(FieldEngine.Automatic).Given([new(0, 0), new(10, 20)]);
        Close.To(Vector<double>.Build.Dense(11, t => 2 * t), bridge.Means());
        Close.To(Vector<double>.Build.Dense(11, t => t * (10 - t) / 10.0), bridge.Variances());
        Assert.Equal(20, bridge.Sample(1)[10]);
    }

    [Fact]
    public void AnAsymmetricOrIndefinitePrecisionIsRefused()
    {
        string Refusal(double[,] entries) =>
            Assert.Throws<GraphFieldsException>(() => new MarkovComponent(Matrix<double>.Build.DenseOfArray(entries))).Message;
        Assert.Contains("symmetric", Refusal(new[,] { { 1, 0.5 }, { 0, 1 } }));
        Assert.Contains("semi-definite", Refusal(new[,] { { 1, 2.0 }, { 2, 1 } }));
    }

    [Fact]
    public void TheEngineIsSparseWhereItCanBe()
    {
        var graph = FieldGraph.Lattice(5, 5);
        Assert.Equal(FieldEngine.Sparse, GraphField.Create(graph, SpectralDensity.Matern(0.3, 2)).Engine);
        Assert.Equal(FieldEngine.Dense, GraphField.Create(graph, SpectralDensity.Matern(0.3, 1.5)).Engine);
        var refusal = Assert.Throws<GraphFieldsException>(
            () => GraphField.Create(graph, [new SpectralComponent(SpectralDensity.Heat(1))], engine: FieldEngine.Sparse));
        Assert.Contains("rational", refusal.Message);
    }

    [Fact]
    public void ANearlySingularFieldIsRightOrRefused()
    {
        // On a cycle the variance is the mean of f over the eigenvalues cos(2πk/n).
        var (cycle, density) = (FieldGraph.Torus(40), SpectralDensity.Matern(1e-4, 2));
        double expected = Enumerable.Range(0, 40).Average(k => density.Evaluate(Math.Cos(2 * Math.PI * k / 40)));
        var plainCycle = FieldGraph.From(cycle);
        Close.To(expected, GraphField.Create(cycle, density).Variance(3), 1e-6);
        Close.To(expected, GraphField.Create(plainCycle, density).Variance(3), 1e-6);
        var forced = GraphField.Create(cycle, [new SpectralComponent(density)], engine: FieldEngine.Sparse);
        Assert.Contains("working precision", Assert.ThrowsAny<GraphFieldsException>(() => forced.Variances()).Message);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    public void AnAlmostIntrinsicLikelihoodKeepsItsAccuracy(double kappa)
    {
        // With readings of zero only the determinant is left, and a cycle's eigenvalues are known.
        var density = SpectralDensity.Matern(kappa, 2);
        double expected = -0.5 * Enumerable.Range(0, 40)
            .Sum(k => Math.Log(2 * Math.PI * density.Evaluate(Math.Cos(2 * Math.PI * k / 40))));
        Close.To(expected, GraphField.Create(FieldGraph.From(FieldGraph.Torus(40)), density)
            .LogLikelihood(Readings.From(Vector<double>.Build.Dense(40))));
    }

    [Fact]
    public void ADenseJobOnALargeGraphIsRefusedWithItsSizeAndAWayOut()
    {
        var refusal = Assert.Throws<GraphFieldsException>(() =>
            GraphField.Create(
                FieldGraph.RhombusChain(50_000), [new SpectralComponent(SpectralDensity.Heat(1))], engine: FieldEngine.Dense));
        Assert.Contains("GiB", refusal.Message);
        Assert.Contains("iterative engine", refusal.Message);
        Assert.Contains("sparse engine", refusal.Message);
    }

    [Fact]
    public void AHugeStarIsFactoredAtOneHopAndNotAtTwo()
    {
        const int Leaves = 100_000;
        var star = FieldGraph.From(
            Enumerable.Range(1, Leaves).Select(leaf => new Edge<int>(0, leaf)).ToAdjacencyGraph<int, Edge<int>>());
        var known = GraphField.Create(star, SpectralDensity.Car(0.5)).Given([new(0, 2)]);
        Close.To(1 / Math.Sqrt(Leaves), known.Mean(77));
        Close.To(1, known.Variance(77));

        // The hub lies in the eigenvectors of ±1, where the density is 4 and 4/9.
        var series = GraphField.Create(star, SpectralDensity.Sar(0.5));
        Close.To(1.6 / Math.Sqrt(Leaves), series.Given([new(0, 2)]).Mean(77));
        var wide = GraphField.Create(star, series.Components, engine: FieldEngine.Sparse);
        Assert.Contains("lower order", Assert.Throws<GraphFieldsException>(() => wide.Given([new(0, 2)])).Message);
    }

    [Fact]
    public void AnUnknownCovariateIsAnErrorOnlyWhereItIsNeeded()
    {
        var trend = new Trend(
            1, new Dictionary<string, double> { ["limit"] = 2 }, Covariates.None.With("limit", [30, double.NaN]));
        var field = GraphField.Create(Pair.Graph, Pair.Components, trend).Given([new(0, 70)], noiseVariance: 4);
        Close.To(65.5, field.Mean(0));
        Assert.Contains("vertex \"1\" depends on the covariate limit", Assert.Throws<GraphFieldsException>(field.Means).Message);
    }

    [Fact]
    public void BadReadingsAreNamed()
    {
        Assert.Contains("\"9\"", Assert.Throws<VertexNotFoundException>(() => Pair.Given([new(9, 1)])).Message);
        Assert.Contains(
            "vertex 1", Assert.Throws<GraphFieldsException>(() => Pair.Given([new(1, double.PositiveInfinity)])).Message);
        Assert.Contains("-1", Assert.Throws<GraphFieldsException>(() => Pair.Given([new(1, 1)], noiseVariance: -1)).Message);
    }

    [Fact]
    public void CancelledWorkCanBeAskedForAgain()
    {
        var field = GraphField.Create(FieldGraph.Torus(20), SpectralDensity.Car(0.6));
        Assert.Throws<OperationCanceledException>(() => field.Variances(new CancellationToken(canceled: true)));
        Close.To(1.25, field.Variance(0));
    }

    private static GraphField<int> RandomWalk(FieldEngine engine)
    {
        var graph = FieldGraph.Path(11);
        var laplacian = 2 * (Matrix<double>.Build.SparseIdentity(11) - graph.Operator(GraphOperator.Laplacian));
        return GraphField.Create(graph, [new MarkovComponent(laplacian)], engine: engine);
    }
}
