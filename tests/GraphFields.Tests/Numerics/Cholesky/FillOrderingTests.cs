using FsCheck.Xunit;
using GraphFields.Numerics;
using static GraphFields.Tests.SamplePatterns;

namespace GraphFields.Tests;

public class FillOrderingTests
{
    private static readonly Workers TwoThreads = new(2, default);

    [Property(Replay = "(1,3)", MaxTest = 200)]
    public void ColumnCountsMatchEliminationDoneEdgeByEdge(byte size, byte density, int seed)
    {
        var random = new Random(seed);
        int vertices = size % 50 + 1;
        SparsePattern pattern = RandomGraph(random, vertices, vertices * (density % 8) / 2);
        int[] order = [.. Enumerable.Range(0, vertices)];
        random.Shuffle(order);
        var tree = new EliminationTree(pattern, order, default);
        int[] counts = Eliminate(pattern, order);
        Assert.Equal(tree.Order.Select(vertex => counts[vertex]), tree.Counts);
    }

    [Property(Replay = "(1,3)", MaxTest = 200)]
    public void MinimumDegreeOrdersExactlyTheInterior(byte size, byte density, byte halo, int seed)
    {
        int vertices = 3 * size + 1, interior = vertices - halo % vertices;
        SparsePattern pattern = RandomGraph(new Random(seed), vertices, vertices * (density % 12));
        Assert.Equal(
            Enumerable.Range(0, interior), MinimumDegree.Order(pattern.RowStarts, pattern.Columns, interior, default).Order());
    }

    [Fact]
    public void ForestsHaveNoFill()
    {
        SparsePattern forest = RandomForest(new Random(1), 5000);
        Assert.Equal((forest.EntryCount + forest.Size) / 2, CholeskyAnalysis.Of(forest).FactorEntries);
    }

    [Fact]
    public void ApproximateDegreesAreAsGoodAsExactOnes()
    {
        SparsePattern[] patterns = [Lattice(25, 25), Squared(Lattice(18, 18)), RandomGraph(new Random(1), 400, 700)];
        foreach (SparsePattern pattern in patterns)
            Assert.InRange(ByMinimumDegree(pattern).Entries, 0, 1.1 * Eliminate(pattern, order: null).Sum());
    }

    [Fact]
    public void DissectionIsChosenWhereItSavesArithmetic()
    {
        foreach (SparsePattern pattern in new[] { Lattice(260, 260), Lattice(20, 20, 20) })
            Assert.InRange(FillOrdering.Choose(pattern, TwoThreads).Flops, 0, 0.8 * ByMinimumDegree(pattern).Flops);
    }

    [Fact]
    public void TheChoiceIsNoWorseThanMinimumDegreeOnGraphsThatLevelSetsSuitBadly()
    {
        var random = new Random(1);
        SparsePattern[] patterns =
        [
            Squared(Lattice(5000)),
            Squared(Squared(FromEdges(10_000, LatticeEdges(100, 100).Where(_ => random.NextDouble() < 0.7)))),
            FromEdges(10_000, LatticeEdges(100, 100).Concat(Entries(RandomGraph(random, 10_000, 300)))),
            RandomGraph(random, 4000, 8000),
        ];
        foreach (SparsePattern pattern in patterns)
            Assert.InRange(FillOrdering.Choose(pattern, TwoThreads).Flops, 0, ByMinimumDegree(pattern).Flops);
    }

    [Fact]
    public void DissectionOrdersEveryVertexOfALatticeInPieces()
    {
        // A wall, a round hole of isolated vertices, and a few missing edges.
        static bool IsOpen(int vertex) => vertex % 120 != 40 && double.Hypot(vertex % 120 - 80, vertex / 120 - 50) > 20;
        SparsePattern pattern = FromEdges(
            12_000, LatticeEdges(120, 100).Where((edge, index) => IsOpen(edge.From) && IsOpen(edge.To) && index % 37 > 0));
        int[] order = NestedDissection.Order(pattern, TwoThreads)!;
        Assert.Equal(Enumerable.Range(0, pattern.Size), order.Order());
        Assert.Equal(order, NestedDissection.Order(pattern, TwoThreads.Alone));
    }

    [Fact]
    public void AGraphWithNoSmallSeparatorIsNotDissected() =>
        Assert.Null(NestedDissection.Order(RandomGraph(new Random(1), 3000, 30_000), TwoThreads));

    private static EliminationTree ByMinimumDegree(SparsePattern pattern) =>
        new(pattern, MinimumDegree.Order(pattern, default), default);

    /// <summary>The length of each vertex's column, in the given order or else by exact minimum degree.</summary>
    private static int[] Eliminate(SparsePattern pattern, int[]? order)
    {
        Dictionary<int, HashSet<int>> graph =
            Enumerable.Range(0, pattern.Size).ToDictionary(row => row, row => pattern.Row(row).ToArray().ToHashSet());
        int[] counts = new int[pattern.Size];
        for (int step = 0; step < pattern.Size; step++)
        {
            int vertex = order?[step] ?? graph.MinBy(row => row.Value.Count).Key;
            HashSet<int> clique = graph[vertex];
            counts[vertex] = clique.Count;
            graph.Remove(vertex);
            clique.Remove(vertex);
            foreach (int neighbour in clique)
            {
                graph[neighbour].Remove(vertex);
                graph[neighbour].UnionWith(clique);
            }
        }

        return counts;
    }
}
