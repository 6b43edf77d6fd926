namespace GraphFields.Tests;

public class FitTests
{
    private static readonly FieldGraph<int> Streets = Simulated.Streets(side: 12, seed: 1);

    private static readonly FitOptions Plain =
        new() { Operator = GraphOperator.Symmetric, Weighting = EdgeWeighting.None, EqualVariance = false };

    [Theory]
    [InlineData("matern", 1, 1, 0.4, 1.5, 2.0)]
    [InlineData("heat", 1, 1, 4.0, 9.0)]
    [InlineData("car", 1, 1, -0.9, 2.0)]
    [InlineData("sar", 1, 1, 0.8, 2.0)]
    [InlineData("sma", 1, 1, 0.7, 2.0)]
    [InlineData("ar", 3, 1, 0.9, 0.3, -0.3, 2.0)]
    [InlineData("ma", 1, 2, 1.2, 0.5, 2.0)]
    [InlineData("arma", 1, 1, 0.8, 0.7, 2.0)]
    [InlineData("car*sma", 1, 1, 0.8, 2.0, 0.5)]
    [InlineData("sar+sar", 1, 1, -0.7, 1.0, 0.8, 2.0)]
    public void EachFamilyIsRecoveredWithinItsStandardErrors(string name, int arOrder, int maOrder, params double[] values)
    {
        var family = DensityFamily.Parse(name, arOrder, maOrder);
        var parameters = family.ParameterNames.Zip(values).ToDictionary();
        var truth = GraphField.Create(
            Streets, [new SpectralComponent(family.Create(parameters))], new Trend(10), noiseVariance: 0.1);
        var readings = Readings.From(truth.Samples(seed: 1, count: 60, withNoise: true));

        var fit = Streets.Fit(readings, Plain with { Densities = [family], NoiseVariance = 0.1 });
        Assert.True(fit.Converged);
        Assert.True(fit.LogLikelihood > truth.LogLikelihood(readings));
        Close.To(fit.Field.LogLikelihood(readings), fit.LogLikelihood);

        // A sum's terms may come in either order.
        bool swapped = name == "sar+sar" && fit.Parameters["theta"].Value > 0;
        foreach (var (parameter, value) in family.ParameterNames.Zip(swapped ? [.. values[2..], .. values[..2]] : values))
            Assert.Equal(value, fit.Parameters[parameter].Value, 4 * fit.Parameters[parameter].StandardError!.Value);
    }

    [Fact]
    public void ACallersFamilyAndAPartlyFixedArGiveTheCarFit()
    {
        var readings = Readings.From(GraphField.Create(Streets, SpectralDensity.Car(0.8)).Samples(seed: 1, count: 5));
        var options = Plain with { NoiseVariance = 0 };
        var car = Streets.Fit(readings, options with { Densities = [DensityFamily.Car] }).Parameters["theta"];
        var mine = DensityFamily.From("mine", (x, p) => 1 / (1 - (p[0] * x)), new ParameterRange("rho", 0, -1, 1));
        ParameterEstimate[] others =
        [
            Streets.Fit(readings, options with { Densities = [mine] }).Parameters["rho"],
            Streets.Fit(readings, options with { Densities = [DensityFamily.Ar(2)],
                FixedParameters = new Dictionary<string, double> { ["a2"] = 0 } }).Parameters["a1"],
        ];
        Assert.All(others, other =>
        {
            Close.To(car.Value, other.Value, 1e-4);
            Close.To(car.StandardError!.Value, other.StandardError!.Value, 1e-4);
        });
    }

