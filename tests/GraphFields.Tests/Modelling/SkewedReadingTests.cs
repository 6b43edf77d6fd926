using GraphFields.Numerics;
using MathNet.Numerics.Statistics;

namespace GraphFields.Tests.Modelling;

/// <summary>Skewed predictions and their sums, against plain integrals and draws.</summary>
public class SkewedReadingTests
{
    [Theory]
    [InlineData(30, 6)]
    [InlineData(4, 9)]
    [InlineData(5, 5)]
    public void ASkewedPredictionIsOneDistributionWithTheGivenMeanAndBounds(double below, double above)
    {
        var prediction = SkewedReading.Of(mean: 60, below, above, hasFloor: false);

        Assert.Equal(60, prediction.Mean);
        Close.To(60 - below, prediction.Lower);
        Close.To(60 + above, prediction.Upper);
        AssertCoherent(prediction);
    }

    [Theory]
    [InlineData(2, 0.9)]
    [InlineData(8, 0.3)]
    [InlineData(200, 0.97)]
    public void ASumHasTheDistributionOfTheSummedDraws(int count, double memory)
    {
        Prediction[] readings = [.. Enumerable.Range(0, count).Select(i => i % 4 == 3
            ? new PowerTransform(0, 0).Back(new(2, 0.2, 0))
            : SkewedReading.Of(60, below: 20 + (i % 7), above: 5, hasFloor: false))];
        double[] weights = [.. Enumerable.Range(0, count).Select(i => 1.0 + (i % 2))];
        int products = 0;
        double[] Correlate(double[] vector)
        {
            products++;
            return [.. vector.Select((_, i) => vector.Select((value, j) => value * Math.Pow(memory, Math.Abs(i - j))).Sum())];
        }

        var random = new NormalStream(seed: 1, stream: 0);
        double Draw()
        {
            double[] scores = random.Next(count);
            double score = scores[0], total = 0;
            for (int i = 0; i < count; i++)
            {
                score = i == 0 ? score : (memory * score) + (Math.Sqrt(1 - (memory * memory)) * scores[i]);
                total += weights[i] * readings[i].Distribution.AtNormalScore(readings[i], score);
            }

            return total;
        }

        var sum = CopulaSum.Of(readings, weights, Correlate);

        // The long tail's quantile has a standard error of 0.03 deviations in this many draws.
        double[] draws = [.. Enumerable.Range(0, 40_000).Select(_ => Draw())];
        Assert.Equal(draws.StandardDeviation(), sum.StandardDeviation, 0.03 * sum.StandardDeviation);
        Assert.All([0.025, 0.5, 0.975], level =>
            Assert.Equal(draws.Quantile(level), sum.Quantile(level), 0.12 * sum.StandardDeviation));
        Assert.InRange(products, 1, 20);
        AssertCoherent(sum);
    }

    private static void AssertCoherent(Prediction prediction)
    {
        const int Nodes = 60_000;
        double step = 30 * prediction.StandardDeviation / Nodes, truth = prediction.Quantile(0.1);
        double[] values = [.. Enumerable.Range(-Nodes / 2, Nodes).Select(i => prediction.Mean + (i * step))];
        double Integral(Func<double, double> of) => step * values.Sum(of);

        Close.To(1, Integral(prediction.Density), 2e-3);
        Assert.Equal(0, Integral(x => (x - prediction.Mean) * prediction.Density(x)), 2e-3 * prediction.StandardDeviation);
        Close.To(prediction.FieldVariance, Integral(x => Math.Pow(x - prediction.Mean, 2) * prediction.Density(x)), 2e-3);
        Close.To(
            Integral(x => Math.Pow(prediction.ProbabilityBelow(x) - (x >= truth ? 1 : 0), 2)),
            prediction.Distribution.Crps(prediction, truth), 2e-3);
        Assert.All([0.001, 0.2, 0.6, 0.99], level => Close.To(level, prediction.ProbabilityBelow(prediction.Quantile(level))));
    }
}
