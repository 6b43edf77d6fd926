using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using static GraphFields.ApproximationCriterion;

namespace GraphFields.Tests.Neighbourhoods;

public class ApproximationTests
{
    private static readonly VariogramModel Smooth = new(Correlation.Matern(1.5, 2), nugget: 0.01);

    [Theory]
    [InlineData(1, double.NegativeInfinity, 1.1479e-2)]
    [InlineData(1, 0, 1.5802e-2)]
    [InlineData(2, 0, 2.3221e-5)]
    [InlineData(3, 0, 7.2221e-7)]
    public void ThePapersTable1IsMatched(int radius, double floor, double zeta)
    {
        var fit = TargetCovariance.From(FieldGraph.Torus(64, 64), new VariogramModel(Correlation.Exponential(7.0 / 3)))
            .Approximate(new() { Radius = radius, Criterion = C, Floor = floor });

        Close.To(1, fit.Scores.Zeta!.Value / zeta, 1e-4);
        Assert.Equal(floor == 0, fit.IsValid);
        Assert.Equal(floor == 0 && radius == 1, fit.IsIntrinsic);
    }

    [RealDataFact]
    public void RongelapsTablesAreMatched()
    {
        MapPoint[] sites = [.. File.ReadLines(RealData.Path("rongelap/grid.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(cells => new MapPoint(cells[0], cells[1]))];
        var target = TargetCovariance.From(sites, new(Correlation.Matern(161.7 / (2 * Math.Sqrt(52.42)), 52.42), 2.92, 3.67));

        foreach (var (categories, excess, divergence) in new[] { (1, 23.00, 33.98), (4, 18.15, 27.58) })
        {
            var scores = target.Approximate(new() { Radius = 1, Categories = categories }).Scores;
            Assert.Equal(excess, 100 * scores.ExcessC!.Value, 0.005);
            Assert.Equal(divergence, scores.KullbackLeibler!.Value, 0.005);
        }
    }

    [SeededProperty(MaxTest = 40)]
    public void AFieldInTheModelIsRecovered(int seed, bool wraps)
    {
        var random = new Random(seed);
        int rows = random.Next(6, 10), columns = random.Next(6, 10);
        var grid = wraps ? FieldGraph.Torus(rows, columns) : FieldGraph.Lattice(rows, columns);
        int[][] offsets = [[0, 1], [1, 0], [1, 1], [1, -1]];
        var truth = new LatticeStencil(
            from offset in offsets
            let theta = (random.NextDouble() - 0.5) * 0.24
            from sign in new[] { 1, -1 }
            select new StencilTerm([sign * offset[0], sign * offset[1]], theta)).ToField(grid, 0.1 + random.NextDouble());

        foreach (var criterion in new[] { V, U, C, D, KullbackLeibler })
        {
            var fit = TargetCovariance.From(truth).Approximate(new() { Radius = 1, Criterion = criterion });
            Close.To(truth.WholeCovariance().Inverse(), fit.Precision(), 1e-6);
        }
    }

    [Theory]
    [InlineData(V)]
    [InlineData(C)]
    [InlineData(KullbackLeibler)]
    public void TheFourierPathEqualsTheDenseOne(ApproximationCriterion criterion)
    {
        var torus = FieldGraph.Torus(9, 12);
        var heat = GraphField.Create(torus, SpectralDensity.From(x => 0.02 + Math.Exp(3 * x)));
        var options = new ApproximationOptions { Criterion = criterion, Classes = NeighbourClasses.Anisotropic };

        var fourier = TargetCovariance.From(heat).Approximate(options);
        var dense = TargetCovariance.From(torus, heat.WholeCovariance()).Approximate(options);

        Close.To(dense.Precision(), fourier.Precision(), 1e-5);
        Close.To(dense.Scores.Zeta!.Value, fourier.Scores.Zeta!.Value, 1e-5);
        Close.To(dense.Scores.KullbackLeibler!.Value, fourier.Scores.KullbackLeibler!.Value, 1e-5);
    }

    [Theory]
    [InlineData(V)]
    [InlineData(C)]
    [InlineData(D)]
    [InlineData(KullbackLeibler)]
    public void ScoresAreTheirFormulasAndTheFloorHolds(ApproximationCriterion criterion)
    {
        var (sites, sigma) = Island();

        var fit = TargetCovariance.From(sites, Smooth).Approximate(new() { Criterion = criterion, Categories = 2 });

        var r = Matrix<double>.Build.DenseOfMatrix(fit.Precision());
        var (errors, best) = ((r * sigma * r).Diagonal(), sigma.Inverse().Diagonal());
        Close.To(errors.Sum() - (2 * r.Trace()), fit.Scores.V!.Value);
        Close.To(errors.PointwiseDivide(r.Diagonal()).Sum() / r.Trace(), fit.Scores.C!.Value);
        Close.To(errors.Select((error, i) => (error * best[i] / (r[i, i] * r[i, i])) - 1).Average(), fit.Scores.Zeta!.Value);
        Close.To(Divergence(sigma, r), fit.Scores.KullbackLeibler!.Value, 1e-7);
        Assert.True(r.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real) >= fit.Floor * (1 - 1e-5));
    }

    // Both criteria are convex, so a fit that no nearby valid model improves on is the minimum.
    [Theory]
    [InlineData(V)]
    [InlineData(KullbackLeibler)]
    public void NoOtherFieldOfTheModelIsCloser(ApproximationCriterion criterion)
    {
        var (sites, sigma) = Island();
        var fit = TargetCovariance.From(sites, Smooth).Approximate(new() { Criterion = criterion, Radius = 1 });
        var r = Matrix<double>.Build.DenseOfMatrix(fit.Precision());
        double Value(Matrix<double> q) => criterion == V ? (q * sigma * q).Trace() - (2 * q.Trace()) : Divergence(sigma, q);
        var random = new Random(1);

        var rivals = Enumerable.Range(0, 200).Select(_ =>
        {
            var changes = fit.Terms.ToDictionary(term => term.Value, _ => 1e-3 * (random.NextDouble() - 0.5));
            return r.Map(entry => entry * (1 + changes.GetValueOrDefault(entry)));
        }).Where(q => q.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real) >= fit.Floor).ToList();

        Assert.Equal(criterion == V, fit.IsAtFloor);
        Assert.NotEmpty(rivals);
        Assert.All(rivals, q => Assert.True(Value(q) >= Value(r) - 1e-9));
    }

    [Fact]
    public void TheMatchedFitKeepsTheVarianceAndWinsOnItsOwnScore()
    {
        var target = TargetCovariance.From(FieldGraph.Torus(32, 32), new VariogramModel(Correlation.Exponential(2), 3));

        var matched = target.Approximate(new() { Criterion = MatchedCorrelation });
        var rival = target.Approximate(new() { Criterion = KullbackLeibler });

        Close.To(Math.Sqrt(3), matched.Field.StandardDeviation(0));
        Assert.True(matched.Scores.MatchedCorrelation < rival.Scores.MatchedCorrelation);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(1500)]
    public void AnAutoregressionOnAnyGraphIsRecoveredByPowers(int rhombuses)
    {
        var graph = FieldGraph.RhombusChain(rhombuses);
        var truth = GraphField.Create(graph, SpectralDensity.Sar(0.6));

        var fit = TargetCovariance.From(truth).Approximate();

        Assert.Equal(NeighbourClasses.Powers, fit.Classes);
        Close.To(truth.Covariance([0, 1, 7, 40]), fit.Field.Covariance([0, 1, 7, 40]), 1e-6);
    }

    [Fact]
    public void AMatrixThatIsNoCovarianceIsRefused()
    {
        var matrix = Matrix<double>.Build.DenseOfArray(new[,] { { 1, 0.9, -0.9 }, { 0.9, 1, 0.9 }, { -0.9, 0.9, 1 } });

        var failure =
            Assert.ThrowsAny<GraphFieldsException>(() => TargetCovariance.From(FieldGraph.Path(3), matrix).Approximate());

        Assert.Contains("negative eigenvalue", failure.Message);
    }

    private static (MapPoint[] Sites, Matrix<double> Covariance) Island()
    {
        MapPoint[] sites = [..
            from x in Enumerable.Range(-5, 11)
            from y in Enumerable.Range(-4, 9)
            where (x * x) + (2 * y * y) + (x * y) < 26
            select new MapPoint(x, y)];
        return (sites, Matrix<double>.Build.Dense(sites.Length, sites.Length, (i, j) =>
            Smooth.Correlation.At(sites[i].X - sites[j].X, sites[i].Y - sites[j].Y) + (i == j ? Smooth.Nugget : 0)));
    }

    private static double Divergence(Matrix<double> sigma, Matrix<double> r) =>
        ((sigma * r).Trace() - sigma.Cholesky().DeterminantLn - r.Cholesky().DeterminantLn - r.RowCount) / 2;
}
