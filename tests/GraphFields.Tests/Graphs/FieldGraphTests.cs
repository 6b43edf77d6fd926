using MathNet.Numerics.LinearAlgebra;
using QuikGraph;
using QuikGraph.Algorithms;
using Seed = FsCheck.DoNotSize<int>;
using Street = QuikGraph.TaggedEdge<string, double>;

namespace GraphFields.Tests;

public class FieldGraphTests
{
    [SeededProperty]
    public void TheOperatorsAndTheEndsOfTheirSpectraMatchTheirDefinitions(Seed seed)
    {
        var g = new RandomGraph(seed.Item, maxSize: 60);
        Close.To(g.W, g.Graph.Operator(g.Operator), 1e-14);
        AssertEnds(g.Graph, g.Operator);
    }

    [Theory]
    [InlineData(false, 7)]
    [InlineData(false, 2, 5)]
    [InlineData(false, 1, 4, 3)]
    [InlineData(true, 7)]
    [InlineData(true, 2, 5)]
    [InlineData(true, 1, 4, 3)]
    public void AGridIsTheProductOfItsSidesWithAKnownSpectrum(bool wraps, params int[] sides)
    {
        FieldGraph<int> Grid(params int[] lengths) => wraps ? FieldGraph.Torus(lengths) : FieldGraph.Lattice(lengths);
        var grid = Grid(sides);
        var product = FieldGraph.Product(Grid(sides[0]), sides.Length == 1 ? Grid(1) : Grid(sides[1..]));
        foreach (var kind in Enum.GetValues<GraphOperator>())
        {
            Close.To(product.Operator(kind), grid.Operator(kind), 1e-15);
            AssertEnds(grid, kind);
        }
    }

    [Fact]
    public void TheBuiltInGraphsHaveTheirShapes()
    {
        Assert.Equal([1, 4, 6, 9], Neighbours(FieldGraph.Lattice(3, 4), 5));
        Assert.Equal([1, 3, 4, 8], Neighbours(FieldGraph.Torus(3, 4), 0));
        Assert.Equal([3], Neighbours(FieldGraph.Path(5), 4));
        var chain = FieldGraph.RhombusChain(3);
        Assert.Equal((12, 14), (chain.VertexCount, chain.EdgeCount));
        Assert.Equal([3, 5, 6], Neighbours(chain, 4));
    }

    [Fact]
    public void AProductKeepsItsFactorsWeightsAndVertices()
    {
        var product = FieldGraph.Product(Arcs(new Street("a", "b", 5)), FieldGraph.Path(3));
        Assert.Equal(4, product.IndexOf(("b", 1)));
        Assert.True(product.TryGetEdge(("b", 2), ("a", 2), out var across));
        Assert.True(product.TryGetEdge(("a", 0), ("a", 1), out var along));
        Assert.Equal((5, 1), (across.Tag, along.Tag));
        Assert.False(product.ContainsEdge(("a", 0), ("b", 1)));
    }

    [Fact]
    public void ParallelArcsAddTwoWayArcsAverageAndLoopsGo()
    {
        var graph = Arcs(
            new("a", "b", 1), new("a", "b", 3), new("b", "a", 10), new("b", "c", 2), new("d", "d", double.PositiveInfinity));
        Assert.Equal([("a", "b", 7.0), ("b", "c", 2.0)], graph.Edges.Select(edge => (edge.Source, edge.Target, edge.Tag)));
        Assert.Equal((1, 1, 1), (graph.Repairs.SelfLoops, graph.Repairs.ParallelEdges, graph.Repairs.TwoWayPairs));
        Assert.Equal((4, 2, 1), (graph.VertexCount, graph.ComponentCount, graph.IsolatedCount));

        // Without weights each pair counts once, and a power applies before the merging: ((1 + 1/3) + 1/10)/2 against 1/2.
        var unweighted = graph.Operator(GraphOperator.Adjacency, EdgeWeighting.None);
        var inverse = graph.Operator(GraphOperator.Adjacency, EdgeWeighting.Parse("1/weight"));
        Assert.Equal(unweighted[1, 2], unweighted[0, 1]);
        Close.To(43.0 / 30, inverse[0, 1] / inverse[1, 2]);
        Assert.All(graph.Operator(GraphOperator.Symmetric).Row(3), entry => Assert.Equal(0, entry));
    }

