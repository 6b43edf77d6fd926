using QuikGraph;

namespace GraphFields.Tests;

public class ModelChoiceTests
{
    private static readonly FieldGraph<int> Streets = Simulated.Streets(side: 16, seed: 1);

    [Theory]
    [InlineData(GraphOperator.Laplacian, "1/length", false)]
    [InlineData(GraphOperator.Symmetric, "none", true)]
    [InlineData(GraphOperator.Adjacency, "none", false)]
    public void TheStructureThatMadeTheDataIsChosen(GraphOperator kind, string weights, bool equalVariance)
    {
        var weighting = EdgeWeighting.Parse(weights);
        var fit = Streets.Fit(Draws(
            new(SpectralDensity.Matern(0.25, 2)) { Operator = kind, Weighting = weighting, EqualVariance = equalVariance }));
        Assert.Equal(("matern (nu 2)", kind, weighting, equalVariance),
            (fit.Model.Name, fit.Model.Operator, fit.Model.Weighting, fit.Model.EqualVariance));
        Assert.Same(fit.Model, fit.Compared[0]);
        Assert.All(fit.Compared, model => Assert.True(model.Criterion > fit.Model.Criterion - 0.05));
    }

    [Fact]
    public void NegativeCorrelationIsFoundThoughTheLeadingDensityCannotSeeIt()
    {
        var fit = Streets.Fit(Draws(new(SpectralDensity.Sar(-0.8)) { Operator = GraphOperator.Laplacian }));
        Assert.Equal(
            ("sar", GraphOperator.Laplacian, EdgeWeighting.None), (fit.Model.Name, fit.Model.Operator, fit.Model.Weighting));
        Assert.Equal(-0.8, fit.Parameters["theta"].Value, 4 * fit.Parameters["theta"].StandardError!.Value);
    }

    [Fact]
    public void APowerOfTheWeightsIsFitted()
    {
        var fit = Streets.Fit(
            Draws(new(SpectralDensity.Matern(0.15, 2))
            {
                Operator = GraphOperator.Laplacian,
                Weighting = EdgeWeighting.From("length", -0.5)
            }));
        Assert.Equal("length", fit.Model.Weighting.Column);
        Assert.Equal(fit.Parameters["power"].Value, fit.Model.Weighting.Power);
        Assert.Equal(-0.5, fit.Model.Weighting.Power, 4 * fit.Parameters["power"].StandardError!.Value);
    }

    [Fact]
    public void ALargeGraphIsSearchedInPartAndFittedWhole()
    {
        var graph = FieldGraph.RhombusChain(5000);
        var truth = GraphField.Create(graph, [new SpectralComponent(SpectralDensity.Sar(0.9))], noiseVariance: 1);
        var readings = Readings.From(graph, Simulated.Rows(truth, seed: 1, count: 1, share: 0.6));
        var fit = graph.Fit(readings);
        Assert.Equal(readings.Count, fit.Model.ReadingCount);
        Assert.Equal(
            [(Likelihood.Exact, true), (Likelihood.Exact, false), (Likelihood.Unbiased, true)],
            fit.Compared.Select(model => (model.Likelihood, model.ReadingCount == readings.Count)).Distinct());
        Assert.Equal(3, fit.Notes.Count);

        // What the choice is for: predictions as good as the true model's.
        PredictionScores best = truth.LeaveOneOut(readings).Model, found = fit.Field.LeaveOneOut(readings).Model;
        Assert.Equal(best.LogScore, found.LogScore, 0.01);
        Assert.Equal(0.95, found.Coverage95, 0.01);
    }

    [Fact]
    public void EachChangeFromTheDefaultCostsAsMuchAsAParameter()
    {
        var compared = Streets.Fit(Draws(new(SpectralDensity.Car(0.9)), count: 1)).Compared;
        Assert.All(compared, model =>
        {
            bool[] changes =
                [model.Name != "matern (nu 2)", model.Operator != GraphOperator.Symmetric,
                    model.Weighting.Column != null, !model.EqualVariance];
            Close.To(model.Bic + (changes.Count(changed => changed) * Math.Log(Streets.VertexCount)), model.Criterion);
        });
    }

    [Fact]
    public void AFewReadingsGetTheDefaultModel()
    {
        var fit = Streets.Fit(Streets.Vertices.Take(3).Zip([50.0, 60, 58]).ToDictionary());
        Assert.Equal("matern (nu 2), symmetric operator, weights none, equal variance", Assert.Single(fit.Compared).ToString());
    }

    [Fact]
    public void AHugeGraphThatIsAllReadGetsTheExactLikelihoodByWhittle()
    {
        var lattice = FieldGraph.Lattice(501, 500);
        var readings = Readings.From(GraphField.Create(lattice, SpectralDensity.Car(0.8)).Sample(seed: 1));

        var fit = lattice.Fit(readings, new() { Densities = [DensityFamily.Car], EqualVariance = false, NoiseVariance = 0 });

        Assert.Equal(Likelihood.Whittle, fit.Model.Likelihood);
        Assert.Equal(fit.Field.LogLikelihood(readings), fit.LogLikelihood, 0.01);
        Assert.Single(fit.Compared, model => model.ToString() == fit.Model.ToString());
    }

    [Fact]
    public void AGraphWithAHubGetsAOneHopModel()
    {
        var star = FieldGraph.From(
            Enumerable.Range(1, 1600).Select(leaf => new Edge<int>(0, leaf)).ToAdjacencyGraph<int, Edge<int>>());
        var fit = star.Fit(Simulated.Rows(GraphField.Create(star, SpectralDensity.Car(0.9)), seed: 1, count: 1, share: 0.1)[0]);
        Assert.All(fit.Compared, model => Assert.Equal("car", model.Name));
    }

    [Fact]
    public void TheSameDataGivesTheSameFitToTheLastBit()
    {
        var readings = Draws(new(SpectralDensity.Car(0.9)), count: 2);
        FieldFit<int> first = Streets.Fit(readings), second = Streets.Fit(readings);
        Assert.Equal(first.Parameters, second.Parameters);
        Assert.Equal(first.Compared.Select(model => model.Bic), second.Compared.Select(model => model.Bic));
    }

    private static Readings Draws(SpectralComponent component, int count = 30) =>
        Readings.From(
            GraphField.Create(Streets, [component], new Trend(40), noiseVariance: 0.2).Samples(seed: 1, count, withNoise: true));
}
