using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

public class ChebyshevTests
{
    private static readonly Workers Two = new(2, default);

    [Theory]
    [InlineData(32)]
    [InlineData(1024)]
    public void ASeriesHasTheKnownCoefficients(int nodes)
    {
        // (1 − ρ²)/(1 − 2ρx + ρ²) = 1 + 2Σ ρᵏT_k(x).
        double[] series = ChebyshevSeries.Through([.. new Interval(-1, 1).Nodes(nodes).Select(x => 0.75 / (1.25 - x))]);
        Assert.All(Enumerable.Range(0, 20), k => Assert.Equal(k == 0 ? 1 : 2 * Math.Pow(0.5, k), series[k], 1e-12));
    }

    [Fact]
    public void AnApproximationMeetsItsToleranceOrIsRefused()
    {
        var interval = new Interval(-0.6, 0.9);
        static double Steep(double x) => Math.Pow(0.901 - x, -1.5);
        double[] series = ChebyshevSeries.Approximate(Steep, interval, 1e-9, maxDegree: 2000)!;
        Assert.All(interval.Nodes(77).Append(0.9), x =>
            Assert.Equal(Steep(x), ChebyshevSeries.Evaluate(series, interval, x), 1e-9 * Steep(0.9)));
        Assert.Null(ChebyshevSeries.Approximate(Steep, interval, 1e-9, maxDegree: 100));
        Assert.Null(ChebyshevSeries.Approximate(x => Math.Exp(-1e9 * (0.9 - x)), interval, 1e-6, maxDegree: 1000));
        Assert.Equal(3, ChebyshevSeries.Approximate(x => 1 + (x * x), interval, 1e-13, maxDegree: 100)!.Length);
    }

    [SeededProperty]
    public void MomentsAndProductsEqualTheDenseRecurrence(int seed)
    {
        var graph = new RandomGraph(seed);
        var w = graph.Graph.Topology.Operator(graph.Operator, graph.Graph.Topology.DefaultWeighting);
        var t = Polynomials(graph.W, w.Interval, degree: 8);
        var x = Matrix<double>.Build.Dense(graph.Size, Panel.Width, (_, _) => graph.Between(-1, 1));

        var moments = w.Chebyshev.Moments(ToPanel(x), new(graph.Size), 8, Two);
        for (int k = 0; k <= 8; k++)
            Close.To(x.Transpose() * t[k] * x, Matrix<double>.Build.Dense(4, 4, (a, b) => moments[a, b][k]), 1e-11);

        w.Chebyshev.Walk(ToPanel(x), new(graph.Size), 8, Two, (k, panel) => Close.To(t[k] * x, ToMatrix(panel), 1e-11));

        double[][] series = [.. Enumerable.Range(0, 4).Select(_ =>
            Enumerable.Range(0, graph.Random.Next(1, 9)).Select(_ => graph.Between(-1, 1)).ToArray())];
        var applied = ToPanel(x);
        w.Chebyshev.Apply(series, applied, new(graph.Size), new(graph.Size), Two);
        for (int lane = 0; lane < 4; lane++)
        {
            var expected = series[lane].Select((c, k) => c * t[k]).Aggregate((a, b) => a + b) * x.Column(lane);
            Close.To(expected, ToMatrix(applied).Column(lane), 1e-11);
        }
    }

    [Fact]
    public void MomentsDoNotDependOnTheThreadCount()
    {
        var w = FieldGraph.Lattice(200, 170).Topology.Operator(GraphOperator.Symmetric, EdgeWeighting.None);
        double[] Moments(int threads)
        {
            var panel = new Panel(w.Size);
            panel.FillWithSigns(new Random(1));
            return w.Chebyshev.Moments(panel, new(w.Size), 12, new(threads, default))[1, 3];
        }

        Assert.Equal(Moments(1), Moments(3));
    }

    [Theory]
    [InlineData(GraphOperator.Symmetric, false, 41, 23)]
    [InlineData(GraphOperator.Symmetric, false, 2, 90)]
    [InlineData(GraphOperator.Symmetric, false, 14, 15, 3)]
    [InlineData(GraphOperator.Adjacency, false, 41, 2)]
    [InlineData(GraphOperator.Laplacian, false, 41, 2, 1)]
    [InlineData(GraphOperator.Laplacian, false, 30, 31)]
    [InlineData(GraphOperator.Symmetric, true, 30, 7, 2)]
    public void AGridsTracesAreExact(GraphOperator kind, bool isTorus, params int[] sides)
    {
        var w = (isTorus ? FieldGraph.Torus(sides) : FieldGraph.Lattice(sides)).Topology.Operator(kind, EdgeWeighting.None);
        double[] eigenvalues = w.Eigensystem(default).Values;
        foreach (int degree in (int[])[2, 8, 30])
        {
            var traces = new SpectralTraces(w, null).Moments(degree, 8, Two);
            Assert.Equal(0, traces.Probes);
            Assert.All(Enumerable.Range(0, degree + 1), k => Assert.Equal(
                eigenvalues.Sum(x => Math.Cos(k * Math.Acos(Math.Clamp((x - w.Interval.Middle) / w.Interval.HalfWidth, -1, 1)))),
                traces.Mean[k], 1e-8));
        }
    }

    [Fact]
    public void ProbedTracesAreWithinTheirStatedError()
    {
        // Every vertex of a torus has the same measure, so any weights give a known answer.
        var w = FieldGraph.Torus(150, 140).Topology.Operator(GraphOperator.Symmetric, EdgeWeighting.None);
        var random = new Random(1);
        double[] weights = [.. Enumerable.Range(0, w.Size).Select(_ => (double)random.Next(3))];
        double[] perVertex = [.. new SpectralTraces(w, null).Moments(80, 8, Two).Mean.Select(trace => trace / w.Size)];
        var traces = new SpectralTraces(w, weights).Moments(80, 32, Two);

        Assert.Equal(32, traces.Probes);
        Assert.All(Enumerable.Range(0, 7), k => Assert.Equal(weights.Sum() * perVertex[k], traces.Mean[k], 1e-7));
        double[] errors = [.. Enumerable.Range(30, 50).Select(k =>
            (traces.Mean[k] - (weights.Sum() * perVertex[k])) / traces.Error(moments => moments[k]))];
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0.6, 1.8);
    }

    private static Matrix<double>[] Polynomials(Matrix<double> w, Interval interval, int degree)
    {
        var identity = Matrix<double>.Build.DenseIdentity(w.RowCount);
        List<Matrix<double>> t = [identity, (w - (interval.Middle * identity)) / interval.HalfWidth];
        while (t.Count <= degree)
            t.Add((2 * t[1] * t[^1]) - t[^2]);
        return [.. t];
    }

    private static Panel ToPanel(Matrix<double> x)
    {
        var panel = new Panel(x.RowCount);
        x.ToRowMajorArray().CopyTo(panel.Values);
        return panel;
    }

    private static Matrix<double> ToMatrix(Panel panel) =>
        Matrix<double>.Build.Dense(panel.Size, Panel.Width, (row, lane) => panel[row, lane]);
}