    [Fact]
    public void UndirectedParallelEdgesAddWhicheverWayTheyPoint()
    {
        var graph = FieldGraph.From(
            new Street[] { new("a", "b", 1), new("b", "a", 3) }.ToUndirectedGraph<string, Street>(), edge =>
            edge.Tag);
        Assert.Equal(4, Assert.Single(graph.Edges).Tag);
    }

    [Fact]
    public void AZeroLengthIsRaisedToTheSmallestPositiveOneWithAWarning()
    {
        var graph = Arcs(new("a", "b", 0), new("b", "c", 2), new("c", "d", 8));
        var weighting = EdgeWeighting.From("weight", -1);
        var w = graph.Operator(GraphOperator.Adjacency, weighting);
        Assert.Equal((0.5, 0.5, 0.125), (w[0, 1], w[1, 2], w[2, 3]));
        var fit = graph.Fit([new("a", 1), new("b", 2), new("d", 7)], new FitOptions { Weighting = weighting });
        Assert.Contains(fit.Warnings, warning =>
            warning.Contains("raised to the smallest positive value, 2", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(-1.0)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void ABadWeightIsRefusedWithItsEdge(double weight) =>
        Assert.Contains("from a to b", Assert.Throws<GraphFieldsException>(() => Arcs(new Street("a", "b", weight))).Message);

    [Fact]
    public void EmptyAndOversizedGraphsAreRefused()
    {
        Assert.Contains("at least one vertex", Assert.Throws<GraphFieldsException>(() => Arcs()).Message);
        Assert.Contains(
            "at most 100,000,000", Assert.Throws<GraphFieldsException>(() => FieldGraph.Lattice(100_000, 100_000)).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => FieldGraph.Torus(3, 0));
    }

    [Fact]
    public void QuikGraphsAlgorithmsRunOnIt()
    {
        var graph = Arcs(new("a", "b", 1), new("c", "b", 1), new("a", "c", 5), new("x", "y", 1));
        Assert.True(graph.ShortestPathsDijkstra(edge => edge.Tag, "c")("a", out var path));
        Assert.Equal(2, path.Sum(edge => edge.Tag));
        Assert.Equal(2, graph.ConnectedComponents(new Dictionary<string, int>()));
        Assert.Equal(3, graph.MinimumSpanningTreeKruskal(edge => edge.Tag).Sum(edge => edge.Tag));
    }

    [Theory]
    [InlineData("none", null, 0)]
    [InlineData("length", "length", 1)]
    [InlineData("1/length", "length", -1)]
    [InlineData("length^-0.5", "length", -0.5)]
    public void AWeightingIsReadAsItIsWritten(string text, string? column, double power)
    {
        var weighting = EdgeWeighting.Parse(text);
        Assert.Equal((column, power, text), (weighting.Column, weighting.Power, weighting.ToString()));
    }

    [Fact]
    public void ABadWeightingIsRefused()
    {
        Assert.Throws<FormatException>(() => EdgeWeighting.Parse("length^two"));
        var refusal = Assert.Throws<GraphFieldsException>(() =>
            Arcs(new Street("a", "b", 1)).Operator(GraphOperator.Symmetric, EdgeWeighting.From("lanes")));
        Assert.Contains("It has: weight", refusal.Message);
    }

    private static FieldGraph<string> Arcs(params Street[] arcs) =>
        FieldGraph.From(arcs.ToAdjacencyGraph<string, Street>(), arc => arc.Tag);

    private static IEnumerable<int> Neighbours(FieldGraph<int> graph, int vertex) =>
        graph.AdjacentEdges(vertex).Select(edge => edge.GetOtherVertex(vertex));

    private static void AssertEnds(FieldGraph<int> graph, GraphOperator kind)
    {
        var values = Matrix<double>.Build.DenseOfMatrix(graph.Operator(kind)).Evd(Symmetricity.Symmetric).EigenValues.Real();
        var w = graph.Topology.Operator(kind, graph.Topology.DefaultWeighting);
        Close.To(values.Minimum(), w.Bottom, 1e-12);
        Close.To(values.Maximum(), w.Top, 1e-12);
    }
}
