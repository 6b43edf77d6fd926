using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

public class VariogramTests
{
    [Fact]
    public void TheEstimatorIsCressieAndHawkins()
    {
        var lags = Variogram.OnLattice(Vector<double>.Build.Dense([0, 1, 5, double.NaN]), 1, 4, maxLag: 3, classes: 3).Lags;
        Assert.Equal([(1, 2), (2, 1)], lags.Select(lag => (lag.Distance, lag.Pairs)));
        Close.To(Math.Pow(1.5, 4) / (0.457 + 0.247) / 2, lags[0].Semivariance);
        Close.To(25 / (0.457 + 0.494) / 2, lags[1].Semivariance);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 2.1)]
    public void ALatticeWithGapsMatchesItsSitesTakenPairByPair(double ratio, double angle)
    {
        var values = Correlation.Exponential(2).Samples(13, 22, seed: 1, count: 1).Single()
            .MapIndexed((at, value) => at % 7 == 3 ? double.NaN : value);
        MapPoint[] sites = [.. Enumerable.Range(0, values.Count).Select(at => new MapPoint(at % 22, at / 22))];
        var fast = Variogram.OnLattice(values, 13, 22, maxLag: 6, classes: 9, ratio, angle).Lags;
        var plain = Variogram.OnSites(values, sites, maxLag: 6, classes: 9, ratio, angle).Lags;
        Assert.Equal(plain.Select(lag => lag.Pairs), fast.Select(lag => lag.Pairs));
        Assert.All(plain.Zip(fast), pair => Close.To(pair.First.Semivariance, pair.Second.Semivariance, 1e-12));
        Assert.All(plain.Zip(fast), pair => Close.To(pair.First.Distance, pair.Second.Distance, 1e-12));
    }

    [Theory]
    [InlineData(CorrelationFamily.Exponential, null, 0)]
    [InlineData(CorrelationFamily.Circular, null, 0)]
    [InlineData(CorrelationFamily.Spherical, null, 0.4)]
    [InlineData(CorrelationFamily.Matern, 0.05, 0)]
    [InlineData(CorrelationFamily.Matern, 4.0, 0)]
    [InlineData(CorrelationFamily.Matern, 1.5, 0.2)]
    public void TheFitRecoversAnExactVariogram(CorrelationFamily family, double? smoothness, double nugget)
    {
        var truth = new VariogramModel(new(family, 3.3, smoothness, Anisotropy.None), variance: 2, nugget);
        VariogramLag[] lags =
            [.. Enumerable.Range(2, 20).Select(k => new VariogramLag(k / 2.0, truth.Semivariance(k / 2.0, 0), 9000))];
        var model = new VariogramFitter(lags, Anisotropy.None, family, null, nugget > 0).Fit();
        Close.To(3.3, model.Correlation.Range, 1e-3);
        Close.To(smoothness ?? 0, model.Correlation.Smoothness ?? 0, 1e-3);
        Close.To(2, model.Variance, 1e-3);
        Close.To(nugget, model.Nugget, 1e-3);
    }

    [Fact]
    public void TheFitToASimulatedFieldMinimisesCressiesCriterion()
    {
        var draw = Correlation.Matern(3, 1).WithAnisotropy(2).Samples(100, 100, seed: 1, count: 1).Single();
        var variogram = Variogram.OnLattice(draw, 100, 100, maxLag: 10, anisotropyRatio: 2);
        var model = variogram.Fit(CorrelationFamily.Matern);
        double Criterion(double variance, double range, double smoothness) => variogram.Lags.Sum(lag => lag.Pairs
            * Math.Pow((lag.Semivariance / new VariogramModel(Correlation.Matern(range, smoothness), variance)
                .Semivariance(lag.Distance, 0)) - 1, 2));

        var (variance, range, smoothness) = (model.Variance, model.Correlation.Range, model.Correlation.Smoothness!.Value);
        double[] factors = [0.998, 1, 1.002];
        Assert.Equal(Criterion(variance, range, smoothness),
            (from a in factors from b in factors from c in factors select Criterion(a * variance, b * range, c * smoothness))
                .Min());
        Assert.InRange(smoothness, 0.7, 1.4);
        Assert.Equal(2, model.Correlation.AnisotropyRatio);
        Assert.Equal(1.25, variogram.Fit(CorrelationFamily.Matern, smoothness: 1.25).Correlation.Smoothness);
    }

    [Fact]
    public void KrigingSolvesTheBorderedSystemOfSemivariances()
    {
        var (random, target) = (new Random(1), new MapPoint(2, 3));
        var model = new VariogramModel(Correlation.Matern(2, 1.2).WithAnisotropy(2, 1), variance: 3, nugget: 0.2);
        MapPoint[] sites =
            [.. Enumerable.Range(0, 15).Select(_ => new MapPoint(6 * random.NextDouble(), 6 * random.NextDouble()))];
        double Between(MapPoint a, MapPoint b) => model.Semivariance(a.X - b.X, a.Y - b.Y);
        var system = Matrix<double>.Build.Dense(16, 16, (i, j) =>
            i == j ? 0 : i == 15 || j == 15 ? 1 : Between(sites[i], sites[j]));
        var right = Vector<double>.Build.Dense(16, i => i == 15 ? 1 : Between(sites[i], target));
        var solution = system.Solve(right);

        var kriging = model.Krige(sites, target);
        Close.To(solution.SubVector(0, 15), Vector<double>.Build.DenseOfEnumerable(kriging.Weights));
        Close.To(solution * right, kriging.Variance);
        Close.To(sites.Select((site, i) => site.X * solution[i]).Sum(), kriging.Mean([.. sites.Select(site => site.X)]));
    }

    [Fact]
    public void KrigingSurvivesACovarianceThatIsSingularToRounding()
    {
        MapPoint[] around =
            [.. from y in Enumerable.Range(-5, 11) from x in Enumerable.Range(
                -5, 11) where (x, y) != (0, 0) select new MapPoint(x, y)];
        var kriging = new VariogramModel(Correlation.Matern(3, 8).WithAnisotropy(5)).Krige([.. around, around[0]], new(0, 0));
        Close.To(1, kriging.Weights.Sum());
        Assert.InRange(kriging.Variance, 0, 1e-10);
    }

    [Fact]
    public void DataThatCannotBeFittedAreRefused()
    {
        var flat = Vector<double>.Build.Dense(25, 1);
        Assert.Contains("vary", Assert.Throws<GraphFieldsException>(() =>
            Variogram.OnLattice(flat, 5, 5, maxLag: 3).Fit(CorrelationFamily.Spherical)).Message);
        Assert.Contains("largest lag", Assert.Throws<GraphFieldsException>(() =>
            Variogram.OnLattice(flat, 5, 5, maxLag: 1).Fit(CorrelationFamily.Spherical)).Message);
        Assert.Contains("not 25", Assert.Throws<GraphFieldsException>(() => Variogram.OnLattice(flat, 5, 6, maxLag: 3)).Message);
    }
}
