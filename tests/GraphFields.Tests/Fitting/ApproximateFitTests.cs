using GraphFields.IO;
using static GraphFields.Tests.ApproximateLikelihoodTests;

namespace GraphFields.Tests;

/// <summary>What fits by the approximate likelihoods make of simulated readings.</summary>
public class ApproximateFitTests
{
    private static readonly FieldGraph<int> Streets = Simulated.Streets(side: 40, seed: 1);

    [Theory]
    [InlineData(Likelihood.Whittle)]
    [InlineData(Likelihood.Szego)]
    public void GapsBiasThePlainApproximationsWhichSaySo(Likelihood kind)
    {
        var truth = GraphField.Create(Streets, SpectralDensity.Sar(0.7));
        var options = Settled(DensityFamily.Sar) with { Likelihood = kind };
        var gappy = Streets.Fit(Readings.From(Streets, Simulated.Rows(truth, seed: 1, count: 3, share: 0.7)), options);
        Assert.True(Math.Abs(gappy.Parameters["theta"].Value - 0.7) > 3 * gappy.Parameters["theta"].StandardError);
        Assert.Contains(gappy.Warnings, warning => warning.Contains("is biased", StringComparison.Ordinal));
        Assert.True(gappy.Approximation!.UsesSandwich);

        var whole = Streets.Fit(Readings.From(truth.Samples(seed: 1, count: 3)), options);
        Assert.Empty(whole.Warnings);
        Assert.False(whole.Approximation!.UsesSandwich);
    }

    [Fact]
    public void UnbiasedIntervalsCoverWithNoiseAndACovariate()
    {
        const int Fits = 40;
        var covariates = Covariates.None.With(
            "slope", GraphField.Create(Streets, SpectralDensity.Car(0.5)).Sample(seed: 99).ToArray());
        var truth = GraphField.Create(
            Streets, [new SpectralComponent(SpectralDensity.Sar(0.8))],
            new Trend(50, new Dictionary<string, double> { ["slope"] = 2 }, covariates), noiseVariance: 1.5);
        var options = Settled(DensityFamily.Sar) with
        {
            Likelihood = Likelihood.Unbiased,
            NoiseVariance = null,
            Covariates = covariates,
            Tolerance = 0.3
        };
        var fits = Simulated.Rows(truth, seed: 1, Fits, share: 0.85).Select(row => Streets.Fit(row, options)).ToArray();
        Assert.All(fits, fit => Assert.Equal(GapCorrection.ExpectedMoments, fit.Approximation!.Correction));
        foreach (var (name, value) in new[] { ("theta", 0.8), ("scale", 1), ("noise", 1.5), ("intercept", 50), ("slope", 2) })
        {
            double[] errors = [.. fits.Select(fit => fit.Parameters.GetValueOrDefault(name) ?? fit.Coefficients[name])
                .Select(estimate => (estimate.Value - value) / estimate.StandardError!.Value)];
            Assert.Equal(0, errors.Average(), 3.5 / Math.Sqrt(Fits));
            Assert.Equal(1, Math.Sqrt(errors.Average(error => error * error)), 3.5 / Math.Sqrt(2 * Fits));
        }
    }

    [Fact]
    public void ATaperedFitWithAMeanStaysNearTheTruth()
    {
        var lattice = FieldGraph.Lattice(30, 30);
        var truth = GraphField.Create(lattice, SpectralDensity.Sar(0.7), GraphOperator.Adjacency);
        var options = Settled(DensityFamily.Sar) with { Likelihood = Likelihood.Unbiased, Operator = GraphOperator.Adjacency };
        var fits = Simulated.Rows(truth, seed: 1, count: 20, share: 0.7).Select(row => lattice.Fit(row, options)).ToArray();
        Assert.Contains(fits, fit => fit.Approximation!.Correction == GapCorrection.Taper);
        Assert.All(fits, fit =>
            Assert.Equal(0.7, fit.Parameters["theta"].Value, 4 * fit.Parameters["theta"].StandardError!.Value));
        Assert.All(fits, fit => Assert.InRange(fit.Coefficients["intercept"].StandardError!.Value, 0.05, 0.25));
    }

    [Fact]
    public void TheEquationsAreSolvedWhenTheNoiseIsAboutZero()
    {
        var graph = Simulated.Streets(side: 25, seed: 1);
        var options = Settled(DensityFamily.Sar) with { Likelihood = Likelihood.Unbiased, NoiseVariance = null };
        var fits = Simulated.Rows(GraphField.Create(graph, SpectralDensity.Sar(0.7)), seed: 1, count: 12, share: 0.7)
            .Select(row => graph.Fit(row, options)).ToArray();
        Assert.All(fits, fit => Assert.Equal(Likelihood.Unbiased, fit.Model.Likelihood));
        Assert.Equal([false, true], fits.Select(fit => fit.Parameters["noise"].IsOnBound).Distinct().Order());
    }

