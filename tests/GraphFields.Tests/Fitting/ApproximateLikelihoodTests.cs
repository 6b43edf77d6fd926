using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

/// <summary>The approximate likelihoods against their formulas, worked out with dense matrices.</summary>
public class ApproximateLikelihoodTests
{
    private static readonly Likelihood[] Approximations = [Likelihood.Szego, Likelihood.Whittle, Likelihood.Unbiased];

    [SeededProperty(MaxTest = 60)]
    public void TheFourLikelihoodsAgreeWhenTheWholeGraphIsRead(int seed)
    {
        var graph = new RandomGraph(seed);
        var (options, density) = Fixed(graph, covariates: graph.Size < 9 ? 0 : graph.Random.Next(6));
        var readings = Readings.From(graph.Field(density, noise: 0.1).Samples(seed, graph.Random.Next(1, 50), withNoise: true));
        var exact = graph.Graph.Fit(readings, options with { Likelihood = Likelihood.Exact });
        Assert.All(Approximations, kind =>
        {
            var fit = graph.Graph.Fit(readings, options with { Likelihood = kind });
            Assert.Equal(kind, fit.Model.Likelihood);
            Close.To(exact.LogLikelihood, fit.LogLikelihood, 1e-7);
            Assert.All(exact.Coefficients, pair =>
            {
                Close.To(pair.Value.Value, fit.Coefficients[pair.Key].Value, 1e-6);
                Close.To(pair.Value.StandardError!.Value, fit.Coefficients[pair.Key].StandardError!.Value, 1e-6);
            });
        });
    }

    [Theory]
    [InlineData("matern")]
    [InlineData("heat")]
    [InlineData("car")]
    [InlineData("sar")]
    [InlineData("sma")]
    [InlineData("ar")]
    [InlineData("ma")]
    [InlineData("arma")]
    [InlineData("car+sma")]
    public void EveryFamilyHasOneMaximumWhenTheWholeGraphIsRead(string name)
    {
        var graph = Simulated.Streets(side: 9, seed: 2);
        var truth = GraphField.Create(graph, [new SpectralComponent(SpectralDensity.Matern(0.9, 1.5))], new Trend(5), 0.02);
        var readings = Readings.From(truth.Samples(seed: 1, count: 40, withNoise: true));
        var options = Settled(DensityFamily.Parse(name, 1, 1)) with { NoiseVariance = 0.02 };
        FieldFit<int> exact = graph.Fit(readings, options),
            whittle = graph.Fit(readings, options with { Likelihood = Likelihood.Whittle });
        Assert.Equal(Likelihood.Whittle, whittle.Model.Likelihood);
        Assert.Equal(exact.LogLikelihood, whittle.LogLikelihood, 1e-4);
        Assert.All(exact.Parameters.Where(pair => pair.Value.StandardError is not null), pair =>
            Assert.Equal(pair.Value.Value, whittle.Parameters[pair.Key].Value, 0.02 * pair.Value.StandardError!.Value));
    }

    [SeededProperty(MaxTest = 60)]
    public void WithGapsSzegoAndWhittleFollowTheirFormulas(int seed)
    {
        var graph = new RandomGraph(seed);
        var (options, density) = Fixed(graph, covariates: 0);
        Dictionary<int, double>[] rows = [.. Enumerable.Range(0, graph.Random.Next(1, 6)).Select(_ => graph.Readings())];
        rows = [.. rows, rows[0].ToDictionary(pair => pair.Key, pair => pair.Value + graph.Between(-1, 1))];
        var k = graph.Covariance(density) + (options.NoiseVariance!.Value * graph.Identity);
        var eigen = k.Evd(Symmetricity.Symmetric);
        var logs = (eigen.EigenVectors * Matrix<double>.Build.DenseOfDiagonalVector(eigen.EigenValues.Real().PointwiseLog())
            * eigen.EigenVectors.Transpose()).Diagonal();
        foreach (var kind in (Likelihood[])[Likelihood.Szego, Likelihood.Whittle])
        {
            var forms = Array.ConvertAll(rows, row =>
                kind == Likelihood.Szego ? At(k, row.Keys).Inverse() : At(k.Inverse(), row.Keys));
            var values = Array.ConvertAll(rows, row => Vector<double>.Build.DenseOfEnumerable(row.Values));
            double mean = forms.Zip(values, (q, x) => (q * x).Sum()).Sum() / forms.Sum(q => q.RowSums().Sum());
            double deviance = rows.Sum(row => row.Keys.Sum(vertex => Math.Log(2 * Math.PI) + logs[vertex]))
                + forms.Zip(values, (q, x) => (x - mean) * q * (x - mean)).Sum();

            var fit = graph.Graph.Fit(Readings.From(graph.Graph, rows), options with { Likelihood = kind });
            Close.To(-deviance / 2, fit.LogLikelihood, 1e-7);
            Close.To(mean, fit.Coefficients["intercept"].Value, 1e-6);
        }
    }