    [Fact]
    public void AFitThatEndsOnABoundSaysSo()
    {
        // A straight line is smoother than any CAR field, so it leaves no room for noise.
        var line = Enumerable.Range(0, 50).ToDictionary(i => i, i => (double)i);
        var fit = FieldGraph.Path(50)
            .Fit(line, Plain with { Densities = [DensityFamily.Car], Operator = GraphOperator.Laplacian });
        Assert.True(fit.Parameters["noise"].IsOnBound);
        Assert.Null(fit.Parameters["noise"].StandardError);
        Assert.NotNull(fit.Parameters["theta"].StandardError);
        Assert.Contains("lower bound", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void AFitThatCannotReachItsMaximumSaysSo()
    {
        // The likelihood rises toward ρ = 0.9, but this function stops being a density at 0.5.
        var broken = DensityFamily.From("broken", (x, p) =>
            p[0] < 0.5 ? 1 / (1 - (p[0] * x)) : -1, new ParameterRange("rho", 0, -1, 1));
        var readings = Readings.From(GraphField.Create(Streets, SpectralDensity.Car(0.9)).Samples(seed: 1, count: 5));
        var fit = Streets.Fit(readings, Plain with { Densities = [broken], NoiseVariance = 0 });
        Assert.False(fit.Converged);
        Assert.Contains(fit.Warnings, warning => warning.Contains("did not converge", StringComparison.Ordinal));
        Assert.Equal(0.5, fit.Parameters["rho"].Value, 0.001);
    }

    [Fact]
    public void DataThatCannotBeFittedGetsAReason()
    {
        var path = FieldGraph.Path(4);
        string Refusal(FitOptions options, params double[] values) =>
            Assert.ThrowsAny<GraphFieldsException>(() => path.Fit(values.Index().ToDictionary(), options)).Message;
        FitOptions Fixing(string name, double value) =>
            new() { FixedParameters = new Dictionary<string, double> { [name] = value } };

        Assert.Contains("no readings", Refusal(new(), double.NaN));
        Assert.Contains("only one reading", Refusal(new(), 5));
        Assert.Contains("do not vary", Refusal(new(), 0.1, 0.1, 0.1));
        Assert.Contains(
            "covariate lanes is constant", Refusal(new() { Covariates = Covariates.None.With("lanes", [2, 2, 2, 5]) }, 1, 2, 4));
        Assert.Contains(
            "vertex \"1\"", Refusal(new() { Covariates = Covariates.None.With("lanes", [2, double.NaN, 3, 5]) }, 1, 2, 4));
        Assert.Contains("rho", Refusal(Fixing("rho", 1), 1, 2, 4));
        Assert.Contains("no parameter \"nu\"", Refusal(Fixing("nu", 1) with { Densities = [DensityFamily.Car] }, 1, 2, 4));
        Assert.Contains("theta must lie", Refusal(Fixing("theta", 7), 1, 2, 4));
        Assert.Contains("nu above 0", Refusal(Fixing("nu", 0), 1, 2, 4));
        Assert.Contains("kappa above 0", Refusal(Fixing("kappa", -1), 1, 2, 4));
        Assert.Contains("rational", Refusal(new() { Densities = [DensityFamily.Heat], Engine = FieldEngine.Sparse }, 1, 2, 4));
    }

    [Fact]
    public void TinyAndAwkwardDataSetsGiveFiniteEstimates()
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var g = new RandomGraph(seed, maxSize: 9);
            KeyValuePair<int, double>[] readings = [.. g.Readings(), new(0, 4), new(1, 5)];
            var fit = g.Graph.Fit(readings, new FitOptions { NoiseVariance = seed % 3 == 0 ? 0 : null });
            Assert.All(fit.Field.Given(readings).Predictions(), p =>
                Assert.True(double.IsFinite(p.Mean + p.FieldStandardDeviation)));
            Assert.All(fit.Parameters.Values.Concat(fit.Coefficients.Values), p =>
                Assert.True(double.IsFinite(p.Value + (p.StandardError ?? 0))));
            Assert.Contains(fit.Warnings, warning => warning.Contains("unreliable", StringComparison.Ordinal));
        }
    }

    [Fact]
    public void CopiedReadingsCountOnceButSecondReadingsCount()
    {
        var truth = GraphField.Create(Streets, [new SpectralComponent(SpectralDensity.Sar(0.8))], noiseVariance: 2);
        var readings = Simulated.Rows(truth, seed: 1, count: 1, share: 0.8)[0];
        var options = Plain with { Densities = [DensityFamily.Sar] };
        Readings clean = Readings.From(Streets, readings), copied = Readings.From(Streets, readings.Concat(readings.Take(30)));

        FieldFit<int> expected = Streets.Fit(clean, options), actual = Streets.Fit(copied, options);
        Assert.Equal(expected.Parameters, actual.Parameters);
        Assert.Contains("30 of the readings repeat", actual.Warnings[0]);
        Assert.Equal(truth.LeaveOneOut(clean).Model.Rmse, truth.LeaveOneOut(copied).Model.Rmse);

        var second = readings.Take(30).Select((reading, i) => KeyValuePair.Create(reading.Key, reading.Value + (i % 3)));
        Assert.Equal(readings.Count + 30, Streets.Fit(readings.Concat(second), options).Model.ReadingCount);
    }

    [Fact]
    public void CancellingStopsTheSearch()
    {
        using var source = new CancellationTokenSource();
        var progress = new ProgressLog(source.Cancel);
        var readings = Readings.From(GraphField.Create(Streets, SpectralDensity.Car(0.8)).Sample(1));
        Assert.Throws<OperationCanceledException>(() => Streets.Fit(readings, null, progress, source.Token));
        Assert.Single(progress.Reports);
    }
}
