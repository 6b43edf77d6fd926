using System.Globalization;
using GraphFields.IO;
using GraphFields.Tests.Cli;
using QuikGraph;

namespace GraphFields.Tests.Fitting;

/// <summary>Each case has a known answer, or must be refused with the way out.</summary>
public class ExtremeInputTests : ToolFixture
{
    private const int Leaves = 100_000;

    private static FieldGraph<int> Star { get; } =
        FieldGraph.From(Enumerable.Range(1, Leaves).Select(leaf => new Edge<int>(0, leaf)).ToAdjacencyGraph<int, Edge<int>>());

    [Fact]
    public void AStarHasItsClosedFormVariances()
    {
        const double Theta = 0.9, Hub = 1 / (1 - (Theta * Theta));

        var field = GraphField.Create(Star, SpectralDensity.Car(Theta));
        var known = field.Given(new Dictionary<int, double> { [0] = 5 });

        Close.To(Hub, field.Variance(0));
        Close.To(1 + (Theta * Theta * Hub / Leaves), field.Variance(7), 1e-12);
        Close.To(5 * Theta / Math.Sqrt(Leaves), known.Mean(7), 1e-12);
    }

    [Fact]
    public void ASparseFitThatWouldCoupleAStarsLeavesIsRefused()
    {
        var readings = Enumerable.Range(1, 5000).ToDictionary(leaf => leaf, leaf => Math.Sin(leaf));

        var failure = Assert.Throws<GraphFieldsException>(() =>
            Star.Fit(readings, new() { Densities = [DensityFamily.Sar], Engine = FieldEngine.Sparse }));

        Assert.Matches("100,000 neighbours.*Use car", failure.Message);
    }

    // On a chain, x₀ = 0 and x_n = 1, a nearly intrinsic field is the voltage, and its variance the resistance to both ends.
    [Fact]
    public void WeightsOverTwelveOrdersGiveTheElectricalAnswer()
    {
        double[] resistances = [1e-6, 1e6, 1, 1e-3, 1e3, 1e6, 1e-6];
        var chain = FieldGraph.From(
            resistances.Select((resistance, i) => new TaggedEdge<int, double>(i, i + 1, resistance))
                .ToAdjacencyGraph<int, TaggedEdge<int, double>>(),
            edge => 1 / edge.Tag);
        double total = resistances.Sum(), largestDegree = 1e6 + 1e-6;

        var known = GraphField.Create(chain, SpectralDensity.Matern(kappa: 1e-10, nu: 1), GraphOperator.Laplacian);
        known = GraphField.Create(chain, known.Components, engine: FieldEngine.Sparse)
            .Given(new Dictionary<int, double> { [0] = 0, [resistances.Length] = 1 });

        for (int vertex = 1; vertex < resistances.Length; vertex++)
        {
            double left = resistances[..vertex].Sum(), right = resistances[vertex..].Sum();
            Assert.Equal(left / total, known.Mean(vertex), 1e-5);
            Close.To(1, known.Variance(vertex) / (largestDegree * left * right / total), 1e-5);
        }
    }

    // The variance is the mean of f over the ring's eigenvalues.
    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-4)]
    [InlineData(1e-7)]
    public void ANearlySingularFieldHasTheRightVariance(double kappa)
    {
        const int Size = 500;
        double expected = Enumerable.Range(0, Size)
            .Average(k => Math.Pow((kappa * kappa) + (2 * Math.Pow(Math.Sin(Math.PI * k / Size), 2)), -2));

        double variance = GraphField.Create(FieldGraph.Torus(Size), SpectralDensity.Matern(kappa, 2)).Variance(3);

        Close.To(1, variance / expected, 1e-6);
    }

    [Fact]
    public void ALargeFieldThatIsSingularToRoundingIsRefused()
    {
        var field = GraphField.Create(FieldGraph.Lattice(60, 60), SpectralDensity.Matern(1e-9, 2));

        Assert.Contains("singular", Assert.ThrowsAny<GraphFieldsException>(() => field.Variance(0)).Message);
    }

    [Fact]
    public void AnOffsetOfABillionOnlyMovesTheEstimates()
    {
        var town = GraphFile.Read(Path.Combine(RealData.RepositoryRoot, "graphs/town/roads.csv"));
        var speeds = DataFile.Read(Path.Combine(RealData.RepositoryRoot, "graphs/town/speeds.csv"), town).Observed(0);
        File.Copy(Path.Combine(RealData.RepositoryRoot, "graphs/town/roads.csv"), PathOf("g.csv"));
        string[][] Filled(double offset)
        {
            Save("d.csv", "node,value\n"
                + string.Join('\n', speeds.Index().Where(speed => !double.IsNaN(speed.Item)).Select(speed =>
                string.Create(CultureInfo.InvariantCulture, $"{town.Graph.Vertices[speed.Index]},{offset + speed.Item}"))));
            return Rows(Succeed("fill --graph @g.csv --data @d.csv"))[1..];
        }

        Assert.All(Filled(0).Zip(Filled(1e9)), rows =>
        {
            Assert.Equal(Number(rows.First[2]), Number(rows.Second[2]) - 1e9, 1e-3);
            Assert.Equal(Number(rows.First[3]), Number(rows.Second[3]), 1e-3);
        });
    }
}
