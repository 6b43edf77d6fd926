using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Fitting;

public class FitCheckTests
{
    private static readonly FieldGraph<int> Streets = Simulated.Streets(11, seed: 1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheExpectedValuesAreThoseOfTheCovariance(bool byMoments)
    {
        const int Draws = 3999;
        var field = Awkward(FieldGraph.Lattice(6, 7));
        var readings = AwkwardReadings(field, seed: 1);
        var check = field.Check(readings, 0, Draws, new() { ExactSize = byMoments ? 0 : 100 }, default);

        // The sites of all rows in one vector, its covariance, and the projection that takes out the mean.
        var sites = Enumerable.Range(0, readings.RowCount).SelectMany(row => readings.Vertices(row).ToArray()
            .Zip(readings.Values(row).ToArray()).GroupBy(reading => reading.First, reading => reading.Second)
            .Select(same => (Row: row, Vertex: same.Key, Count: same.Count(), Value: same.Average()))).ToArray();
        Matrix<double> WithinRows(Func<int, int, double> entry) => Matrix<double>.Build.Dense(sites.Length, sites.Length,
            (a, b) => sites[a].Row == sites[b].Row ? entry(a, b) : 0);
        var k = field.WholeCovariance();
        var c = WithinRows((a, b) => k[sites[a].Vertex, sites[b].Vertex] + (a == b ? field.NoiseVariance / sites[a].Count : 0));
        var design = Matrix<double>.Build.Dense(sites.Length, 2, (a, term) => term == 0 ? 1 : Math.Sqrt(sites[a].Vertex));
        var projection = Matrix<double>.Build.DenseIdentity(sites.Length) - (design * design.PseudoInverse());
        var residuals = projection * Vector<double>.Build.Dense(sites.Length, a => sites[a].Value);
        var options = new SpectralOptions { Degree = byMoments ? 128 : null };
        var measures = k.EnumerateIndexed()
            .Select(at => field.Graph.LocalMeasure(at.Item1, at.Item2, options)).ToArray();
        var sizes = sites.CountBy(site => site.Row).ToDictionary();

        Close.To(1, check.Bands.Sum(band => band.Mass));
        Assert.All(check.Bands.Where((_, i) => i % 3 == 0).Append(check.Bands[^1]), band =>
        {
            double[] window = Array.ConvertAll(measures, measure => measure.Mass(band.From, band.To).Value);
            var form = WithinRows((a, b) =>
                window[(sites[a].Vertex * k.RowCount) + sites[b].Vertex] / sizes[sites[a].Row] / sizes.Count);
            var product = form * projection * c * projection / form.Trace();
            Close.To(form.Trace(), band.Mass);
            Close.To(residuals * form * residuals / form.Trace(), band.Observed);
            Assert.Equal(product.Trace(), band.Expected, 4 * Math.Sqrt(2 * (product * product).Trace() / Draws));
        });
    }

    [Theory]
    [InlineData(39, 200)]
    [InlineData(399, 30)]
    public void TheTrueModelIsFlaggedAboutOnceInTwenty(int draws, int trials)
    {
        var field = Awkward(Streets);

        FitCheck[] checks =
            [.. Enumerable.Range(0, trials).Select(seed => field.Check(AwkwardReadings(field, seed), seed, draws))];

        // Three standard errors; those of the bands are doubled in variance, since gaps correlate them.
        var bands = checks.SelectMany(check => check.Bands).ToArray();
        Assert.Equal(0.05, checks.Average(check => check.IsRejected ? 1 : 0), 3 * Math.Sqrt(0.05 * 0.95 / trials));
        Assert.Equal(0.5, checks.Average(check => check.PValue), 3 * Math.Sqrt(1.0 / 12 / trials));
        Assert.Equal(0.05, bands.Average(band => band.IsOutside ? 1 : 0), 3 * Math.Sqrt(2 * 0.05 * 0.95 / bands.Length));
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.7)]
    public void CarFittedToASmoothFieldIsFlaggedAndMaternIsNot(double share)
    {
        var graph = FieldGraph.Lattice(16, 16);
        var truth = GraphField.Create(graph, SpectralDensity.Matern(0.3, 3));
        int Flagged(DensityFamily family, Dictionary<string, double> set) => Enumerable.Range(0, 5).Count(seed =>
        {
            var readings = Readings.From(graph, Simulated.Rows(truth, seed, 2, share));
            var options = new FitOptions
            {
                Densities = [family],
                FixedParameters = set,
                Operator = GraphOperator.Symmetric,
                EqualVariance = false,
                NoiseVariance = 0,
            };
            return graph.Fit(readings, options).Field.Check(readings, draws: 99).IsRejected;
        });

        Assert.InRange(Flagged(DensityFamily.Car, []), 4, 5);
        Assert.InRange(Flagged(DensityFamily.Matern, new() { ["nu"] = 3 }), 0, 1);
    }

