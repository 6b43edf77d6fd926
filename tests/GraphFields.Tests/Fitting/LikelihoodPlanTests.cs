using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

public class LikelihoodPlanTests
{
    [Fact]
    public void AFlatGraphIsFactoredAtAnySize()
    {
        LikelihoodPlan small = Plan(FieldGraph.Lattice(20, 20), every: 2), large = Plan(FieldGraph.Lattice(600, 600), every: 1);
        Assert.All([small, large], plan =>
            Assert.Equal((false, Likelihood.Exact, FieldEngine.Sparse), (plan.IsFactorFree, plan.Likelihood, plan.Engine)));
        Assert.Contains("every combination", small.Search);
        Assert.Contains("a shortlist by an approximate likelihood, then one change at a time", large.Search);
        Assert.Empty(large.Notes);
    }

    [Fact]
    public void TheFactorsCostDecidesAndNotTheNumberOfVertices()
    {
        Assert.False(Plan(ShortCuts.SmallWorld(20_000, rewired: 0.001), every: 100).IsFactorFree);
        var plan = Plan(ShortCuts.SmallWorld(20_000, rewired: 0.2), every: 100);
        Assert.Equal((true, Likelihood.Exact, FieldEngine.Iterative), (plan.IsFactorFree, plan.Likelihood, plan.Engine));
        Assert.All(plan.Structures, form => Assert.Equal(GraphOperator.Symmetric, form.Operator));
        Assert.Equal(
            """
            factor: over 1e10 operations
            likelihood: exact, from the moments of 200 sensors
            engine: iterative
            search: densities: 8; combinations of operator, weights and variance: 2; one change at a time, by the exact likelihood
            """, plan.ToString());
    }

    [Fact]
    public void ManySensorsOnASolidLatticeAreTakenInBlocksUnlessAllAreRead()
    {
        var cube = FieldGraph.Lattice(30, 30, 30);
        LikelihoodPlan half = Plan(cube, every: 2), whole = Plan(cube, every: 1);
        Assert.Equal((true, Likelihood.Exact), (half.IsComposite, half.Likelihood));
        Assert.Equal(half.ExactData.Sensors.Length, half.ExactData.Groups.Sum(group => group.Mask.Vertices.Length));
        Assert.InRange(half.ExactData.Sensors.Length, SensorBlocks.MostInOne, 2 * SensorBlocks.MostInOne);
        Assert.Equal(Likelihood.Whittle, whole.Likelihood);
    }

    [Fact]
    public void WhatTheCallerNamesIsKept()
    {
        var cube = FieldGraph.Lattice(30, 30, 30);
        Assert.False(Plan(cube, every: 100, new() { Engine = FieldEngine.Sparse }).IsFactorFree);
        Assert.False(Plan(cube, every: 2, new() { Likelihood = Likelihood.Exact }).IsFactorFree);
        Assert.All(Plan(cube, every: 100, new() { Operator = GraphOperator.Laplacian }).Structures,
            form => Assert.Equal(GraphOperator.Laplacian, form.Operator));
    }

    [Fact]
    public void AHubIsFactoredAtOneHopAndOtherwiseNeedsNoFactor()
    {
        var star = ShortCuts.Star(100_000);
        LikelihoodPlan chosen = Plan(star, every: 500), usual = Plan(star, every: 500, new FitOptions().WithoutSearch());
        Assert.Equal(("car", FieldEngine.Sparse), (Assert.Single(chosen.Densities).ToString(), chosen.Engine));
        Assert.Equal((true, FieldEngine.Iterative), (usual.IsFactorFree, usual.Engine));
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.3)]
    public void ThePredictedCostIsNearTheAnalysisOwn(double rewired)
    {
        var graph = ShortCuts.SmallWorld(3000, rewired).Topology;
        double predicted = graph.FactorCost.Flops(hops: 2, enough: 0, ceiling: 1e12, default);
        Assert.InRange(predicted / graph.Hops[2].Analysis(default).Flops, 1, 2);
        Assert.Equal(double.PositiveInfinity, graph.FactorCost.Flops(hops: 2, enough: 0, ceiling: predicted / 2, default));
    }

    private static LikelihoodPlan Plan(FieldGraph<int> graph, int every, FitOptions? options = null) => LikelihoodPlan.For(
        graph,
        Readings.From(Vector<double>.Build.Dense(
            graph.VertexCount, vertex => vertex % every == every - 1 ? Math.Sin(vertex) : double.NaN)),
        options ?? new());
}
