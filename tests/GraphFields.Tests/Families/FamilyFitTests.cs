using GraphFields.IO;
using GraphFields.Tests.Cli;
using MathNet.Numerics.Distributions;

namespace GraphFields.Tests.Families;

public class FamilyFitTests : ToolFixture
{
    private static readonly SimulatedSensors Town = SimulatedSensors.Counts(side: 16, rate: 1);

    /// <summary>How readings arise from a field with the mean 0 and the standard deviation 0.8.</summary>
    private static readonly Dictionary<string, Func<double, Random, double>> Makers = new()
    {
        ["gaussian"] = (field, random) => Normal.Sample(random, 50 + (10 * field), 3),
        ["lognormal"] = (field, random) => LogNormal.Sample(random, 8 + (1.5 * field), 0.3),
        ["boxcox"] = (field, random) => Math.Pow(Normal.Sample(random, 3 + field, 0.3), 3),
        ["poisson"] = (field, random) => Poisson.Sample(random, 2 * Math.Exp(field)),
        ["negbin"] = (field, random) => Poisson.Sample(random, 8 * Math.Exp(field) * Gamma.Sample(random, 1.5, 1.5)),
        ["binomial"] = (field, random) => Bernoulli.Sample(random, 1 / (1 + Math.Exp(-2 * field))),
        ["student"] = (field, random) => StudentT.Sample(random, 50 + (10 * field), 3, 3),
    };

    public static TheoryData<string> Names() => [.. Makers.Keys];

    [Theory]
    [InlineData("gaussian", "gaussian")]
    [InlineData("lognormal", "lognormal boxcox")]
    [InlineData("boxcox", "boxcox")]
    [InlineData("poisson", "poisson")]
    [InlineData("negbin", "negbin")]
    [InlineData("binomial", "binomial")]
    public void TheFamilyIsChosenFromTheReadings(string truth, string accepted) =>
        Assert.Contains((Town with { Read = Makers[truth] }).Trial(sensors: 200, seed: 1).Model.Family.Name, accepted.Split(' '));

