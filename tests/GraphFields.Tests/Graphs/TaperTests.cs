using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;
using QuikGraph;

namespace GraphFields.Tests;

public sealed class TaperTests
{
    private static readonly Workers One = new(1, CancellationToken.None);

    [Theory]
    [InlineData(5, 25, GraphOperator.Adjacency)]
    [InlineData(8, 30, GraphOperator.Symmetric)]
    [InlineData(6, 14, GraphOperator.Symmetric)]
    [InlineData(7, 13, GraphOperator.Laplacian)]
    [InlineData(300, 320, GraphOperator.Laplacian)]
    public void AWindowOfTheSquareLatticeHasThePapersTaper(int n, int side, GraphOperator kind)
    {
        int margin = (side - n) / 2, corner = margin * (side + 1);
        var taper = FieldGraph.Lattice(side, side).BoundaryTaper(Window(side, margin, n, n), 2, new() { Operator = kind });
        foreach (int at in new[] { corner, corner + side + 1 })
        {
            Assert.Equal(1, taper.Entry(at, at));
            Close.To(n / (n - 1.0), taper.Entry(at, at + 1), 1e-14);
            Close.To(n / (n - 1.0), taper.Entry(at + side, at), 1e-14);
            Close.To(n * n / Math.Pow(n - 1, 2), taper.Entry(at + 1, at + side), 1e-14);
            Close.To(n / (n - 2.0), taper.Entry(at, at + (2 * side)), 1e-14);
            Assert.Equal(1, taper.Entry(at, at + side + 2));
        }

        Assert.Equal(4, taper.ClassCount);
        Close.To(n / (n - 2.0), taper.Largest, 1e-14);
    }

    [SeededProperty(MaxTest = 60)]
    public void TheTraceIdentityHoldsOnPeriodicGraphs(int seed)
    {
        var random = new Random(seed);
        int hops = random.Next(1, 4);
        var (graph, observed) = Periodic(random, hops);
        var kind = Enum.GetValues<GraphOperator>()[random.Next(3)];
        var taper = graph.BoundaryTaper(observed, hops, new() { Operator = kind });
        Assert.True(taper.Largest > 1);

        var w = Matrix<double>.Build.DenseOfMatrix(graph.Operator(kind));
        var polynomial = Polynomial(w, hops, random);
        var rational = (Identity(w) - ((0.5 + (0.4 * random.NextDouble())) * w)).Inverse();
        AssertTraceIdentity(graph, observed, taper, polynomial, rational);
    }

    [Theory]
    [InlineData(GraphOperator.Adjacency)]
    [InlineData(GraphOperator.Symmetric)]
    public void OnlyTheObservedPartOfAGraphCounts(GraphOperator kind)
    {
        // A lattice with a path of 60 at one corner, observed on 20 of the path's vertices.
        var graph = Graph(160, [.. FieldGraph.Lattice(10, 10).Edges.Select(edge => (edge.Source, edge.Target, 1.0)),
            .. Enumerable.Range(99, 60).Select(vertex => (vertex, vertex + 1, 1.0))]);
        int[] observed = [.. Enumerable.Range(120, 20)];
        var taper = graph.BoundaryTaper(observed, 2, new() { Operator = kind });
        Close.To(20 / 19.0, taper.Entry(125, 126), 1e-14);
        Close.To(20 / 18.0, taper.Entry(125, 127), 1e-14);
        var w = Matrix<double>.Build.DenseOfMatrix(graph.Operator(kind));
        AssertTraceIdentity(graph, observed, taper, Polynomial(w, 2, new(1)), Polynomial(w, 10, new(2)));
    }

    [Theory]
    [InlineData(false, 84, 3)]
    [InlineData(true, 81, 20)]
    [InlineData(true, 32, 19)]
    public void HopBallsHaveATaper(bool isChain, int centre, int radius)
    {
        var graph = isChain ? FieldGraph.RhombusChain(40) : FieldGraph.Lattice(13, 13);
        HashSet<int> ball = [centre];
        for (int hop = 0; hop < radius; hop++)
            ball.UnionWith([.. ball.SelectMany(graph.AdjacentEdges).SelectMany(edge => new[] { edge.Source, edge.Target })]);
        var taper = graph.BoundaryTaper(ball, 2, new() { Operator = GraphOperator.Adjacency });
        var w = Matrix<double>.Build.DenseOfMatrix(graph.Operator(GraphOperator.Adjacency));
        AssertTraceIdentity(graph, [.. ball], taper, Polynomial(w, 2, new(1)), Polynomial(w, 4, new(2)));
    }

