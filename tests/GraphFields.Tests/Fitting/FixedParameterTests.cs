using QuikGraph;

namespace GraphFields.Tests;

/// <summary>A fit's parameters, passed back as fixed ones.</summary>
public class FixedParameterTests
{
    private static readonly FieldGraph<int> Streets = FieldGraph.FromColumns(
        FieldGraph.Lattice(12, 12).Edges.Select(edge => new Edge<int>(edge.Source, edge.Target))
            .ToAdjacencyGraph<int, Edge<int>>(),
        new Dictionary<string, Func<Edge<int>, double>>
        {
            ["length"] = edge => Math.Exp(Math.Sin((7 * edge.Source) + edge.Target)),
        });

    private static readonly Readings Speeds = Readings.From(GraphField.Create(
        Streets, [new SpectralComponent(SpectralDensity.Matern(0.3, 2)) { Weighting = EdgeWeighting.From("length", -2.5) }],
        new Trend(50), noiseVariance: 0.3).Samples(seed: 1, count: 6, withNoise: true));

    public static TheoryData<string> Models => ["chosen", "sum", "no noise", "whittle"];

    [Theory]
    [MemberData(nameof(Models))]
    public void TheyReproduceTheFit(string model)
    {
        var options = model switch
        {
            "sum" => new FitOptions { Densities = [DensityFamily.Car + DensityFamily.Sma], Weighting = EdgeWeighting.None },
            "no noise" => new FitOptions { Densities = [DensityFamily.Sar], NoiseVariance = 0 },
            "whittle" => new FitOptions { Densities = [DensityFamily.Car], Likelihood = Likelihood.Whittle },
            _ => new FitOptions(),
        };
        var fit = Streets.Fit(Speeds, options);
        var values = fit.Parameters.ToDictionary(parameter => parameter.Key, parameter => parameter.Value.Value);
        if (model == "chosen")
            Assert.Superset(new HashSet<string> { "noise", "power" }, values.Keys.ToHashSet());
        foreach (var again in (FitOptions[])[options with { FixedParameters = values }, fit.ToFixedOptions()])
        {
            var held = Streets.Fit(Speeds, again);
            Assert.Equal(fit.LogLikelihood, held.LogLikelihood, 1e-6);
            Assert.All(held.Parameters, parameter =>
                Assert.Equal((true, values[parameter.Key]), (parameter.Value.IsFixed, parameter.Value.Value)));
        }

        Assert.Single(Streets.Fit(Speeds, fit.ToFixedOptions()).Compared);
    }

    [Fact]
    public void AConflictIsRefusedWithTheWayOut()
    {
        static string Refusal(FieldGraph<int> graph, string name, FitOptions options) => Assert.Throws<GraphFieldsException>(() =>
            graph.Fit(Speeds, options with { FixedParameters = new Dictionary<string, double> { [name] = 2 } })).Message;
        Assert.Contains("fixed twice", Refusal(Streets, "noise", new() { NoiseVariance = 1 }));
        Assert.Contains("the weights are none", Refusal(Streets, "power", new() { Weighting = EdgeWeighting.None }));
        Assert.Contains("bare column", Refusal(Streets, "power", new() { Weighting = EdgeWeighting.From("length", -1) }));
        Assert.Contains("no column", Refusal(FieldGraph.Lattice(12, 12), "power", new()));
    }

    [Fact]
    public void AFitAndItsCheckPrintWhatTheyFound()
    {
        var fit = Streets.Fit(Speeds, new FitOptions().WithoutSearch());
        string[] lines = fit.ToString().Split('\n');
        Assert.Equal(fit.Model.ToString(), lines[0]);
        Assert.Matches(@"^log likelihood -\d+\.\d\d \(exact\) of 864 readings$", lines[1]);
        Assert.Contains("nu = 2 (fixed)", lines);
        Assert.Contains(lines, line => line.StartsWith("intercept = ", StringComparison.Ordinal) && line.Contains('±'));
        Assert.Matches(@"rejected at the 5% level: p = [\d.]+, from \d+ bands", fit.Field.Check(Speeds).ToString());
    }
}