    [Theory]
    [InlineData(-1, 0.0)]
    [InlineData(2, 0.3)]
    public void OnAWindowTheUnbiasedLikelihoodIsTapered(int power, double noise)
    {
        // Inside a torus, B for an offset is the share of its pairs that the window keeps, inverted.
        const int Side = 22, Window = 7;
        var graph = FieldGraph.Torus(Side, Side);
        var random = new Random(1);
        var row = graph.Vertices.Where(v => v / Side < Window && v % Side < Window)
            .ToDictionary(v => v, _ => random.NextDouble() - 0.5);
        double Density(double x) => Math.Pow(1 + (Math.Sign(power) * 0.4 * x), power) + noise;
        double Entry(Func<double, double> g, int down, int across) => Enumerable.Range(0, Side * Side).Average(k =>
            g((double.CosPi(2.0 * (k / Side) / Side) + double.CosPi(2.0 * (k % Side) / Side)) / 2)
                * double.CosPi(2.0 * ((k / Side * down) + (k % Side * across)) / Side));
        double deviance = row.Count * Entry(x => Math.Log(2 * Math.PI * Density(x)), 0, 0);
        foreach (var (i, j) in row.Keys.SelectMany(i => row.Keys.Select(j => (i, j))))
        {
            int down = Math.Abs((i / Side) - (j / Side)), across = Math.Abs((i % Side) - (j % Side));
            double b = down + across > Math.Abs(power) ? 1 : (double)Window * Window / ((Window - down) * (Window - across));
            deviance += row[i] * row[j] * b * Entry(x => 1 / Density(x), down, across);
        }

        var fit = graph.Fit(row, Settled(power < 0 ? DensityFamily.Car : DensityFamily.Sma) with
        {
            Likelihood = Likelihood.Unbiased,
            NoiseVariance = noise,
            Intercept = false,
            FixedParameters = new Dictionary<string, double> { ["theta"] = 0.4, ["scale"] = 1 },
        });
        Assert.Equal(GapCorrection.Taper, fit.Approximation!.Correction);
        Assert.Contains(fit.Notes, note => note.Contains("tapered periodogram", StringComparison.Ordinal));
        Close.To(-deviance / 2, fit.LogLikelihood, 1e-7);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(25)]
    public void OnRoadsTheExpectedMomentsAreSolvedAndGetTheSandwich(int masks)
    {
        var graph = Simulated.Streets(side: 12, seed: 3);
        var truth = GraphField.Create(graph, SpectralDensity.Sar(0.6));
        var drawn = Simulated.Rows(truth, seed: 1, count: masks, share: 0.7);
        Dictionary<int, double>[] rows = masks > 1 ? drawn
            : [.. truth.Samples(2, 25).Select(draw => drawn[0].Keys.ToDictionary(v => v, v => draw[graph.IndexOf(v)]))];
        var fit = graph.Fit(
            Readings.From(graph, rows), Settled(DensityFamily.Sar) with { Likelihood = Likelihood.Unbiased, Intercept = false });
        Assert.Equal((GapCorrection.ExpectedMoments, true), (fit.Approximation!.Correction, fit.Approximation.UsesSandwich));
        Assert.Contains(fit.Notes, note => note.Contains("expected moments", StringComparison.Ordinal));

        var (theta, scale) = (fit.Parameters["theta"].Value, fit.Parameters["scale"].Value);
        var identity = Matrix<double>.Build.DenseIdentity(graph.VertexCount);
        var w = Matrix<double>.Build.Dense(graph.VertexCount, graph.VertexCount);
        foreach (var (a, b) in graph.Edges.Select(edge => (edge.Source, edge.Target)))
        {
            w[graph.IndexOf(a), graph.IndexOf(b)] = w[graph.IndexOf(b), graph.IndexOf(a)] =
                1 / Math.Sqrt(graph.AdjacentDegree(a) * graph.AdjacentDegree(b));
        }

        Matrix<double> filter = identity - (theta * w), inverse = filter.Inverse(), k = scale * inverse * inverse;
        Matrix<double>[] forms = [-2 * w * filter / scale, -filter * filter / (scale * scale)],
            slopes = [2 * w * inverse * k, k / scale];
        var score = Vector<double>.Build.Dense(2);
        Matrix<double> bread = Matrix<double>.Build.Dense(2, 2), meat = bread.Clone();
        foreach (var row in rows)
        {
            int[] sites = [.. row.Keys.Select(graph.IndexOf)];
            var x = Vector<double>.Build.DenseOfEnumerable(row.Values);
            var products = Array.ConvertAll(forms, form => At(form, sites) * At(k, sites));
            score += Vector<double>.Build.Dense(2, i => (x * At(forms[i], sites) * x) - products[i].Trace());
            bread += Matrix<double>.Build.Dense(2, 2, (i, j) =>
                At(forms[i], sites).PointwiseMultiply(At(slopes[j], sites)).RowSums().Sum());
            meat += Matrix<double>.Build.Dense(2, 2, (i, j) =>
                2 * products[i].PointwiseMultiply(products[j].Transpose()).RowSums().Sum());
        }

        var errors = (bread.Inverse() * meat * bread.Inverse().Transpose()).Diagonal().PointwiseSqrt();
        Assert.All(bread.Solve(score).PointwiseDivide(errors), step => Assert.Equal(0, step, 1e-3));
        Assert.Equal(1, fit.Parameters["theta"].StandardError!.Value / errors[0], 0.03);
        Assert.Equal(1, fit.Parameters["scale"].StandardError!.Value / errors[1], 0.03);
    }

