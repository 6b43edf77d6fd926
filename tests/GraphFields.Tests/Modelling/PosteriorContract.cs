using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace GraphFields.Tests.Modelling;

/// <summary>What every posterior must do, whatever its model and its data.</summary>
public class PosteriorContract
{
    private const int DrawCount = 4000;

    /// <summary>The standard errors by which a figure from the draws may be off. One in 150,000 is by chance.</summary>
    private const double Slack = 4.5;

    /// <summary>
    /// Sums of readings that are not Gaussian rest on a short expansion, which gives a correlation to within this.
    /// </summary>
    private const double CopulaTolerance = 3e-3;

    public static TheoryData<string> Cases() => [.. PosteriorCase.Names];

    [Theory]
    [MemberData(nameof(Cases))]
    public void SumsHaveThePredictionsMomentsAndThePlainCorrelations(string name)
    {
        var (known, cells, means, correlations) = PosteriorCase.Named(name);

        var covariance = CovarianceOfSums(known, cells);

        foreach (var (i, cell) in cells.Index())
        {
            var (alone, sum) = (known.Predict(cell.Row, cell.Vertex), known.Sum([cell]));
            Assert.Equal(alone, known.Predictions(cell.Row)[cell.Vertex]);
            Assert.Equal((alone.Mean, alone.Mean), (known.Means(cell.Row)[cell.Vertex], sum.Mean));
            Close.To(alone.StandardDeviation, sum.StandardDeviation, 1e-5);
            Close.To(alone.FieldVariance, sum.FieldVariance, 1e-5);
            if (means is not null)
                Close.To(means[i], alone.Mean, 1e-6);
        }

        Assert.InRange(covariance.Evd(Symmetricity.Symmetric).D[0, 0], -1e-6, double.MaxValue);
        if (correlations is null)
            return;
        var predictions = Array.ConvertAll(cells, cell => known.Predict(cell.Row, cell.Vertex));
        if (Array.TrueForAll(predictions, IsGaussian))
            Close.To(correlations, PosteriorCase.CorrelationsOf(covariance), 1e-5);
        else
            Close.To(ThroughCopula(predictions, correlations), PosteriorCase.CorrelationsOf(covariance), CopulaTolerance);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void DrawsOfAFewCellsHaveTheStatedDistribution(string name)
    {
        var (known, cells, _, _) = PosteriorCase.Named(name);

        AssertFollows(known, cells, known.Draws(cells, DrawCount, seed: 1));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void DrawsOfWholeRowsHaveItToo(string name)
    {
        const int Count = 1000;
        var (known, cells, _, _) = PosteriorCase.Named(name);

        Vector<double>[] rows = [.. known.Simulate(cells.Max(cell => cell.Row) + 1, Count, seed: 1)];

        AssertFollows(known, cells, Matrix<double>.Build.Dense(
            Count, cells.Length, (draw, i) => rows[(cells[i].Row * Count) + draw][cells[i].Vertex]));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void ACellThatIsNamedTwiceIsOneReading(string name)
    {
        var (known, cells, _, _) = PosteriorCase.Named(name);
        var (row, vertex) = cells[^1];

        var draws = known.Draws([cells[^1], cells[0], cells[^1]], count: 5, seed: 3);

        Assert.Equal(draws.Column(0), draws.Column(2));
        Assert.Equal(draws, known.Draws([cells[^1], cells[0], cells[^1]], count: 5, seed: 3));
        Assert.NotEqual(draws, known.Draws([cells[^1], cells[0], cells[^1]], count: 5, seed: 4));
        Assert.Equal(0, known.Sum([(row, vertex, 1), (row, vertex, -1)]).StandardDeviation);
        Assert.Equal(0, known.Sum(cells.Take(0)).Upper);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void BadRequestsAreRefusedAndLongOnesCanBeStopped(string name)
    {
        var (known, cells, _, _) = PosteriorCase.Named(name);
        var stopped = new CancellationToken(canceled: true);

        Assert.Throws<ArgumentOutOfRangeException>(() => known.Predict(-1, 0));
        Assert.Throws<QuikGraph.VertexNotFoundException>(() => known.Sum([(0, 1000)]));
        Assert.Throws<ArgumentException>(() => known.Sum([(0, 0, double.NaN)]));
        Assert.Throws<GraphFieldsException>(() => known.Predict(int.MaxValue, 0));
        Assert.ThrowsAny<OperationCanceledException>(
            () => known.Model.Given(known.Data).Draws(cells, 10, 1, cancellation: stopped));
    }

    private static bool IsGaussian(Prediction prediction) => prediction.Distribution is GaussianReading;

    private static Vector<double> Centred(Vector<double> values) => values - values.Average();

    /// <summary>The readings' correlations from those of their normal scores, by the midpoint rule on a fine grid.</summary>
    private static Matrix<double> ThroughCopula(Prediction[] predictions, Matrix<double> ofScores)
    {
        const double Step = 0.1;
        double[] scores = [.. Enumerable.Range(-60, 121).Select(i => i * Step)];
        double[] weights = Array.ConvertAll(scores, score => Step * MathNet.Numerics.Distributions.Normal.PDF(0, 1, score));
        double Standard(int i, double score) =>
            (predictions[i].Distribution.AtNormalScore(predictions[i], score) - predictions[i].Mean)
            / predictions[i].StandardDeviation;
        double Mean(Func<double, double> of) => scores.Zip(weights, (score, weight) => weight * of(score)).Sum();
        return ofScores.MapIndexed((i, j, rho) => rho == 0 ? 0
            : Mean(s => Standard(i, s) * Mean(t => Standard(j, (rho * s) + (Math.Sqrt(Math.Max(1 - (rho * rho), 0)) * t)))));
    }

    /// <summary>cov(a, b) = (var(a + b) − var(a − b))/4.</summary>
    private static Matrix<double> CovarianceOfSums(Posterior<int> known, (int Row, int Vertex)[] cells)
    {
        double Variance(int i, int j, double sign) =>
            Math.Pow(known.Sum([(cells[i].Row, cells[i].Vertex, 1), (cells[j].Row, cells[j].Vertex, sign)]).StandardDeviation, 2);
        return Matrix<double>.Build.Dense(cells.Length, cells.Length, (i, j) => (Variance(i, j, 1) - Variance(i, j, -1)) / 4);
    }

    private static void AssertFollows(Posterior<int> known, (int Row, int Vertex)[] cells, Matrix<double> draws)
    {
        double error = Slack / Math.Sqrt(draws.RowCount);
        var stated = CovarianceOfSums(known, cells);
        foreach (var (i, cell) in cells.Index())
        {
            var prediction = known.Predict(cell.Row, cell.Vertex);
            Assert.Equal(prediction.Mean, draws.Column(i).Average(), 1e-7 + (error * prediction.StandardDeviation));
            for (int j = 0; j <= i; j++)
            {
                // The standard deviation of a product, which long tails make larger than the Gaussian formula has it.
                double spread = IsGaussian(prediction) && IsGaussian(known.Predict(cells[j].Row, cells[j].Vertex))
                    ? Math.Sqrt((stated[i, i] * stated[j, j]) + (stated[i, j] * stated[i, j]))
                    : Centred(draws.Column(i)).PointwiseMultiply(Centred(draws.Column(j))).StandardDeviation();
                Assert.Equal(stated[i, j], draws.Column(i).Covariance(draws.Column(j)), 1e-7 + (error * spread));
            }
        }

        // A quantile's standard error is √(p(1 − p)/n) over the density, which at 2.5% is 2.67 standard deviations over √n.
        var weights = Vector<double>.Build.Dense(cells.Length, i => 1.5 - (i % 3));
        var sum = known.Sum(cells.Select((cell, i) => (cell.Row, cell.Vertex, weights[i])));
        Assert.Equal(sum.Lower, (draws * weights).Quantile(0.025), 2.67 * error * sum.StandardDeviation);
        Assert.Equal(sum.Upper, (draws * weights).Quantile(0.975), 2.67 * error * sum.StandardDeviation);
    }
}
