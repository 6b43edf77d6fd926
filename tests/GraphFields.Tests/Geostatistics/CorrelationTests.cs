using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

public class CorrelationTests
{
    [Theory]
    [InlineData(1e-3)]
    [InlineData(0.7)]
    [InlineData(2.5)]
    [InlineData(40)]
    public void MaternHasItsClosedFormsAtHalfIntegers(double h)
    {
        Close.To(1, Correlation.Matern(2, 0.5).At(2 * h, 0) / Correlation.Exponential(2).At(0, 2 * h), 1e-13);
        Close.To(1, Correlation.Matern(2, 2.5).At(2 * h, 0) / ((1 + h + (h * h / 3)) * Math.Exp(-h)), 1e-13);
    }

    [Fact]
    public void TheCompactFamiliesAreOverlapsOfDiscsAndBalls()
    {
        Close.To((2.0 / 3) - (Math.Sqrt(3) / (2 * Math.PI)), Correlation.Circular(10).At(3, 4));
        Close.To(5.0 / 16, Correlation.Spherical(10).At(3, 4));
        Assert.Equal((0, 0), (Correlation.Circular(3).At(3, 1), Correlation.Spherical(3).At(3, 1)));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(100)]
    public void MaternFallsFromOneToZeroWithoutOverflow(double smoothness)
    {
        double[] values =
            [.. new[] { 0, 1e-100, 1e-6, 1e-3, 1, 100, 599, 1e9 }.Select(h => Correlation.Matern(1, smoothness).At(h, 0))];
        Assert.Equal((1, 0), (values[0], values[^1]));
        Assert.Equal(values.OrderDescending(), values);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.2)]
    public void AVerySmoothMaternIsNearlyGaussian(double h) =>
        Close.To(Math.Exp(-h * h / (4 * 99)), Correlation.Matern(1, 100).At(h, 0), 1e-10);

    [Fact]
    public void AnisotropyLengthensTheRangeAlongItsAngle()
    {
        var tilted = Correlation.Exponential(2).WithAnisotropy(5, Math.Atan2(4, 3));
        Close.To(Math.Exp(-0.5), tilted.At(3, 4));
        Close.To(Math.Exp(-2.5), tilted.At(-4, 3));
    }

    [Fact]
    public void DrawsHaveTheCorrelationAndAreIndependent()
    {
        const int Rows = 3, Columns = 4, Count = 6000;
        var correlation = Correlation.Matern(0.6, 1.5).WithAnisotropy(2.5, 0.6);
        var draws = Matrix<double>.Build.DenseOfColumnVectors(correlation.Samples(Rows, Columns, seed: 1, Count));
        var expected = Matrix<double>.Build.Dense(Rows * Columns, Rows * Columns, (i, j) =>
            correlation.At((i % Columns) - (j % Columns), (i / Columns) - (j / Columns)));
        Close.To(expected, draws.TransposeAndMultiply(draws) / Count, 4 * Math.Sqrt(2.0 / Count));

        var withNext = draws.RemoveColumn(0).TransposeAndMultiply(draws.RemoveColumn(Count - 1)) / Count;
        Close.To(0 * expected, withNext, 4 * Math.Sqrt(1.0 / Count));
        Assert.Equal(draws.Column(2), correlation.Samples(Rows, Columns, seed: 1, count: 3).Last());
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(4)]
    public void LongSmoothRangesKeepTheirFineDetail(double smoothness)
    {
        var correlation = Correlation.Matern(3, smoothness).WithAnisotropy(5);
        double[] squares =
        [
            .. from draw in correlation.Samples(100, 100, seed: 1, count: 2)
               from at in Enumerable.Range(0, 10_000).Where(at => at % 100 < 96)
               select Math.Pow(draw[at] - (4 * draw[at + 1]) + (6 * draw[at + 2]) - (4 * draw[at + 3]) + draw[at + 4], 2),
        ];
        double expected = new[] { 70, -112, 56, -16, 2 }.Select((weight, lag) => weight * correlation.At(lag, 0)).Sum();
        Assert.InRange(squares.Average() / expected, 0.85, 1.15);
    }

    [Fact]
    public void BadParametersAreRefused()
    {
        Assert.Contains("range", Assert.Throws<GraphFieldsException>(() => Correlation.Spherical(0)).Message);
        Assert.Contains("smoothness", Assert.Throws<GraphFieldsException>(() => Correlation.Matern(1, double.NaN)).Message);
        Assert.Contains("ratio", Assert.Throws<GraphFieldsException>(() => Correlation.Circular(1).WithAnisotropy(0.5)).Message);
        Assert.Contains("smaller lattice",
            Assert.Throws<GraphFieldsException>(() => Correlation.Exponential(1).Samples(100_000, 100_000, 1, 1)).Message);
    }
}
