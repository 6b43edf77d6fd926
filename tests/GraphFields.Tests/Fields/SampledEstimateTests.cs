using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

/// <summary>The paths that large graphs take, forced on graphs small enough for the dense engine to be the oracle.</summary>
public class SampledEstimateTests
{
    private const int Side = 20, Size = Side * Side;

    private static readonly IterativeLimits NeverExact = new() { ExactVertices = 0, ExactWork = 0, ExactTorusSites = 0 };
    private static readonly Topology Lattice = FieldGraph.Lattice(Side, Side).Topology, Torus = FieldGraph.Torus(16, 25).Topology;
    private static readonly SpectralDensity Matern = SpectralDensity.Matern(0.3, 1.5);

    [Theory]
    [InlineData("matern", 0.5, 0.0, 3)]
    [InlineData("matern", 0.1, 0.1, 3)]
    [InlineData("matern", 1.0, 0.5, 2)]
    [InlineData("matern", 0.5, 0.1, 1)]
    [InlineData("heat", 0.5, 0.05, 3)]
    [InlineData("mild", 0.5, 0.0, 0)]
    [InlineData("sum", 0.6, 0.2, 2)]
    [InlineData("markov", 0.4, 0.0, 2)]
    [InlineData("torus", 0.9, 0.0, 3)]
    [InlineData("torus", 0.2, 0.1, 3)]
    public void SolvesAreExactAndEstimatesAreAsGoodAsTheySay(string model, double share, double noise, int order)
    {
        var (engine, dense) = Engines(model, NeverExact with { NearbyOrder = order });
        var sites = Read(share, noise);
        using Conditional actual = engine.Observe(sites, default), expected = dense.Observe(sites, default);
        Assert.IsType<IterativeConditional>(actual);

        double[] y = new NormalStream(1, 0).Next(5 * sites.Count), solved = [.. y];
        Close.To(AsVector(expected.Predict(y.AsSpan(0, sites.Count))), AsVector(actual.Predict(y.AsSpan(0, sites.Count))));
        expected.Solve(y, 5);
        actual.Solve(solved, 5);
        Close.To(AsVector(y), AsVector(solved));

        AssertHonest(expected.Variances(default), actual.Variances(default), actual.VarianceErrors(default)!);
        Assert.InRange(SdError(expected.InverseDiagonal(default), actual.InverseDiagonal(default)), 0, 0.035);
        Assert.Equal(expected.LogDeterminant(default), actual.LogDeterminant(default), 4 * actual.LogDeterminantError(default));
    }

    [Theory]
    [InlineData("matern", 3)]
    [InlineData("mild", 0)]
    [InlineData("sum", 2)]
    [InlineData("markov", 2)]
    public void PriorVariancesAreAsGoodAsTheySay(string model, int order)
    {
        var (engine, dense) = Engines(model, NeverExact with { NearbyOrder = order });
        AssertHonest(dense.Variances(default), engine.Variances(default), engine.VarianceErrors(default)!);
    }

    [Fact]
    public void FewSitesOnALargeGraphHaveAnExactDeterminantAndSampledVariances()
    {
        var (engine, dense) = Engines("matern", NeverExact with { ExactVertices = 128 });
        var sites = Read(0.15, 0);
        using Conditional actual = engine.Observe(sites, default), expected = dense.Observe(sites, default);
        Close.To(expected.LogDeterminant(default), actual.LogDeterminant(default));
        Assert.Equal(0, actual.LogDeterminantError(default));
        AssertHonest(expected.Variances(default), actual.Variances(default), actual.VarianceErrors(default)!);
    }

    [Fact]
    public void TheErrorOfAnEstimatedEqualVarianceIsCounted()
    {
        var (engine, dense) = Engines("equal", NeverExact);
        double[] variances = engine.Variances(default);
        Assert.All(variances, variance => Close.To(variances[0], variance));
        Assert.Equal(dense.Variances(default)[0], variances[0], 4 * engine.VarianceErrors(default)!.Average());

        var sites = Read(0.2, 0.1);
        using Conditional actual = engine.Observe(sites, default), expected = dense.Observe(sites, default);
        AssertHonest(expected.Variances(default), actual.Variances(default), actual.VarianceErrors(default)!);
    }

