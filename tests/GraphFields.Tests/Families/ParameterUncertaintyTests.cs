using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Families;

public class ParameterUncertaintyTests
{
    private static readonly FieldGraph<int> Graph = FieldGraph.Lattice(4, 6);

    private static readonly Dictionary<int, double> Read = new()
    {
        [0] = 3.1,
        [2] = 4.0,
        [5] = 6.9,
        [7] = 2.2,
        [10] = 5.4,
        [13] = 3.9,
        [15] = 3.0,
        [17] = 7.7,
        [18] = 1.5,
        [22] = 6.1,
    };

    private static readonly FitOptions Car = new()
    {
        Densities = [DensityFamily.Car],
        Operator = GraphOperator.Symmetric,
        EqualVariance = false,
        NoiseVariance = 0,
        Covariates = Covariates.None.With("x", Graph, vertex => vertex % 6),
    };

    [Fact]
    public void WithKnownCorrelationsPredictionsAreThoseOfUniversalKrigingWithStudentsTails()
    {
        var data = Dataset.From(Graph, Read);
        var model = data.Fit(new() { Field = Car with { FixedParameters = new Dictionary<string, double> { ["theta"] = 0.8 } } });
        var plain = new Kriging(theta: 0.8);
        int[] unread = [1, 11, 23];

        var known = model.Given(data);

        double reach = StudentT.InvCDF(0, 1, Kriging.Freedom, 0.975);
        Assert.All([.. unread.Select(vertex => new[] { vertex }), unread], vertices =>
        {
            var weights = Vector<double>.Build.Dense(Graph.VertexCount, vertex => vertices.Contains(vertex) ? 1 : 0);
            var prediction = vertices is [int only] ? known.Predict(only) : known.Sum(vertices.Select(vertex => (0, vertex)));
            Close.To(weights * plain.Means, prediction.Mean);
            Close.To((weights * plain.Means) + (reach * Math.Sqrt(weights * plain.Covariance * weights)), prediction.Upper, 1e-6);
        });
        Close.To(
            plain.Coefficients[1] - (reach * Math.Sqrt(plain.CoefficientCovariance[1, 1])), model.Summaries["x"].Lower, 1e-6);
    }

    [Fact]
    public void TheGridAgreesWithAFineQuadratureOverTheParameter()
    {
        var data = Dataset.From(Graph, Read);
        var model = data.Fit(new() { Field = Car });
        var chart = new ModelChart(
            FieldFitting.Prepare(Graph, data.Readings, Car, []),
            new(new(DensityFamily.Car, Car.FixedParameters), GraphOperator.Symmetric, EdgeWeighting.None, false));
        double[] starts = chart.Coordinates[0].Starts;
        var nodes = Enumerable.Range(-120, 241).Select(step =>
        {
            double theta = chart.Parameters([step / 10.0], 1)["theta"];
            var plain = new Kriging(theta);
            double prior = Normal.PDF(starts.Average(), (starts.Max() - starts.Min()) / 3, step / 10.0);
            double mass = prior * Math.Exp(plain.LogEvidence - (plain.LevelVariance / (8 * chart.Data.Variance)));
            return (Theta: theta, Mass: mass, Variance: plain.Covariance[11, 11], Mean: plain.Means[11]);
        }).ToArray();
        double Mean(Func<(double Theta, double Mass, double Variance, double Mean), double> of) =>
            nodes.Sum(node => node.Mass * of(node)) / nodes.Sum(node => node.Mass);

        double variance = (Mean(node => node.Variance) * Kriging.Freedom / (Kriging.Freedom - 2))
            + Mean(node => node.Mean * node.Mean) - Math.Pow(Mean(node => node.Mean), 2);

        Assert.Equal(Mean(node => node.Theta), model.Summaries["theta"].Mean, 0.02);
        Assert.Equal(1, model.Given(data).Predict(11).StandardDeviation / Math.Sqrt(variance), 0.02);
    }

    [Fact]
    public void ADescribedFieldKeepsItsEstimatesAndPlugInKeepsItsIntervalsToo()
    {
        var (data, options) = (Dataset.From(Graph, Read), Car with { NoiseVariance = null });
        var released = Graph.Fit(Read, options).Field.Given(Read).Predictions();

        var model = data.Fit(new() { Field = options });

        Assert.Equal(released.Select(one => one.Mean), model.Given(data).Predictions(0).Select(one => one.Mean));
        Assert.All(released.Zip(model.Given(data).Predictions(0)), pair => Assert.True(pair.Second.Upper > pair.First.Upper));
        Assert.Equal(released, model.PlugIn().Given(data).Predictions(0));
        Assert.Equal(
            released, data.Fit(new() { Field = options, Uncertainty = ParameterUncertainty.PlugIn }).Given(data).Predictions(0));
    }