    [SeededProperty(MaxTest = 20)]
    public void CorrectionsAreTheDenseOnes(int seed)
    {
        var random = new Random(seed);
        int hops = random.Next(1, 4);
        var (graph, observed) = Periodic(random, hops);
        var w = graph.Topology.Operator(Enum.GetValues<GraphOperator>()[random.Next(3)], graph.Topology.DefaultWeighting);
        var taper = Taper.Find(w, observed, hops, One, out _)!;
        var excess = Matrix<double>.Build.Dense(w.Size, w.Size, (i, j) =>
            observed.Contains(i) && observed.Contains(j) ? taper.Entry(i, j) - 1 : 0);
        var x = Matrix<double>.Build.Dense(w.Size, Panel.Width, (_, _) => random.NextDouble() - 0.5);
        double[] series = [.. Enumerable.Range(0, 25).Select(_ => random.NextDouble() - 0.5)];
        double[] a = [.. observed.Select(i => x[i, 0])], b = [.. observed.Select(i => x[i, 1])];
        double[] shorter = taper.Correction(a, b, 3), correction = taper.Correction(a, b, series.Length - 1);
        Assert.Equal(shorter, correction[..4]);

        var identity = Identity(excess);
        var mapped = (graph.Operator(w.Kind) - (w.Interval.Middle * Matrix<double>.Build.SparseIdentity(w.Size)))
            / w.Interval.HalfWidth;
        Matrix<double> previous = mapped * identity, current = identity, expected = x;
        for (int k = 0; k < series.Length; k++)
        {
            var product = excess.PointwiseMultiply(current) * x;
            Close.To(x.Column(0) * product.Column(1), correction[k]);
            expected += series[k] * product;
            (previous, current) = (current, (2 * (mapped * current)) - previous);
        }

        Panel input = new(w.Size), result = new(w.Size);
        x.ToRowMajorArray().CopyTo(input.Values);
        input.Values.CopyTo(result.Values);
        taper.AddCorrection(series, input, result);
        Close.To(expected, Matrix<double>.Build.Dense(w.Size, Panel.Width, (i, lane) => result[i, lane]));
    }

    [Fact]
    public void NeitherNumberingNorThreadsChangeTheTaper()
    {
        const int Side = 60;
        var random = new Random(1);
        var lattice = FieldGraph.Lattice(Side, Side);
        int[] names = [.. Enumerable.Range(0, Side * Side)];
        random.Shuffle(names);
        var shuffled = Graph(names.Length, [.. lattice.Edges.Select(edge => (names[edge.Source], names[edge.Target], 0.1))]);
        int[] observed = [.. Window(Side, 4, 50, 45).Where(_ => random.NextDouble() < 0.9)];
        int[] renamed = [.. observed.Select(vertex => names[vertex]).Order()];
        var plain = lattice.BoundaryTaper(observed, 2);
        var w = shuffled.Topology.Operator(GraphOperator.Symmetric, shuffled.Topology.DefaultWeighting);
        Taper alone = Taper.Find(w, renamed, 2, One, out _)!, shared = Taper.Find(w, renamed, 2, One with { Count = 3 }, out _)!;

        Assert.Equal(plain.ClassCount, shared.ClassCount);
        int[] some = observed[..200];
        foreach (int i in some)
            Assert.Equal(some.Select(j => plain.Entry(i, j)), some.Select(j => shared.Entry(names[i], names[j])));
        double[] a = [.. renamed.Select(_ => random.NextDouble())];
        Assert.Equal(alone.Correction(a, a, 20), shared.Correction(a, a, 20));
    }

    [Fact]
    public void NoiseNeverSplitsAClass()
    {
        // The sizes step through the edges of the bins that classes are filed in.
        for (int step = 0; step < 100; step++)
        {
            var classes = new MeasureClasses();
            double size = Math.Exp(step * 1e-7);
            Assert.Equal(0, classes.Add([0, size * (1 - 1e-13)]));
            Assert.Equal(0, classes.Add([1e-14, size * (1 + 1e-13)]));
            Assert.Equal(1, classes.Add([0, size * (1 + 1e-8)]));
        }
    }

    [Fact]
    public void WithEveryVertexObservedTheTaperIsAllOnes()
    {
        var graph = new RandomGraph(3).Graph;
        var taper = graph.BoundaryTaper(graph.Vertices, 2);
        Assert.Equal((1, 1.0), (taper.ClassCount, taper.Largest));
        Assert.All(graph.Edges, edge => Assert.Equal(1, taper.Entry(edge.Source, edge.Target)));
    }

    [Fact]
    public void AnEdgeWithoutWeightNeedsNoMatch()
    {
        var graph = Graph(4, [(0, 1, 1), (1, 2, 0), (2, 3, 2)]);
        Assert.Equal(1, graph.BoundaryTaper([0, 1], 2, new() { Operator = GraphOperator.Laplacian }).Largest);
    }