    [Fact]
    public void TheDeterminantsStatedErrorIsItsScatter()
    {
        var (engine, dense) = Engines("mild", NeverExact with { NearbyOrder = 1 });
        double[] scores = [.. Enumerable.Range(0, 24).Select(seed =>
        {
            var sites = Read(0.15, 0.1, seed);
            using Conditional actual = engine.Observe(sites, default), expected = dense.Observe(sites, default);
            return (actual.LogDeterminant(default) - expected.LogDeterminant(default)) / actual.LogDeterminantError(default);
        })];
        Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.5, 1.6);
    }

    [Fact]
    public void TheDeterminantIsSmoothInTheParameters()
    {
        var sites = Read(0.5, 0.1);
        double Curvature(Func<SpectralPart[], CovarianceEngine> create)
        {
            double At(double nu) =>
                create([Part(Lattice, SpectralDensity.Matern(0.3, nu))]).Observe(sites, default).LogDeterminant(default);
            return (At(1.501) - (2 * At(1.5)) + At(1.499)) / 1e-6;
        }

        // Fresh probes at each value would be out by about 1e5.
        double exact = Curvature(parts => new DenseEngine(Size, parts, []));
        Assert.Equal(exact, Curvature(parts => new IterativeEngine(Lattice, parts, [], NeverExact)), 0.1 * Math.Abs(exact));
    }

    [Theory]
    [InlineData(0.05, 12)]
    [InlineData(0.5, 12)]
    [InlineData(1.0, 5)]
    public void ObservingIsFreeAndASolveTakesFewIterations(double share, int most)
    {
        var engine = new IterativeEngine(Lattice, [Part(Lattice, SpectralDensity.Matern(0.1, 1.5))], [], NeverExact);
        var sites = Read(share, 0);
        using var conditional = (IterativeConditional)engine.Observe(sites, default);
        Assert.Equal(0, engine.Passes);
        conditional.Solve(new NormalStream(1, 0).Next(sites.Count), 1);
        Assert.InRange(conditional.Iterations, 1, most);
    }

    [Fact]
    public void IterationsThatRunOutAreRefusedWithAWayOut()
    {
        var sites = Read(0.5, 0);
        using var conditional = Engines("heat", NeverExact with { MaxIterations = 3 }).Engine.Observe(sites, default);
        var refusal = Assert.Throws<InvalidModelException>(() => conditional.Solve(new NormalStream(1, 0).Next(sites.Count), 1));
        Assert.Contains("more noise", refusal.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheThreadCountChangesNoBit(bool isTorus)
    {
        // Large enough for a pass, and a transform, to be cut into pieces.
        var graph = (isTorus ? FieldGraph.Torus(8, 4200) : FieldGraph.Path(9000)).Topology;
        int[] vertices = [.. Enumerable.Range(0, graph.VertexCount).Where(vertex => vertex % 7 > 0)];
        double[] Use(int threads)
        {
            SpectralPart[] parts = [Part(graph, SpectralDensity.Matern(2, 0.5))];
            var limits = NeverExact with { Threads = threads, NearbyOrder = 1 };
            FilterEngine engine =
                isTorus ? new FourierEngine(graph, parts, limits) : new IterativeEngine(graph, parts, [], limits);
            using var conditional = engine.Observe(new(vertices, new double[vertices.Length]), default);
            return [.. conditional.Sample(new(1, 0), default), .. isTorus ? [] : conditional.Variances(default)];
        }

        Assert.Equal(Use(1), Use(3));
    }

    private static Vector<double> AsVector(double[] values) => Vector<double>.Build.Dense(values);

    /// <summary>The root mean square of the standard deviations' relative errors.</summary>
    private static double SdError(double[] expected, double[] actual) =>
        Math.Sqrt(expected.Zip(actual).Where(pair => pair.First > 0)
            .Average(pair => Math.Pow((pair.Second / pair.First) - 1, 2))) / 2;

    private static void AssertHonest(double[] expected, double[] actual, double[] errors)
    {
        Assert.Equal(expected.Select(Math.Sign), actual.Select(Math.Sign));
        Assert.InRange(SdError(expected, actual), 0, 0.035);
        double[] scores =
            [.. Enumerable.Range(0, Size).Where(i => expected[i] > 0).Select(i => (actual[i] - expected[i]) / errors[i])];
        Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.7, 1.4);
        Assert.InRange(scores.Average(), -0.5, 0.5);
    }

    /// <summary>Random sites, some of which are read twice and so have half the noise.</summary>
    private static Sites Read(double share, double noise, int seed = 0)
    {
        var random = new Random(seed);
        int[] vertices = [.. Enumerable.Range(0, Size).Where(_ => random.NextDouble() < share)];
        return new(vertices, Array.ConvertAll(vertices, vertex => vertex % 5 == 0 ? noise / 2 : noise));
    }

    private static SpectralPart Part(Topology graph, SpectralDensity density, GraphOperator kind = GraphOperator.Symmetric) =>
        new(graph.Operator(kind, EdgeWeighting.None), density, EqualVariance: false);

    private static (FilterEngine Engine, DenseEngine Dense) Engines(string model, IterativeLimits limits)
    {
        double[] scale = [.. Enumerable.Range(0, Size).Select(vertex => 1.5 + Math.Sin(vertex))];
        SpectralPart[] parts = model switch
        {
            "heat" => [Part(Lattice, SpectralDensity.Heat(6, 10), GraphOperator.Laplacian)],
            "mild" => [Part(Lattice, SpectralDensity.From(x => Math.Sqrt(1.5 + x) * Math.Exp(x)))],
            "sum" => [Part(Lattice, Matern, GraphOperator.Adjacency) with { VertexScale = scale },
                Part(Lattice, SpectralDensity.Heat(2) + SpectralDensity.Car(-0.5), GraphOperator.Laplacian)],
            "equal" => [Part(Lattice, Matern) with { EqualVariance = true }],
            "torus" => [Part(Torus, Matern)],
            _ => [Part(Lattice, Matern)],
        };
        MarkovComponent[] precisions = model == "markov"
            ? [new(Matrix<double>.Build.Sparse(Size, Size, (i, j) => i == j ? 1 : Math.Abs(i - j) == 1 ? 0.4 : 0))]
            : [];
        FilterEngine engine =
            model == "torus" ? new FourierEngine(Torus, parts, limits) : new IterativeEngine(Lattice, parts, precisions, limits);
        return (engine, new(Size, parts, precisions));
    }
}
