using MathNet.Numerics.Integration;

namespace GraphFields.Tests.Modelling;

/// <summary>A prediction's quantiles, probabilities, density and scores agree with each other, by quadrature.</summary>
public class PredictionTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void QuantilesInvertProbabilitiesWhoseSlopeIsTheDensity(bool isNonNegative)
    {
        var prediction = new Prediction(2, 3, 1) { IsNonNegative = isNonNegative };

        Assert.All([0.2, 0.5, 0.85, 0.999], p => Assert.Equal(p, prediction.ProbabilityBelow(prediction.Quantile(p)), 1e-12));
        Assert.Equal(prediction.ProbabilityBelow(5) - prediction.ProbabilityBelow(1), Integral(prediction.Density, 1, 5), 1e-10);
        Assert.Equal(prediction.Lower, prediction.Quantile(0.025), 1e-12);
        Assert.Equal(isNonNegative ? 0 : 0.158655253931, prediction.ProbabilityBelow(0), 1e-10);
        Assert.Equal(isNonNegative, prediction.Density(-1) == 0);
    }

    [Theory]
    [InlineData(false, 3.5)]
    [InlineData(false, -1)]
    [InlineData(true, 3.5)]
    [InlineData(true, 0)]
    [InlineData(true, -1)]
    public void TheCrpsIsThatOfTheDistribution(bool isNonNegative, double truth)
    {
        var prediction = new Prediction(1, 3, 1) { IsNonNegative = isNonNegative };
        double Gap(double x) => Math.Pow(prediction.ProbabilityBelow(x) - (x > truth ? 1 : 0), 2);
        double[] breaks = [.. new[] { -20, 0, truth, 20 }.Order()];

        double crps = breaks.Zip(breaks.Skip(1), (from, to) => Integral(Gap, from, to)).Sum();

        Assert.Equal(crps, PredictionScores.From([truth], [prediction]).Crps, 1e-9);
    }

    [Fact]
    public void AKnownValueIsEveryQuantile()
    {
        var known = new Prediction(7, 0, 0);

        Assert.Equal(
            (7, 0, 1, 0), (known.Quantile(0.01), known.ProbabilityBelow(7), known.ProbabilityBelow(7.1), known.Density(8)));
        Assert.All([0, 1, double.NaN], p => Assert.Throws<ArgumentOutOfRangeException>(() => known.Quantile(p)));
    }

    private static double Integral(Func<double, double> function, double from, double to) =>
        GaussLegendreRule.Integrate(function, from, to, 128);
}