    [Fact]
    public void FailuresSayWhy()
    {
        static void Fails(string reason, FieldGraph<int> graph, IEnumerable<int> observed, int hops) => Assert.Contains(
            reason,
            Assert.Throws<GraphFieldsException>(() =>
                graph.BoundaryTaper(observed, hops, new() { Operator = GraphOperator.Adjacency })).Message,
            StringComparison.Ordinal);

        var random = new Random(1);
        var lattice = FieldGraph.Lattice(40, 40);
        Fails("like no pair inside", lattice, Window(40, 15, 2, 2), 2);
        Fails("more often than they stay", lattice, Window(40, 15, 3, 3), 2);
        Fails("more often than they stay", FieldGraph.Torus(40, 40), lattice.Vertices.Where(_ => random.NextDouble() < 0.4), 1);

        // Without weights or triangles, all edges agree up to the second moment; that must not pass for regularity.
        var streets = Graph(
            1600, [.. lattice.Edges.Where(_ => random.NextDouble() < 0.7).Select(e => (e.Source, e.Target, 1.0))]);
        Fails("its own local measure", streets, streets.Vertices.Where(_ => random.NextDouble() < 0.7), 1);
        var star = Graph(20_000, [.. Enumerable.Range(1, 19_999).Select(leaf => (0, leaf, 1.0))]);
        Fails("too many vertices", star, Enumerable.Range(0, 19_000), 2);
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        var ring = FieldGraph.Torus(20);
        Assert.Throws<ArgumentException>(() => ring.BoundaryTaper([], 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => ring.BoundaryTaper([0, 1], 0));
        Assert.Throws<GraphFieldsException>(() => ring.BoundaryTaper([0, 1], int.MaxValue));
        Assert.Throws<ArgumentException>(() => ring.BoundaryTaper([0, 1, 2], 1).Entry(2, 3));
    }

    private static void AssertTraceIdentity(
        FieldGraph<int> graph, int[] observed, BoundaryTaper<int> taper, Matrix<double> f, Matrix<double> g)
    {
        double whole = observed.Sum(i => graph.Vertices.Sum(j => f[i, j] * g[j, i]));
        Close.To(whole, observed.Sum(i => observed.Sum(j => f[i, j] * taper.Entry(j, i) * g[j, i])), 1e-10);
        Assert.NotEqual(whole, observed.Sum(i => observed.Sum(j => f[i, j] * g[j, i])), 1e-8 * Math.Abs(whole));
    }

    /// <summary>A torus, or a random weighted cell repeated round a ring, with a window wide enough for the hops.</summary>
    private static (FieldGraph<int> Graph, int[] Observed) Periodic(Random random, int hops)
    {
        if (random.Next(3) == 0)
        {
            int rows = random.Next((2 * hops) + 3, 11), columns = random.Next((2 * hops) + 3, 11);
            int height = random.Next((2 * hops) + 1, rows), width = random.Next((2 * hops) + 1, columns);
            return (FieldGraph.Torus(rows, columns), Window(columns, 0, height, width));
        }

        int cell = random.Next(1, 5), cells = random.Next((2 * hops) + 5, 20), size = cell * cells;
        bool isWeighted = random.Next(3) > 0;
        List<(int, int, double)> edges = [];
        for (int i = 0; i < cell + 2; i++)
        {
            // The first edges make a ring through every vertex, and the others reach at most into the next cell.
            int from = i < cell ? i : random.Next(cell), to = i < cell ? i + 1 : random.Next(2 * cell);
            double weight = isWeighted ? 0.5 + random.NextDouble() : 1;
            edges.AddRange(Enumerable.Range(0, cells).Select(at => (from + (at * cell), (to + (at * cell)) % size, weight)));
        }

        int start = random.Next(size), length = random.Next(((2 * hops) + 2) * cell, size - cell);
        return (Graph(size, edges), [.. Enumerable.Range(start, length).Select(vertex => vertex % size).Order()]);
    }

    private static int[] Window(int columns, int margin, int height, int width) =>
        [.. Enumerable.Range(margin, height).SelectMany(row => Enumerable.Range((row * columns) + margin, width))];

    private static FieldGraph<int> Graph(int size, List<(int Source, int Target, double Weight)> edges)
    {
        var graph = new UndirectedGraph<int, TaggedEdge<int, double>>(allowParallelEdges: true);
        graph.AddVertexRange(Enumerable.Range(0, size));
        graph.AddEdgeRange(edges.Select(edge => new TaggedEdge<int, double>(edge.Source, edge.Target, edge.Weight)));
        return FieldGraph.From(graph, edge => edge.Tag);
    }

    private static Matrix<double> Identity(Matrix<double> like) => Matrix<double>.Build.DenseIdentity(like.RowCount);

    private static Matrix<double> Polynomial(Matrix<double> w, int degree, Random random)
    {
        var sum = Identity(w);
        for (int k = 0; k < degree; k++)
            sum = (w * sum) + ((0.2 + random.NextDouble()) * Identity(w));
        return sum;
    }
}