    [Fact]
    public void TheReportedValueFallsAwayFromTheTruth()
    {
        var row = Simulated.Rows(GraphField.Create(Streets, SpectralDensity.Sar(0.7)), seed: 1, count: 1, share: 0.7)[0];
        double[] values = Array.ConvertAll([0.7, 0.85, 0.97], theta => Streets.Fit(row, Settled(DensityFamily.Sar) with
        {
            Likelihood = Likelihood.Unbiased,
            FixedParameters = new Dictionary<string, double> { ["theta"] = theta, ["scale"] = 1 },
        }).LogLikelihood);
        Assert.Equal(values.OrderDescending(), values);
    }

    [Fact]
    public void WithoutARootTheExactLikelihoodTakesOver()
    {
        // Neighbours agree more closely than any moving average lets them.
        var smooth = GraphField.Create(FieldGraph.Lattice(12, 12), SpectralDensity.Heat(30));
        var options = Settled(DensityFamily.Sma);
        var row = Simulated.Rows(smooth, seed: 1, count: 1, share: 0.4)[0];
        var fit = smooth.Graph.Fit(row, options with { Likelihood = Likelihood.Unbiased });
        Assert.Equal((Likelihood.Exact, null), (fit.Model.Likelihood, fit.Approximation));
        Assert.Contains(fit.Warnings, warning => warning.Contains("no root", StringComparison.Ordinal));
        Assert.Equal(smooth.Graph.Fit(row, options).LogLikelihood, fit.LogLikelihood, 1e-4);
    }

    [Fact]
    public void TheToleranceSetsTheProbesAndBoundsTheError()
    {
        var graph = Simulated.Streets(side: 90, seed: 1);
        var readings = Readings.From(GraphField.Create(graph, SpectralDensity.Matern(0.03, 1)).Sample(seed: 1));
        var options = Settled(DensityFamily.Matern) with { FixedParameters = new Dictionary<string, double> { ["nu"] = 1 } };
        var exact = graph.Fit(readings, options);
        var fits = Array.ConvertAll([0.3, 0.05], tolerance =>
            graph.Fit(readings, options with { Likelihood = Likelihood.Whittle, Tolerance = tolerance }));
        Assert.True(fits[1].Approximation!.Probes > fits[0].Approximation!.Probes);
        Assert.True(fits[1].Approximation!.EstimateError <= 0.06);
        Assert.All(fits, fit =>
        {
            var kappa = exact.Parameters["kappa"];
            Assert.Equal(
                kappa.Value, fit.Parameters["kappa"].Value, 4 * fit.Approximation!.EstimateError * kappa.StandardError!.Value);
            Assert.Equal(exact.LogLikelihood, fit.LogLikelihood, 4 * fit.Approximation.LogLikelihoodError);
        });
    }

    [Fact]
    public void AFractionalSmoothnessIsFittedOnALargeGraph()
    {
        var torus = FieldGraph.Torus(128, 128);
        var draw = GraphField.Create(torus, SpectralDensity.Matern(0.2, 1.4)).Sample(seed: 1);
        var fit = torus.Fit(Readings.From(draw),
            new() { Densities = [DensityFamily.Matern], Likelihood = Likelihood.Whittle, NoiseVariance = 0 });
        Assert.Equal(1.4, fit.Parameters["nu"].Value, 4 * fit.Parameters["nu"].StandardError!.Value);
        Assert.InRange(fit.Parameters["nu"].StandardError!.Value, 0.005, 0.05);
    }

    [Fact]
    public void ADensityOfOnesOwnIsFittedOnALargeGraph()
    {
        var lattice = FieldGraph.Lattice(130, 130);
        var family = DensityFamily.From("own", (x, p) =>
            1 / (1 - (p[0] * x)), new ParameterRange("theta", 0.5, lower: 0, upper: 0.99));
        var readings = Readings.From(GraphField.Create(lattice, SpectralDensity.Car(0.8)).Sample(seed: 1));
        FieldFit<int> own = lattice.Fit(readings, Settled(family)), car = lattice.Fit(readings, Settled(DensityFamily.Car));
        Assert.Equal((Likelihood.Whittle, Likelihood.Exact), (own.Model.Likelihood, car.Model.Likelihood));
        Assert.Equal(car.Parameters["theta"].Value, own.Parameters["theta"].Value, 1e-4);
    }

    [RealDataFact]
    public void OnChicagosRoadsTheCorrectionRemovesWhittlesBias()
    {
        var graph = GraphFile.Read(RealData.Path("formats/ChicagoRegional_net.tntp")).Graph;
        var random = new Random(1);
        var truth = GraphField.Create(
            graph, [new SpectralComponent(SpectralDensity.Sar(0.7)) { Weighting = EdgeWeighting.None }]);
        Readings[] data = [.. truth.Samples(seed: 1, count: 8).Select(draw =>
            Readings.From(graph, graph.Vertices.Zip(draw).Where(_ => random.NextDouble() > 0.3).ToDictionary()))];
        double Mean(Likelihood kind) =>
            data.Average(readings =>
                graph.Fit(readings, Settled(DensityFamily.Sar) with { Likelihood = kind }).Parameters["theta"].Value);
        Assert.Equal(0.7, Mean(Likelihood.Unbiased), 0.01);
        Assert.Equal(0.49, Mean(Likelihood.Whittle), 0.03);
    }
}
