using GraphFields.Tests.Cli;

namespace GraphFields.Tests;

/// <summary>The iterative engine as its users meet it.</summary>
public class IterativeEngineTests : ToolFixture
{
    [Fact]
    public void ItIsChosenWhereNoOtherEngineIsQuick()
    {
        FieldEngine Choice(FieldGraph<int> graph, double nu) => GraphField.Create(graph, SpectralDensity.Matern(0.5, nu)).Engine;
        Assert.Equal(FieldEngine.Iterative, Choice(FieldGraph.Path(4000), 1.5));
        Assert.Equal(FieldEngine.Dense, Choice(FieldGraph.Path(3999), 1.5));
        Assert.Equal(FieldEngine.Sparse, Choice(FieldGraph.Path(4000), 2));
        Assert.Equal(FieldEngine.Fourier, Choice(FieldGraph.Torus(4000), 1.5));
    }

    [Fact]
    public void ACallersDensityBeyondTheDenseLimitMatchesTheSparseEngineWithinItsStatedErrors()
    {
        var graph = FieldGraph.RhombusChain(3100);
        var arma = SpectralDensity.Arma([0.6], [0.4, 0.3]);
        GraphField<int> Field(SpectralDensity density) => GraphField.Create(graph, [new SpectralComponent(density)], null, 0.1);
        GraphField<int> mine = Field(SpectralDensity.From(x => arma.Evaluate(x))), exact = Field(arma);
        Assert.Equal((FieldEngine.Iterative, FieldEngine.Sparse), (mine.Engine, exact.Engine));

        var readings = Readings.From(mine.Sample(seed: 1).MapIndexed((vertex, value) => vertex % 3 == 0 ? value : double.NaN));
        GraphField<int> known = mine.Given(readings), expected = exact.Given(readings);
        Close.To(expected.Means(), known.Means());
        var scores = (known.Variances() - expected.Variances()).PointwiseDivide(known.VarianceErrors());
        Assert.InRange(scores.L2Norm() / Math.Sqrt(scores.Count), 0.8, 1.25);
        Assert.Equal(exact.LogLikelihood(readings), mine.LogLikelihood(readings), 4 * mine.LogLikelihoodError(readings));
        Assert.InRange(mine.LogLikelihoodError(readings), 1e-3, 0.5);
        Assert.Contains("random draws", Assert.Single(known.Warnings));

        Assert.Empty(expected.Warnings);
        Assert.Equal((0, 0), (expected.VarianceErrors().L1Norm(), exact.LogLikelihoodError(readings)));
    }

    [Fact]
    public void ADensityThatItCannotServeIsRefusedWithTheReason()
    {
        string Refusal(SpectralDensity density) =>
            Assert.Throws<InvalidModelException>(() => GraphField.Create(FieldGraph.Path(20_000), density).Sample(1)).Message;
        Assert.Contains("must be positive", Refusal(SpectralDensity.From(x => (x * x) - 0.01)));
        Assert.Contains("sparse engine", Refusal(SpectralDensity.Matern(1e-5, 1.5)));
        Assert.Contains("abrupt", Refusal(SpectralDensity.From(x => x > 0.3 ? 2 : 1)));
    }

    [Fact]
    public void ASolveCanBeCancelled()
    {
        using var source = new CancellationTokenSource();
        var field = GraphField.Create(FieldGraph.Path(5000), SpectralDensity.Heat(1));
        var readings = Readings.From(field.Sample(seed: 1));
        source.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => field.Given(readings, cancellation: source.Token));
    }

    [Fact]
    public void TheToolFillsSimulatesAndEvaluatesWithASavedModel()
    {
        const string Model = "--density matern --set nu=1.5 --set kappa=0.5 --set scale=1 --noise 0.1";
        const string Small = "--graph lattice:9x9 --data @small.csv";
        Succeed($"simulate --graph lattice:9x9 {Model} --engine iterative --seed 1 --out @small.csv");
        Succeed($"fit {Small} {Model} --operator symmetric --equal-variance no --out @model.json");

        string[][] Fill(string engine) => Rows(Succeed($"fill {Small} --model @model.json --engine {engine}"))[1..];
        Assert.All(Fill("dense").Zip(Fill("iterative")), rows =>
            Assert.All([2, 3], column => Close.To(Number(rows.First[column]), Number(rows.Second[column]), 1e-5)));
        double Score(string engine) => At(Json($"evaluate {Small} --model @model.json --engine {engine}"), "model/logScore");
        Close.To(Score("dense"), Score("iterative"));
        Assert.Equal(82, Rows(Succeed($"simulate {Small} --model @model.json --engine iterative --seed 2")).Length);
    }
}