    [Fact]
    public void ThreeSimilarReadingsDoNotClaimPrecision()
    {
        var data = Dataset.From(Graph, new Dictionary<int, double> { [0] = 50, [9] = 50.2, [20] = 50.1 });

        var far = data.Fit().Given(data).Predict(5);

        Assert.True(far.Upper - far.Mean > 1, $"The interval reaches {far.Upper - far.Mean}.");
    }

    [Theory]
    [InlineData("speeds")]
    [InlineData("counts")]
    public void IntervalsHoldWithTwelveSensors(string kind)
    {
        var town = kind == "counts"
            ? SimulatedSensors.Counts(side: 7, rate: 2)
            : SimulatedSensors.Speeds(side: 7, SpectralDensity.Matern(0.3, 2));

        var score = SensorScore.Mean([.. Enumerable.Range(1, 40).Select(seed => town.Trial(sensors: 12, seed).Score)]);

        // A trial's coverage has a standard deviation of about 7%, so this is three standard errors.
        Assert.InRange(score.Coverage, 0.917, 0.983);
    }

    [Fact]
    public void EachTailOfSkewedSpeedsHoldsItsShare()
    {
        var even = SimulatedSensors.Speeds(side: 40, SpectralDensity.Matern(0.2, 2));
        var jammed = even with
        {
            Read = (speed, random) => 40 + (speed / 2) - (random.Next(8) == 0 ? 30 * random.NextDouble() : 0),
        };

        var skewed = SensorScore.Mean([.. Enumerable.Range(1, 4).Select(seed => jammed.Trial(sensors: 600, seed).Score)]);

        var plain = jammed.Trial(sensors: 600, seed: 1, new() { Uncertainty = ParameterUncertainty.PlugIn }).Score;
        Assert.True(plain.Below > 0.045 && plain.Above < 0.005, $"{plain}");
        Assert.InRange(skewed.Below, 0.015, 0.035);
        Assert.InRange(skewed.Above, 0.015, 0.035);
    }

    /// <summary>Kriging with an unknown mean and scale, by dense formulas, under the model of <see cref="Car"/>.</summary>
    private sealed class Kriging
    {
        public const double Freedom = 10 - 2 - 1;

        public Kriging(double theta)
        {
            var build = Matrix<double>.Build;
            var w = build.DenseOfMatrix(Graph.Operator(GraphOperator.Symmetric));
            var k = (build.DenseIdentity(Graph.VertexCount) - (theta * w)).Inverse();
            var terms = build.Dense(Graph.VertexCount, 2, (vertex, term) => term == 0 ? 1 : vertex % 6);
            int[] sites = [.. Read.Keys];
            var pick = build.Dense(sites.Length, Graph.VertexCount, (site, vertex) => sites[site] == vertex ? 1 : 0);
            var inverse = (pick * k * pick.Transpose()).Inverse();
            var (x, y) = (pick * terms, Vector<double>.Build.DenseOfEnumerable(Read.Values));
            var spread = (x.Transpose() * inverse * x).Inverse();
            Coefficients = spread * x.Transpose() * inverse * y;
            var (residuals, gain) = (y - (x * Coefficients), k * pick.Transpose() * inverse);
            double squares = residuals * inverse * residuals;
            var left = terms - (gain * x);
            Means = (terms * Coefficients) + (gain * residuals);
            Covariance = squares / Freedom * (k - (gain * pick * k) + (left * spread * left.Transpose()));
            CoefficientCovariance = squares / Freedom * spread;
            var centre = x.ColumnSums() / sites.Length;
            LevelVariance = squares / sites.Length * (centre * spread * centre);
            LogEvidence = (Math.Log(inverse.Determinant() * spread.Determinant()) - ((Freedom + 1) * Math.Log(squares))) / 2;
        }

        public Vector<double> Coefficients { get; }

        public Matrix<double> CoefficientCovariance { get; }

        public Vector<double> Means { get; }

        public Matrix<double> Covariance { get; }

        /// <summary>That of the trend's mean over the sites, at the most likely scale.</summary>
        public double LevelVariance { get; }

        public double LogEvidence { get; }
    }
}
