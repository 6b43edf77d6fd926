using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace GraphFields.Tests.Families;

/// <summary>
/// Each family's predictions beside a plain sampler: draws from the prior by a dense Cholesky factor, weighted by MathNet's
/// densities.
/// </summary>
public class FamilyPredictionTests
{
    private const int Draws = 150_000;

    private static readonly FieldGraph<int> Graph = FieldGraph.Lattice(3, 3);

    private static readonly int[] Read = [0, 2, 4, 7];

    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["poisson, low"] = new(
            Family.Poisson, -0.5, [0, 2, 0, 1], 1, (latent, size) => Count(new Poisson(size * Math.Exp(latent)))),
        ["poisson, exposed"] = new(
            Family.Poisson, 0.5, [9, 3, 12, 5], 4, (latent, size) => Count(new Poisson(size * Math.Exp(latent)))),
        ["negbin"] = new(
            ((LatentFamily)Family.NegativeBinomial).WithParameters([0.25]), 2, [9, 3, 22, 5], 1,
            (latent, _) => Count(new NegativeBinomial(4, 4 / (4 + Math.Exp(latent))))),
        ["labels"] = new(
            Family.Binomial, 0.3, [1, 0, 1, 1], 1, (latent, size) => Count(new Binomial(1 / (1 + Math.Exp(-latent)), (int)size))),
        ["binomial"] = new(
            Family.Binomial, -1, [1, 0, 7, 3], 12, (latent, size) => Count(new Binomial(1 / (1 + Math.Exp(-latent)), (int)size))),
        ["student"] = new(
            ((LatentFamily)Family.Student).WithParameters([0.5, 5]), 10, [10.4, 9.2, 10.9, 10.1], 1,
            (latent, _) => Measure(new StudentT(latent, Math.Sqrt(0.5), 5))),
        ["lognormal"] = new(
            Family.LogNormal, 2, [5, 14, 9, 3], 1, (latent, _) => Measure(new LogNormal(latent, 0.4)))
        { Noise = 0.16 },
        ["own"] = new(
            new ExponentialFamily(), 1, [2.5, 0.4, 6, 3], 1, (latent, _) => Measure(new Exponential(Math.Exp(-latent)))),
    };

    public static TheoryData<string> Names() => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void PredictionsAgreeWithAPlainSampler(string name)
    {
        var (known, plain) = (Cases[name].Posterior(), Cases[name].Sample());

        Assert.All([0, 5, 8], vertex =>
        {
            var prediction = known.Predict(vertex);
            var readings = plain
                .Select(draw => (draw.Weight, Reading: Cases[name].Reading(draw.Field[vertex], Cases[name].Size)))
                .ToArray();
            double mean = readings.Sum(draw => draw.Weight * draw.Reading.Mean);
            double variance = readings.Sum(draw => draw.Weight * (draw.Reading.Variance + Math.Pow(draw.Reading.Mean - mean, 2)));
            Assert.Equal(mean, prediction.Mean, 0.04 * Math.Sqrt(variance));
            Assert.Equal(1, prediction.StandardDeviation / Math.Sqrt(variance), 0.08);

            // For counts the end of an interval is a whole number, so the chances are set against each other, and not 2.5%.
            Assert.All([prediction.Lower, prediction.Upper], end => Assert.Equal(
                readings.Sum(draw => draw.Weight * draw.Reading.AtMost(end + 1e-9)),
                prediction.ProbabilityBelow(end + 1e-9), 0.012));
        });
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void DrawsAndSumsFollowThePredictions(string name)
    {
        const int Count = 4000;
        var known = Cases[name].Posterior();
        (int, int)[] cells = [(0, 4), (0, 5), (0, 8), (1, 5)];

        var (draws, sum) = (known.Draws(cells, Count, seed: 11), known.Sum(cells));

        var predictions = Array.ConvertAll(cells, cell => known.Predict(cell.Item1, cell.Item2));
        Assert.All(predictions.Zip(draws.EnumerateColumns()), pair =>
            Assert.Equal(pair.First.Mean, pair.Second.Average(), 4 * pair.First.StandardDeviation / Math.Sqrt(Count)));
        Close.To(predictions.Sum(prediction => prediction.Mean), sum.Mean);
        Assert.Equal(1, sum.StandardDeviation / draws.RowSums().StandardDeviation(), 0.15);
        Assert.InRange(
            draws.RowSums().Count(total => total >= sum.Lower - 1e-2 && total <= sum.Upper + 1e-2), 0.935 * Count, Count);
    }

    [Theory]
    [InlineData("poisson, exposed")]
    [InlineData("binomial")]
    [InlineData("student")]
    [InlineData("lognormal")]
    public void TheLikelihoodIsTheSamplersMeanWeight(string name)
    {
        var known = Cases[name].Posterior();

        double logLikelihood = ((IndependentModel<int>)known.Model).LogLikelihood(known.Data);

        Assert.Equal(Math.Log(Cases[name].PriorDraws().Average(Cases[name].Likelihood)), logLikelihood, 0.06);
    }

    private static Reading Count(IDiscreteDistribution count) => new(
        count.Mean, count.Variance, value => count.Probability((int)value),
        value => value >= count.Maximum ? 1 : count.CumulativeDistribution(Math.Floor(value)));

    private static Reading Measure(IContinuousDistribution measure) =>
        new(measure.Mean, measure.Variance, measure.Density, measure.CumulativeDistribution);

    private sealed record Reading(double Mean, double Variance, Func<double, double> Density, Func<double, double> AtMost);

    private sealed record Case(
        Family Family, double Intercept, double[] Values, double Size, Func<double, double, Reading> Reading)
    {
        public double Noise { get; init; }

        private GraphField<int> Field =>
            GraphField.Create(Graph, [new SpectralComponent(SpectralDensity.Car(0.85, 0.25))], new(Intercept), Noise);

        public Posterior<int> Posterior()
        {
            var data = Dataset.From(Graph, Read.Zip(Values).ToDictionary());
            var sizes = Readings.From(Graph, Graph.Vertices.ToDictionary(vertex => vertex, _ => Size));
            return Model.From(Field, Family).Given(
                Size == 1 ? data : Family == Family.Binomial ? data.WithTrials(sizes) : data.WithExposures(sizes));
        }

        public Vector<double>[] PriorDraws()
        {
            var (root, normal) = (Field.WholeCovariance().Cholesky().Factor, new Normal(0, 1, new Random(5)));
            return [.. (root * Matrix<double>.Build.Random(Graph.VertexCount, Draws, normal)).Add(Intercept).EnumerateColumns()];
        }

        public double Likelihood(Vector<double> field) =>
            Read.Zip(Values, (vertex, value) => Reading(field[vertex], Size).Density(value)).Aggregate((all, one) => all * one);

        /// <summary>The draws that hold nearly all the weight.</summary>
        public (double Weight, Vector<double> Field)[] Sample()
        {
            var draws = PriorDraws().Select(field => (Weight: Likelihood(field), Field: field)).ToArray();
            double least = 1e-4 * draws.Max(draw => draw.Weight);
            double total = draws.Where(draw => draw.Weight > least).Sum(draw => draw.Weight);
            return [.. draws.Where(draw => draw.Weight > least).Select(draw => (draw.Weight / total, draw.Field))];
        }
    }
}

/// <summary>
/// A caller's family, with no derivatives of its own: waiting times whose mean is the exponential of the field.
/// </summary>
internal sealed class ExponentialFamily : LatentFamily
{
    public override string Name => "exponential";

    public override (double Least, double Greatest) Range(double size) => (0, double.PositiveInfinity);

    public override double LogDensity(double reading, double latent, double size) => -latent - (reading * Math.Exp(-latent));

    public override double Cumulative(double reading, double latent, double size) => 1 - Math.Exp(-reading * Math.Exp(-latent));

    public override (double Mean, double Variance) Moments(double latent, double size) =>
        (Math.Exp(latent), Math.Exp(2 * latent));

    public override double Link(double reading, double size) => Math.Log(reading + 1e-3);
}