    [Theory]
    [MemberData(nameof(Names))]
    public void EachFamilyCoversItsOwnReadingsAndKeepsTheirTotal(string name)
    {
        var town = Town with { Read = Makers[name] };
        var options = new ModelOptions { Family = Family.BuiltIn.Single(known => known.Name == name) };

        var score = SensorScore.Mean([.. Enumerable.Range(1, 6).Select(seed => town.Trial(sensors: 100, seed, options).Score)]);

        Assert.InRange(score.Coverage, 0.92, 0.98);
        Assert.InRange(score.Bias, 0.87, 1.15);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ASavedModelPredictsTheSameAndNoBoundIsImpossible(string name)
    {
        var data = Data(name, sensors: 30).WithCovariates(Covariates.None
            .WithCategory("class", Town.Field.Graph, node => node.Length == 1 ? null : $"c{Number(node) % 3}")
            .With("x", Town.Field.Graph, node => Number(node) % 7 == 0 ? double.NaN : Number(node) % 5));
        var model = data.Fit(new() { Family = Family.BuiltIn.Single(known => known.Name == name) });

        var loaded = Reloaded(model);

        Assert.Equal(model.Given(data).Predictions(0).Select(Figures), loaded.Given(data).Predictions(0).Select(Figures));
        Assert.Equal(model.Summaries, loaded.Summaries);
        Assert.All(loaded.Given(data).Predictions(0), prediction =>
        {
            Assert.True(name == "student" || prediction.Lower >= 0);
            Assert.True(name != "binomial" || prediction.Upper <= 1);
        });
    }

    [Fact]
    public void KnownErrorsGiveTheKrigingOfReadingsWithThoseVariances()
    {
        var data = Data("gaussian", sensors: 25);
        var (graph, vertices, values) = (data.Graph, data.Readings.Vertices(0).ToArray(), data.Readings.Values(0).ToArray());
        data = data.WithKnownErrors(
            Readings.From(graph, vertices.ToDictionary(vertex => graph.Vertices[vertex], vertex => 1.0 + (vertex % 4))));

        var model = Assert.IsType<IndependentModel<string>>(data.Fit(new() { Uncertainty = ParameterUncertainty.PlugIn }));

        var plain = vertices.Zip(values).Aggregate(model.Field, (field, reading) => field.Given(
            new Dictionary<string, double> { [graph.Vertices[reading.First]] = reading.Second },
            Math.Pow(1 + (reading.First % 4), 2)));
        Assert.All(graph.Vertices, node =>
        {
            Close.To(plain.Mean(node), Reloaded(model).Given(data).Predict(node).Mean, 1e-6);
            Close.To(plain.Variance(node), model.Given(data).Predict(node).FieldVariance, 1e-6);
        });
    }

    [Fact]
    public void LeaveOneOutAgreesWithHidingEachCount()
    {
        var data = Data("poisson", sensors: 20);
        var model = data.Fit(new() { Family = Family.Poisson, Uncertainty = ParameterUncertainty.PlugIn });

        Assert.All(model.Residuals(data, default), reading =>
        {
            var hidden = model.Given(data.WithReadings(data.Readings.Without((_, vertex) => vertex == reading.Vertex)))
                .Predict(data.Graph.Vertices[reading.Vertex]);
            Assert.Equal(hidden.Mean, reading.Prediction.Mean, 0.15 * hidden.StandardDeviation);
        });
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(300, false)]
    public void CountFamiliesAreTriedUnaskedOnlyWhereThatIsQuick(int side, bool areTried)
    {
        var graph = FieldGraph.Lattice(side, side);
        var counts = Readings.From(graph, Enumerable.Range(0, 50).ToDictionary(cell => cell, cell => (double)(cell % 4)));

        Assert.Equal(areTried, FamilyChoice.Candidates(counts, sizes: null, new(graph.Topology)).Contains(Family.Poisson));
    }

    [Fact]
    public void CountsThatAreAllZeroGiveSmallRates()
    {
        var data = Dataset.From(Town.Field.Graph, Town.Field.Graph.Vertices.Take(30).ToDictionary(node => node, _ => 0.0));

        var known = data.Fit(new() { Family = Family.Poisson }).Given(data);

        Assert.InRange(known.Predict(data.Graph.Vertices[0]).ProbabilityBelow(1), 0.9, 1);
    }

    [Theory]
    [InlineData("poisson", 0)]
    [InlineData("negbin", 0)]
    [InlineData("binomial", 0)]
    [InlineData("poisson", 24)]
    [InlineData("lognormal", 24)]
    [InlineData("lognormal", 3)]
    [InlineData("boxcox", 3)]
    public void MeansStayNearTheReadingsOnAnIslandAndWhereReadingsSayLittle(string family, int counts)
    {
        var roads = FieldGraph.Lattice(6, 6).Edges.Select(edge => $"{edge.Source},{edge.Target}\n");
        double[] values = counts == 0 ? new double[24] : [.. Enumerable.Range(0, counts).Select(at => 3.0 + (at * at % 11) + at)];
        Save("roads.csv", $"from,to\na,b\n{string.Concat(roads)}");
        Save("counts.csv", "node,value\n" + string.Concat(values.Select((value, at) => $"{at * 3 / 2},{value}\n")));

        var filled = Json($"fill --graph @roads.csv --data @counts.csv --family {family}").GetProperty("estimates");

        Assert.All(filled.EnumerateArray(), row => Assert.InRange(At(row, "mean"), 0, Math.Max(2 * values.Max(), 0.15)));
    }

    [Fact]
    public void ACheckThatACountCannotHaveIsSkippedAndTheFitIsKept()
    {
        Save("counts.csv", "node,value\n0,3\n1,1\n2,0\n4,1\n");

        var (code, _, error) = Run("fit --graph path:5 --data @counts.csv --family poisson --check --out @model.json");

        Assert.Equal(0, code);
        Assert.Contains("so it was skipped", error);
        Assert.Contains("poisson", File.ReadAllText(PathOf("model.json")));
    }

    [Fact]
    public void ACallersFamilyIsFittedButCannotBeSaved()
    {
        var town = Town with { Read = (field, random) => Exponential.Sample(random, Math.Exp(-field)) };

        var (model, score) = town.Trial(sensors: 80, seed: 1, new() { Family = new ExponentialFamily() });

        Assert.InRange(score.Coverage, 0.9, 0.99);
        Assert.Contains("your own class", Assert.Throws<GraphFieldsException>(() => Reloaded(model)).Message);
    }

    [Theory]
    [InlineData("a,1.5", "--family poisson", "Node \"a\" reads 1.5. The poisson family takes whole numbers")]
    [InlineData("a,-2", "--family lognormal --outliers keep", "no reading below 0")]
    [InlineData("a,2", "--family binomial", "Give the number of trials")]
    [InlineData("a,2", "--family poisson --noise 3", "a noise of its own")]
    [InlineData("a,2", "--family negbin --density car --set dispersion=-1", "dispersion must lie")]
    [InlineData("a,2", "--density bym2 --operator laplacian", "BYM2 is a whole field")]
    [InlineData("a,2", "--density bym2 --set kappa=1", "It has: sigma, rho")]
    public void WhatAFamilyCannotTakeIsNamed(string row, string flags, string cause)
    {
        Save("roads.csv", "from,to\na,b\nb,c\nc,d\nd,e\n");
        Save("counts.csv", $"node,value\n{row}\nb,1\nc,0\ne,1\n");

        var (code, _, error) = Run($"fit --graph @roads.csv --data @counts.csv {flags}");

        Assert.NotEqual(0, code);
        Assert.Contains(cause, error);
    }

    private static (double, double, double, double) Figures(Prediction one) =>
        (one.Mean, one.StandardDeviation, one.Lower, one.Upper);

    private static Dataset<string> Data(string name, int sensors)
    {
        var (graph, draw, random) = (Town.Field.Graph, Town.Field.Sample(seed: 2), new Random(2));
        return Dataset.From(graph, graph.Vertices.OrderBy(_ => random.Next()).Take(sensors)
            .ToDictionary(node => node, node => Makers[name](draw[graph.IndexOf(node)], random)));
    }

    private Model<string> Reloaded(Model<string> model)
    {
        using var text = new StringWriter();
        ModelFile.Write(text, model);
        return ModelFile.Read(Save("model.json", text.ToString())).ToModel(model.Graph);
    }
}
