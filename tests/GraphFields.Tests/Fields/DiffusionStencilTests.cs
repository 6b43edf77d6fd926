using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Fields;

public class DiffusionStencilTests
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    private static readonly DiffusionStencil Skewed = new(
        Scale: 1.7, Kappa: 0.3, Shift: 0.4, Smoothing: 0.8, Stretch: 0.5, Shear: -0.7, Twist: 1.3);

    [Theory]
    [InlineData(6, 8, 0.8)]
    [InlineData(7, 5, 0)]
    [InlineData(1, 9, 0.8)]
    [InlineData(9, 1, 0)]
    [InlineData(2, 6, 0.8)]
    [InlineData(1, 1, 0.8)]
    public void ThePrecisionIsTheDenseSumOfSquaredDifferences(int rows, int columns, double smoothing)
    {
        var (stencil, h) = (Skewed with { Smoothing = smoothing }, Conductance(Skewed));
        double floor = stencil.Kappa * stencil.Kappa;
        var product = new MathNet.Numerics.Polynomial(floor, 1) * new MathNet.Numerics.Polynomial(floor + stencil.Shift, 1)
            * new MathNet.Numerics.Polynomial(1 + (smoothing * floor), smoothing);
        double[] c = [.. product.Coefficients.Select(term => term / stencil.Scale), 0, 0];
        Matrix<double> From(int order, int down, int across)
        {
            var own = Build.DenseDiagonal(down * across, down * across, cell => c[order] + (Math.Sqrt(c[order] * c[order + 1])
                * ((End(cell / across, down) * Math.Sqrt(h[1, 1])) + (End(cell % across, across) * Math.Sqrt(h[0, 0])))));
            if (order == 3)
                return own;
            var inner = From(order + 1, Math.Max(1, down - 1), Math.Max(1, across - 1));
            var x = Pair(down, 0.5, 0.5).KroneckerProduct(Pair(across, -1, 1));
            var y = Pair(down, -1, 1).KroneckerProduct(Pair(across, 0.5, 0.5));
            var twist = Pair(down, -1, 1).KroneckerProduct(Pair(across, -1, 1));
            return own + (x.Transpose() * inner * ((h[0, 0] * x) + (h[0, 1] * y)))
                + (y.Transpose() * inner * ((h[1, 0] * x) + (h[1, 1] * y)))
                + (stencil.Twist * h.Trace() / 4 * twist.Transpose() * inner * twist);
        }

        Close.To(From(0, rows, columns), Precision(stencil, rows, columns), 1e-12);
    }

    [Fact]
    public void AwayFromTheEdgesThePrecisionIsTheInverseOfTheDensity()
    {
        var (row, densities) = (Precision(Skewed, 13, 13).Row((6 * 13) + 6), new double[5 * 8]);
        Skewed.AddDensity(new(5, 8), densities);
        Assert.All(densities.Index(), frequency => Close.To(1 / frequency.Item, row.Index().Sum(entry => entry.Item
            * double.CosPi((2.0 * (frequency.Index / 8) * ((entry.Index / 13) - 6) / 5)
                + (2.0 * (frequency.Index % 8) * ((entry.Index % 13) - 6) / 8)))));
        Close.To(row[(6 * 13) + 6], Skewed.Diagonal());
    }

    [Fact]
    public void WithNothingAddedItIsTheSquareOfTheFivePointOperator()
    {
        var a = Build.Dense(81, 81, (i, j) => i == j ? 4.25 : Math.Abs((i / 9) - (j / 9)) + Math.Abs((i % 9) - (j % 9)) == 1
            ? -1 : 0);
        Close.To((a * a).Row(40), Precision(new(1, 0.5, 0, 0, 0, 0, 1), 9, 9).Row(40));
    }

    [Fact]
    public void AGapAtAnEdgeContinuesTheSlope()
    {
        var field = GraphField.Create(FieldGraph.Lattice(12, 12), [new MarkovComponent(new(1, 1e-3, 0, 1, 0, 0, 1), 12, 12)]);
        var known = field.Given(Enumerable.Range(0, 144).Where(cell => cell % 12 < 9).ToDictionary(
            cell => cell, cell => (double)(cell % 12)));
        Assert.Equal(11, known.Mean((6 * 12) + 11), 0.05);
    }

    private static Matrix<double> Precision(DiffusionStencil stencil, int rows, int columns)
    {
        var (pattern, values) = stencil.Precision(rows, columns);
        return Build.DenseOfMatrix(SparseMatrices.ToMathNet(pattern, values));
    }

    private static Matrix<double> Conductance(DiffusionStencil stencil)
    {
        var log = Build.DenseOfRowArrays([stencil.Stretch, stencil.Shear], [stencil.Shear, -stencil.Stretch]).Evd();
        return log.EigenVectors * Build.DenseDiagonal(2, 2, i => Math.Exp(log.D[i, i])) * log.EigenVectors.Transpose();
    }

    private static int End(int at, int side) => side > 1 && at % (side - 1) == 0 ? 1 : 0;

    private static Matrix<double> Pair(int side, double first, double second) => side == 1
        ? Build.Dense(1, 1, first + second)
        : Build.Dense(side - 1, side, (i, j) => j == i ? first : j == i + 1 ? second : 0);
}
