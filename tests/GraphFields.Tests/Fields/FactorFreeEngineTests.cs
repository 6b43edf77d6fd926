using MathNet.Numerics.LinearAlgebra;
using Seed = FsCheck.DoNotSize<int>;

namespace GraphFields.Tests;

/// <summary>
/// The iterative engine's ways for graphs that do not factor, forced onto small graphs, against the plain formulas.
/// </summary>
public class FactorFreeEngineTests
{
    [SeededProperty]
    public void ProductsSolvesAndMeansMatchThePlainFormulas(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        bool keepsColumns = g.Random.Next(2) == 0;
        var (engine, k) = Model(g, keepsColumns);
        var (sites, y, c, cross) = Read(g, k);
        var x = Vector<double>.Build.Dense(g.Size, _ => g.Between(-1, 1));
        double[] product = x.ToArray(), solved = y.ToArray(), posterior = x.ToArray();

        engine.Multiply(product, default);
        Close.To(k * x, Dense(product));
        var conditional = engine.Observe(sites, default);
        Assert.Equal(keepsColumns, conditional is ColumnConditional);
        conditional.Solve(solved, 1);
        Close.To(c.Solve(y), Dense(solved));
        Close.To(cross * c.Solve(y), Dense(conditional.Predict(y.ToArray())));
        conditional.Multiply(posterior, default);
        Close.To((k * x) - (cross * c.Solve(cross.TransposeThisAndMultiply(x))), Dense(posterior));
        if (keepsColumns)
        {
            Close.To(c.Cholesky().DeterminantLn, conditional.LogDeterminant(default));
            Close.To(c.Inverse().Diagonal(), Dense(conditional.InverseDiagonal(default)));
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void SampledVariancesAreWithinTheirStatedErrors(bool keepsColumns)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var g = new RandomGraph(seed);
            var (engine, k) = Model(g, keepsColumns);
            var (sites, _, c, cross) = Read(g, k);
            var conditional = engine.Observe(sites, default);
            var expected = (k - (cross * c.Solve(cross.Transpose()))).Diagonal();
            double[] variances = conditional.Variances(default), errors = conditional.VarianceErrors(default)!;
            for (int vertex = 0; vertex < g.Size; vertex++)
                Assert.Equal(expected[vertex], variances[vertex], 1e-8 + (5 * errors[vertex]));

            // Five times the relative error of 512 draws.
            foreach (var (exact, estimate) in c.Inverse().Diagonal().Zip(conditional.InverseDiagonal(default)))
                Assert.Equal(exact, estimate, 5 * Math.Sqrt(2.0 / PairedDraws.Most) * exact);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheNumberOfThreadsChangesNoResult(bool keepsColumns)
    {
        double[] Variances(int threads)
        {
            var g = new RandomGraph(seed: 3);
            var (engine, k) = Model(g, keepsColumns, threads);
            return engine.Observe(Read(g, k).Sites, default).Variances(default);
        }

        Assert.Equal(Variances(threads: 1), Variances(threads: 3));
    }

    [Fact]
    public void AWideUnreadRegionGetsAFactorWhereIterationsWouldBeSlow()
    {
        var graph = FieldGraph.Lattice(10, 10, 40).Topology;
        SpectralPart[] parts = [new SpectralComponent(SpectralDensity.Matern(0.05, 2)).On(graph)];
        var engine = new IterativeEngine(graph, parts, [], IterativeLimits.WithoutFactors with { KeptColumns = 0 });
        Conditional Observe(Func<int, bool> isRead)
        {
            int[] vertices = [.. Enumerable.Range(0, graph.VertexCount).Where(isRead)];
            return engine.Observe(new(vertices, Array.ConvertAll(vertices, _ => 0.1)), default);
        }

        Assert.IsType<SparseConditional>(Observe(vertex => vertex % 40 < 16));
        Assert.IsType<IterativeConditional>(Observe(vertex => vertex % 7 < 3));
    }

    private static Vector<double> Dense(double[] values) => Vector<double>.Build.Dense(values);

    private static (IterativeEngine Engine, Matrix<double> K) Model(RandomGraph g, bool keepsColumns, int threads = 1)
    {
        var density = g.RationalDensity();
        double[] scale = [.. Enumerable.Range(0, g.Size).Select(_ => g.Between(0.5, 2))];
        var part = new SpectralComponent(density) { Operator = g.Operator, VertexScale = scale }.On(g.Graph.Topology);
        var limits = IterativeLimits.WithoutFactors with
        {
            ExactVertices = 0,
            ExactWork = 0,
            KeptColumns = keepsColumns ? g.Size : 0,
            Threads = threads,
        };
        return (new(g.Graph.Topology, [part], [], limits),
            g.Covariance(density).MapIndexed((i, j, value) => value * scale[i] * scale[j]));
    }

    /// <summary>Some sites, a third of them exact, with their values, their covariance C and K's columns there.</summary>
    private static (Sites Sites, Vector<double> Y, Matrix<double> C, Matrix<double> Cross) Read(RandomGraph g, Matrix<double> k)
    {
        int[] vertices = [.. g.Readings().Keys.Append(0).Distinct().Order()];
        double[] noise = Array.ConvertAll(vertices, _ => g.Random.Next(3) * 0.2);
        var build = Matrix<double>.Build;
        return (new(vertices, noise), Vector<double>.Build.Dense(vertices.Length, _ => g.Between(-2, 2)),
            build.Dense(vertices.Length, vertices.Length, (i, j) => k[vertices[i], vertices[j]] + (i == j ? noise[i] : 0)),
            build.Dense(g.Size, vertices.Length, (i, j) => k[i, vertices[j]]));
    }
}
