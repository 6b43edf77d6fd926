using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GraphFields.Tests.Families;

public class CategoryTests
{
    private static readonly FieldGraph<int> Graph = FieldGraph.Lattice(10, 12);

    private static readonly string[] Classes = ["minor", "Major", "ramp"];

    private static readonly FitOptions Car =
        new() { Densities = [DensityFamily.Car], Operator = GraphOperator.Symmetric, EqualVariance = false };

    [Fact]
    public void InADescribedModelLevelsAreFixedEffectsAgainstTheFirst()
    {
        var data = Speeds(vertex => 10 * (vertex % 3));
        var dummies = Covariates.None
            .With("minor", Graph, vertex => vertex % 3 == 0 ? 1 : 0)
            .With("ramp", Graph, vertex => vertex % 3 == 2 ? 1 : 0);

        var model = data.WithCovariates(Covariates.None.WithCategory("class", Graph, vertex => Classes[vertex % 3]))
            .Fit(new() { Field = Car });

        var plain = Graph.Fit(data.Readings, Car with { Covariates = dummies });
        Assert.Equal(["intercept", "class=minor", "class=ramp"], model.Coefficients.Keys);
        Assert.Equal(plain.Coefficients.Values, model.Coefficients.Values);
    }

    [Fact]
    public void InAChosenModelLevelsThatDoNotDifferAreDrawnTogether()
    {
        var data = Speeds(_ => 0).WithCovariates(Covariates.None.WithCategory("zone", Graph, vertex => $"z{vertex / 2 % 13}"));

        var model = data.Fit();

        string[] levels = [.. model.Coefficients.Keys.Skip(1)];
        Assert.True(levels.Select(level => model.Summaries[level].Mean).StandardDeviation()
            < 0.6 * levels.Select(level => model.Coefficients[level].Value).StandardDeviation());
    }

    [Fact]
    public void ALevelThatNoReadingHasIsNamedAndGetsAWideInterval()
    {
        var data = Speeds(vertex => 10 * (vertex % 3))
            .WithCovariates(
                Covariates.None.WithCategory("class", Graph, vertex => vertex is 41 or 77 ? "tunnel" : Classes[vertex % 3]));

        var known = data.Fit().Given(data);

        Assert.Contains("\"tunnel\"", Assert.Single(known.Warnings()));
        Assert.True(known.Predict(41).StandardDeviation > 3 * known.Predict(43).StandardDeviation);

        // The two share their level's effect, so their difference is surer than either.
        Assert.True(known.Sum([(0, 41, 1.0), (0, 77, -1.0)]).StandardDeviation < known.Predict(41).StandardDeviation / 2);
    }

    [Fact]
    public void AGapGetsATypicalValueAndTheSpreadOfTheOthers()
    {
        var full = Speeds(vertex => 4 * (vertex % 5)).WithCovariates(Covariates.None.With("lanes", Graph, vertex => vertex % 5));
        var data = full.WithCovariates(Covariates.None.With("lanes", Graph, vertex => vertex == 47 ? double.NaN : vertex % 5));
        var model = data.Fit();

        var (unknown, typical) = (model.Given(data).Predict(47), model.Given(full).Predict(47));

        // The lanes that are read have the mean 2, as vertex 47 has, and the variance 2.
        Close.To(typical.Mean, unknown.Mean);
        Assert.Equal(2 * Math.Pow(model.Coefficients["lanes"].Value, 2), unknown.FieldVariance - typical.FieldVariance, 2.0);
        Assert.Contains("lanes at 1", Assert.Single(model.Given(data).Warnings()));
    }

    [Fact]
    public void ACategoryThatUsesUpTheReadingsIsNamed()
    {
        var data = Speeds(_ => 0).WithCovariates(Covariates.None.WithCategory("street", Graph, vertex => $"s{vertex}"));

        Assert.Contains("street has 60 levels", Assert.Throws<GraphFieldsException>(() => data.Fit()).Message);
    }

    /// <summary>Readings at the even vertices.</summary>
    private static Dataset<int> Speeds(Func<int, double> effect)
    {
        var (draw, random) = (GraphField.Create(Graph, SpectralDensity.Car(0.9)).Sample(seed: 1), new Random(1));
        return Dataset.From(Graph, Graph.Vertices.Where(vertex => vertex % 2 == 0)
            .ToDictionary(vertex => vertex, vertex => Normal.Sample(random, 50 + effect(vertex) + draw[vertex], 1)));
    }
}
