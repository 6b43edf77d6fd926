using MathNet.Numerics.Statistics;

namespace GraphFields.Tests.Neighbourhoods;

/// <summary>The papers' theory, and small versions of their simulations against independently checked risks.</summary>
public class RiskTests
{
    private static readonly FieldGraph<int> Torus = FieldGraph.Torus(20, 20);
    private static readonly SelectionOptions Slope = new() { Rule = SelectionRule.Slope, Intercept = false };

    [Theory]
    [InlineData(0, false, 1.46)]
    [InlineData(0.015, false, 4.18)]
    [InlineData(0.0175, false, 7.31)]
    [InlineData(0.015, true, 3.14)]
    public void TheRiskOnATorusIsTheCheckedOne(double phi, bool average, double expected)
    {
        var risks = new TorusRisks(Torus, Disc(phi));

        AssertMean(expected / 100, 0.002, Disc(phi).ToField(Torus).Samples(seed: 1, 300).Select(draw =>
            risks.PredictionLoss(Torus.SelectNeighbourhood(Readings.From(draw), Slope with { Average = average }).Stencil!)));
    }

    [Theory]
    [InlineData(CorrelationFamily.Exponential, 0.86)]
    [InlineData(CorrelationFamily.Spherical, 3.1)]
    public void TheRiskOnAWindowIsTheCheckedOne(CorrelationFamily family, double expected)
    {
        var truth = family == CorrelationFamily.Spherical ? Correlation.Spherical(3) : Correlation.Exponential(3);
        var window = FieldGraph.Lattice(20, 20);
        double least = LatticeStencil.BestFor(truth, 9).PredictionError(truth);

        AssertMean(expected / 100, 0.0015, truth.Samples(20, 20, seed: 1, 120).Select(draw =>
            window.SelectNeighbourhood(Readings.From(draw), Slope with { MaxDimension = 18 })
                .Stencil!.PredictionError(truth) - least));
    }

    // The last is from a linear program in SciPy. The paper's approximate 6.8 is too low.
    [Theory]
    [InlineData(1, 2, 2)]
    [InlineData(2, 4, 4)]
    [InlineData(3, 6, 5)]
    [InlineData(4, 10, 7.5442635503)]
    public void TheLargestCapIsKnown(int isotropic, int anisotropic, double expected)
    {
        Close.To(expected, TorusRisks.LargestCap(FieldGraph.Torus(50, 50), isotropic, isotropic: true), 1e-6);
        Close.To(expected, TorusRisks.LargestCap(FieldGraph.Torus(50, 50), anisotropic, isotropic: false), 1e-6);
    }

    [Fact]
    public void TheLossIsTheDenseTrace()
    {
        var (small, truth, other) = (FieldGraph.Torus(9, 10), Disc(0.015), Disc(0.2, squaredRadius: 1));
        var difference = Precision(truth) - Precision(other);
        MathNet.Numerics.LinearAlgebra.Matrix<double> Precision(LatticeStencil stencil) =>
            ((MarkovComponent)stencil.ToField(small).Components[0]).Precision();

        Close.To(
            (difference * truth.ToField(small, 2).WholeCovariance() * difference).Trace() / 90,
            new TorusRisks(small, truth, 2).PredictionLoss(other));
        Close.To(Math.Pow(difference.FrobeniusNorm(), 2) / 90, truth.FrobeniusLoss(other));
    }

    [Fact]
    public void TheLossSplitsIntoBiasAndAVarianceWithItsAsymptoticMean()
    {
        const int Replicates = 30;
        var risks = new TorusRisks(Torus, Disc(0.0175));

        AssertMean(risks.AsymptoticVariance(5, isotropic: true), 0, Disc(0.0175).ToField(Torus).Samples(seed: 1, 150 * Replicates)
            .Chunk(Replicates).Select(draws =>
            {
                var estimate = Torus.SelectNeighbourhood(Readings.From(draws), Slope with { MaxDimension = 5 })
                    .Models[5].Stencil!;
                var (bias, variance) = risks.Split(estimate, 5, isotropic: true);
                Close.To(risks.PredictionLoss(estimate), bias + variance, 1e-12);
                return variance * Replicates * 400;
            }));
    }

    [Fact]
    public void TheAsymptoticRisksAreThoseOfThePapersExamples()
    {
        var near = Disc(0.2, squaredRadius: 1);

        Close.To(2 * 3 * 10, new TorusRisks(Torus, Disc(0), 3).AsymptoticVariance(10, isotropic: false));
        Close.To(
            2 * 9 * 0.2 / near.ToField(Torus, 3).Covariance(0, 1),
                new TorusRisks(Torus, near, 3).AsymptoticVariance(1, isotropic: true));
        Close.To(0, new TorusRisks(Torus, near).Projection(4, isotropic: true).FrobeniusLoss(near), 1e-20);
        Close.To(15, new TorusRisks(Torus, near, 3).LargestEigenvalue);
    }

    private static LatticeStencil Disc(double phi, int squaredRadius = 17) => new(
        from row in Enumerable.Range(-4, 9)
        from column in Enumerable.Range(-4, 9)
        where (row, column) != (0, 0) && (row * row) + (column * column) <= squaredRadius
        select new StencilTerm([row, column], phi));

    /// <summary>Three standard errors, of this mean and of a reference whose 95% interval is given.</summary>
    private static void AssertMean(double expected, double interval, IEnumerable<double> losses)
    {
        double[] values = [.. losses];
        Assert.Equal(expected, values.Mean(), 3 * Math.Sqrt((values.Variance() / values.Length) + Math.Pow(interval / 2, 2)));
    }
}