    [Fact]
    public void ALargeGraphGetsTenthsAFinerTopAndTheSameResultOnOneThread()
    {
        var graph = FieldGraph.Lattice(48, 48);
        var field = GraphField.Create(graph, SpectralDensity.Car(0.9));
        var readings = Readings.From(field.Sample(seed: 1));

        var check = field.Check(readings, draws: 39);

        Assert.Equal(15, check.Bands.Count);
        Assert.All(check.Bands.Take(9), band => Assert.Equal(0.1, band.Mass, 0.03));
        Assert.InRange(check.Bands[^1].Mass, 0.002, 0.005);
        Assert.All(check.Bands.Take(9), band =>
            Assert.InRange(band.Expected, 1 / (1 - (0.9 * band.From)), 1 / (1 - (0.9 * band.To)) * 1.05));
        Assert.Equal(check.Bands, field.Check(readings, 0, 39, new() { Threads = 1 }, default).Bands);
        Assert.True(GraphField.Create(graph, SpectralDensity.Car(0.7)).Check(readings, draws: 39).IsRejected);
    }

    [SeededProperty(MaxTest = 60)]
    public void TinyGraphsAndFewReadingsGiveFiniteResults(int seed, bool byMoments)
    {
        var random = new RandomGraph(seed);
        var readings = Readings.From(random.Graph, random.Readings(), random.Readings());

        var check = random.Field(random.RationalDensity())
            .Check(readings, 0, 39, new() { ExactSize = byMoments ? 0 : 100 }, default);

        Assert.Equal(random.Operator, check.Operator);
        Assert.InRange(check.PValue, 0.025, 1);
        Close.To(1, check.Bands.Sum(band => band.Mass));
        Assert.All(check.Bands, band => Assert.True(double.IsFinite(band.Observed + band.Upper)
            && band.Lower >= 0 && band.Lower < band.Expected && band.Expected < band.Upper));
    }

    [Fact]
    public void BadInputIsRefused()
    {
        var field = Awkward(Streets);
        var readings = AwkwardReadings(field, seed: 1);

        Assert.Contains("posterior", Assert.Throws<GraphFieldsException>(
            () => field.Given(readings.Row(0)).Check(readings)).Message);
        Assert.Contains("more readings", Assert.Throws<GraphFieldsException>(
            () => field.Check(Readings.From(Streets, new Dictionary<int, double> { [Streets.Vertices[0]] = 1 }))).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => field.Check(readings, draws: 38));
        Assert.Throws<OperationCanceledException>(() => field.Check(readings, cancellation: new(canceled: true)));
    }

    /// <summary>Two components on different operators, one with equal variance, and a covariate and noise.</summary>
    private static GraphField<int> Awkward(FieldGraph<int> graph) => GraphField.Create(
        graph,
        [
            new SpectralComponent(SpectralDensity.Matern(0.3, 2, scale: 0.1)) { EqualVariance = true },
            new SpectralComponent(SpectralDensity.Car(-0.6, scale: 0.3)) { Operator = GraphOperator.Adjacency },
        ],
        new Trend(50, new Dictionary<string, double> { ["root"] = 2 },
            Covariates.None.With("root", [.. graph.Vertices.Select(vertex => Math.Sqrt(vertex))])),
        noiseVariance: 1,
        FieldEngine.Dense);

    /// <summary>Two rows that read each vertex from none to three times.</summary>
    private static Readings AwkwardReadings(GraphField<int> field, int seed)
    {
        var random = new Random(seed);
        return Readings.From(field.Graph, field.Samples(seed, 2).Select(draw => field.Graph.Vertices.SelectMany((vertex, i) =>
            Enumerable.Range(0, random.Next(4)).Select(_ => KeyValuePair.Create(
                vertex, MathNet.Numerics.Distributions.Normal.Sample(random, draw[i], Math.Sqrt(field.NoiseVariance)))))));
    }
}
