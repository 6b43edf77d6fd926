using QuikGraph;
using Seed = FsCheck.DoNotSize<int>;

namespace GraphFields.Tests;

public class SpectralDensityTests
{
    [Fact]
    public void EachDensityHasItsFormula()
    {
        Close.To(3 / Math.Pow(0.25 + 0.9 - 0.5, 1.5), SpectralDensity.Matern(0.5, 1.5, 3).Evaluate(0.5, top: 0.9));
        Close.To(3 * Math.Exp(-1), SpectralDensity.Heat(2, 3).Evaluate(0.5));
        Close.To(3 / 0.8, SpectralDensity.Car(0.4, 3).Evaluate(0.5));
        Close.To(3 / 0.64, SpectralDensity.Sar(0.4, 3).Evaluate(0.5));
        Close.To(3 * 1.44, SpectralDensity.Sma(0.4, 3).Evaluate(0.5));
        Close.To(3 / 0.75, SpectralDensity.Ar([0.4, 0.2], 3).Evaluate(0.5));
        Close.To(3 * 1.25, SpectralDensity.Ma([0.4, 0.2], 3).Evaluate(0.5));
        Close.To(1.25 / 0.8, SpectralDensity.Arma([0.4], [0.4, 0.2]).Evaluate(0.5));
        Close.To(2 * (1.25 + 0.5) * 1.44,
            (2 * (SpectralDensity.Car(0.4) + SpectralDensity.From(x => x)) * SpectralDensity.Sma(0.4)).Evaluate(0.5));
    }

    [Fact]
    public void ThetaRangesOverTheWholeValidInterval()
    {
        // A triangle's spectrum is [−½, 1], so θ runs from −2 to 1, and over the mirror image for the moving average.
        var triangle = FieldGraph.Torus(3);
        Close.To(((1 / 2.9) + (2 / 0.05)) / 3, GraphField.Create(triangle, SpectralDensity.Car(-1.9)).Variance(0));
        Close.To(((2.9 * 2.9) + (2 * 0.05 * 0.05)) / 3, GraphField.Create(triangle, SpectralDensity.Sma(1.9)).Variance(0));
        Assert.Contains("between -2 and 1", Refusal(triangle, SpectralDensity.Car(-2)));
        Assert.Contains("x = 0.8", Refusal(triangle, SpectralDensity.Sar(1.25)));
        Assert.Contains("between -1 and 2", Refusal(triangle, SpectralDensity.Sma(-1)));
    }

    [Fact]
    public void ADensityThatIsNotPositiveIsRefusedSayingWhere()
    {
        var path = FieldGraph.Path(3);
        Assert.Contains("is -0.5 at the eigenvalue x = -1", Refusal(path, SpectralDensity.From(x => 0.5 + x)));
        Assert.Contains("NaN", Refusal(path, SpectralDensity.From(x => Math.Sqrt(x + 0.5))));
        Assert.Contains("MA polynomial is -0.125 at x = -0.75", Refusal(path, SpectralDensity.Ma([3, 2])));
        Assert.Contains("AR polynomial is -0.2 at x = 1", Refusal(path, SpectralDensity.Ar([0.6, 0.6])));
        Assert.Contains("kappa above 0", Assert.Throws<GraphFieldsException>(() => SpectralDensity.Matern(0, 1)).Message);
        Assert.Contains("scale", Assert.Throws<GraphFieldsException>(() => SpectralDensity.Car(0.5, -1)).Message);
    }

    [SeededProperty]
    public void NoPointOfAChartLeavesTheValidSet(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        var w = g.Graph.Topology.Operator(g.Operator, g.Graph.Topology.DefaultWeighting);
        var shapes = DensityFamily.Parse("matern+heat+car+sar+sma+ar+ma+arma", g.Random.Next(1, 4), g.Random.Next(1, 4)).Shapes;
        foreach (var shape in shapes)
        {
            var chart = shape.Chart(new double?[shape.ParameterNames.Count]);
            double[] values = chart.Parameters([.. chart.Coordinates.Select(axis => g.Between(axis.Lower, axis.Upper))], w);
            Assert.Null(shape.Fault(values) ?? shape.Fault(values, w));
            Assert.All(Enumerable.Range(0, 21), k =>
                Assert.InRange(shape.Evaluate(w.Top + ((w.Bottom - w.Top) * k / 20), w.Top, values), 0, double.MaxValue));
        }
    }

    [Fact]
    public void FamiliesNumberTheirParametersAndCreateTheirMembers()
    {
        var family = DensityFamily.Parse("Matern + car*ma", maOrder: 2);
        Assert.Equal("matern+car*ma", family.Name);
        Assert.Equal(["kappa", "nu", "scale", "2.theta", "2.scale", "3.b1", "3.b2"], family.ParameterNames);
        var member = family.Create(new Dictionary<string, double>
        {
            ["1.kappa"] = 1,
            ["nu"] = 2,
            ["2.theta"] = 0.4,
            ["2.scale"] = 3,
            ["3.b1"] = 0.4,
            ["3.b2"] = 0.2
        });
        Close.To((1 / 2.25) + (3 * 1.25 / 0.8), member.Evaluate(0.5));
        Assert.Contains("needs a value for theta",
            Assert.Throws<GraphFieldsException>(() => DensityFamily.Car.Create(new Dictionary<string, double>())).Message);
        Assert.Contains("\"gauss\"", Assert.Throws<FormatException>(() => DensityFamily.Parse("car+gauss")).Message);
    }

    [Fact]
    public void AGraphWithoutEdgesHasIndependentVertices()
    {
        var dots = new UndirectedGraph<int, Edge<int>>();
        dots.AddVertexRange([0, 1]);
        foreach (var kind in Enum.GetValues<GraphOperator>())
        {
            var field = GraphField.Create(FieldGraph.From(dots), SpectralDensity.Car(0.5), kind);
            Close.To(kind == GraphOperator.Laplacian ? 2 : 1, field.Variance(0));
            Assert.Equal(0, field.Covariance(0, 1));
        }
    }

    private static string Refusal(FieldGraph<int> graph, SpectralDensity density) =>
        Assert.ThrowsAny<GraphFieldsException>(() => GraphField.Create(graph, density)).Message;
}