    [Fact]
    public void RepeatedReadingsTellOfTheNoise()
    {
        var graph = FieldGraph.Lattice(12, 11);
        var random = new Random(1);
        var draw = GraphField.Create(graph, SpectralDensity.Car(0.9)).Sample(seed: 1);
        KeyValuePair<int, double>[] twice =
            [.. graph.Vertices.Concat(graph.Vertices).Select(v => KeyValuePair.Create(v, draw[v] + random.NextDouble()))];
        var options = Settled(DensityFamily.Car) with { NoiseVariance = null };
        FieldFit<int> exact = graph.Fit(twice, options),
            whittle = graph.Fit(twice, options with { Likelihood = Likelihood.Whittle });
        Assert.Equal(exact.LogLikelihood, whittle.LogLikelihood, 1e-5);
        Assert.Equal(1, whittle.Parameters["noise"].StandardError!.Value / exact.Parameters["noise"].StandardError!.Value, 0.02);
    }

    [Fact]
    public void EqualVarianceIsRefused()
    {
        var failure = Assert.Throws<GraphFieldsException>(() => FieldGraph.Path(3).Fit(
            new Dictionary<int, double> { [0] = 1, [1] = 2 }, new() { Likelihood = Likelihood.Whittle, EqualVariance = true }));
        Assert.Contains("equal variance", failure.Message, StringComparison.Ordinal);
    }

    internal static FitOptions Settled(DensityFamily family) => new()
    {
        Densities = [family],
        Operator = GraphOperator.Symmetric,
        Weighting = EdgeWeighting.None,
        EqualVariance = false,
        NoiseVariance = 0,
    };

    private static Matrix<double> At(Matrix<double> matrix, IEnumerable<int> sites) =>
        sites.ToArray() is var at ? Matrix<double>.Build.Dense(at.Length, at.Length, (i, j) => matrix[at[i], at[j]]) : matrix;

    /// <summary>Options that leave only the mean to fit, and their density.</summary>
    private static (FitOptions, SpectralDensity) Fixed(RandomGraph graph, int covariates)
    {
        (DensityFamily Family, Dictionary<string, double> Values)[] models =
        [
            (DensityFamily.Matern, new() { ["kappa"] = graph.Between(0.3, 1), ["nu"] = graph.Between(0.3, 2.5) }),
            (DensityFamily.Heat, new() { ["time"] = graph.Between(0.2, 3) }),
            (DensityFamily.Sar, new() { ["theta"] = graph.Between(-0.9, 0.9) }),
            (DensityFamily.Arma(1, 1), new() { ["a1"] = graph.Between(-0.9, 0.9), ["b1"] = graph.Between(-0.9, 0.9) }),
        ];
        var (family, values) = models[graph.Random.Next(models.Length)];
        values["scale"] = graph.Between(0.5, 2);
        var options = Settled(family) with
        {
            Operator = graph.Operator,
            Weighting = EdgeWeighting.From("weight"),
            FixedParameters = values,
            NoiseVariance = graph.Random.Next(2) * 0.2,
            Covariates = Enumerable.Range(0, covariates).Aggregate(Covariates.None, (all, j) =>
                all.With($"x{j}", Vector<double>.Build.Dense(graph.Size, _ => graph.Between(-1, 1)).ToArray())),
        };
        return (options, family.Create(values));
    }
}
