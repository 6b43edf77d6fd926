using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Modelling;

/// <summary>A posterior, some of its cells, and their covariance by plain dense formulas where there are any.</summary>
/// <param name="Known">The posterior. Its readings are far above 0, or some are negative, so no floor moves a mean.</param>
/// <param name="Cells">Distinct cells: read and unread ones, in the past and the future.</param>
/// <param name="Means">The plain means; null if there is no formula.</param>
/// <param name="Correlations">The plain correlations of new readings; null likewise. They are those of the normal scores.</param>
internal sealed record PosteriorCase(
    Posterior<int> Known, (int Row, int Vertex)[] Cells, Vector<double>? Means = null, Matrix<double>? Correlations = null)
{
    private const int Period = 12, SeriesRows = 5 * Period;

    private static readonly Dictionary<string, Lazy<PosteriorCase>> Cases = new()
    {
        ["snapshot"] = new(() => OfRows(SpectralDensity.Matern(0.5, 2), noise: 0.3, rows: 1)),
        ["replicates without noise"] = new(() => OfRows(SpectralDensity.Car(0.9), noise: 0, rows: 3)),
        ["dense engine"] = new(() => OfRows(SpectralDensity.Heat(3), noise: 0.1, rows: 2)),
        ["uncertain parameters"] = new(OfFittedRows),
        ["raster"] = new(OfRaster),
        ["stationary sensors"] = new(() => OfSensors(TimeModel.Stationary, ParameterUncertainty.PlugIn)),
        ["learned sensors"] = new(() => OfSensors(TimeModel.Learned, ParameterUncertainty.PlugIn)),
        ["unwatched vertices"] = new(() => OfUnwatched(Series(sensors: 9), new() { Uncertainty = ParameterUncertainty.PlugIn })),
        ["skewed sensors"] = new(() => OfSensors(TimeModel.Stationary, ParameterUncertainty.Full)),
        ["skewed unwatched vertices"] = new(() => OfUnwatched(Series(sensors: 9), new())),
        ["log-normal series"] = new(() => OfUnwatched(Counts(peak: 300), new() { Family = Family.LogNormal })),
        ["counts with exposures"] = new(() => OfUnwatched(
            Counts(peak: 30).WithExposures(Readings.From(Vector<double>.Build.Dense(12, vertex => 1 + (vertex % 3)))),
            new() { Family = Family.Poisson })),
    };

    public static IEnumerable<string> Names => Cases.Keys;

    public static PosteriorCase Named(string name) => Cases[name].Value;

    public static Matrix<double> CorrelationsOf(Matrix<double> covariance) => covariance.MapIndexed((i, j, value) =>
        Math.Min(covariance[i, i], covariance[j, j]) < 1e-12 ? 0 : value / Math.Sqrt(covariance[i, i] * covariance[j, j]),
        Zeros.Include);

    /// <summary>Simulated speeds plus 100, with outages. The vertices from the given one on are never read.</summary>
    public static Dataset<int> Series(int sensors)
    {
        var graph = FieldGraph.Lattice(3, 4);
        double[][] speeds = [.. SimulatedTraffic.Speeds(graph, Period, SeriesRows / Period, seed: 1)
            .Select(row => Array.ConvertAll(row, speed => speed + 100))];
        bool IsHidden(int row, int vertex) =>
            vertex >= sensors || (vertex is 1 or 2 && row is >= 20 and < 26) || (vertex == 5 && row >= SeriesRows - 3);
        return Dataset.From(graph, SimulatedTraffic.Hide(speeds, IsHidden)).WithTimeline(SimulatedTraffic.Clock(Period));
    }

    private static PosteriorCase OfRows(SpectralDensity density, double noise, int rows)
    {
        var graph = FieldGraph.Lattice(4, 5);
        var trend = new Trend(
            1, new Dictionary<string, double> { ["x"] = 0.5 }, Covariates.None.With("x", graph, vertex => vertex % 5));
        var field = GraphField.Create(graph, [new SpectralComponent(density)], trend, noise);
        var read = Simulated.Rows(field, seed: 2, rows, share: 0.4);

        // The plain covariance, by an eigendecomposition that the library has no part in.
        var eigen = Matrix<double>.Build.DenseOfMatrix(graph.Operator(GraphOperator.Symmetric)).Evd(Symmetricity.Symmetric);
        var covariance = eigen.EigenVectors
            * Matrix<double>.Build.DiagonalOfDiagonalVector(eigen.D.Diagonal().Map(x => density.Evaluate(x)))
            * eigen.EigenVectors.Transpose();
        var prior = new PlainGaussian(Vector<double>.Build.Dense(20, vertex => 1 + (0.5 * (vertex % 5))), covariance);
        return Plain(
            Model.From(field).Given(Dataset.From(graph, Readings.From(graph, read))), prior, read, noise, [0, 1, 2, 6, 7, 19]);
    }

    /// <summary>Two rows, with a category that has a gap at vertex 7, and at 8 and 9 a level that is never read.</summary>
    private static PosteriorCase OfFittedRows()
    {
        var graph = FieldGraph.Lattice(5, 6);
        var field = GraphField.Create(graph, [new SpectralComponent(SpectralDensity.Matern(0.5, 2))], noiseVariance: 0.3);
        var read = Simulated.Rows(field, seed: 2, count: 2, share: 0.6);
        var data = Dataset.From(graph, Readings.From(graph, read).Without((_, vertex) => vertex is >= 7 and <= 9)).WithCovariates(
            Covariates.None.WithCategory("class", graph, vertex => vertex == 7 ? null : vertex is 8 or 9 ? "new" : $"{vertex % 3}"));
        var model = Assert.IsType<IndependentModel<int>>(data.Fit());
        Assert.True(model.Rows.Mixture.Length > 1);
        return new(model.Given(data), [(0, 0), (0, 1), (0, 7), (0, 8), (1, 1), (1, 8), (1, 9), (2, 9), (2, 20)]);
    }

    private static PosteriorCase OfRaster()
    {
        var graph = FieldGraph.Lattice(10, 12);
        var values = GraphField.Create(graph, SpectralDensity.Sar(0.9)).Sample(seed: 3);
        var read = graph.Vertices.Where(cell => cell / 12 is < 3 or > 5 || cell % 12 is < 4 or > 7)
            .ToDictionary(cell => cell, values.At);
        var data = Dataset.From(graph, read).AsRaster();
        var model = Assert.IsType<IndependentModel<int>>(data.Fit());
        Assert.NotNull(model.HoleFit);

        var covariance = model.Field.Components.Cast<MarkovComponent>()
            .Select(component => Matrix<double>.Build.DenseOfMatrix(component.Precision()).Inverse())
            .Aggregate((sum, more) => sum + more);
        return Plain(
            model.Given(data), new(model.Field.Means(), covariance), [read], model.Field.NoiseVariance, [0, 40, 41, 53, 54, 67]);
    }

    /// <summary>The vertices in each row and in the next, whose correlations are 0 between rows.</summary>
    private static PosteriorCase Plain(
        Posterior<int> known, PlainGaussian prior, Dictionary<int, double>[] read, double noise, int[] vertices)
    {
        PlainGaussian[] rows = [.. read.Select(row => prior.Given(row, noise)), prior];
        (int Row, int Vertex)[] cells =
            [.. from row in Enumerable.Range(0, rows.Length) from vertex in vertices select (row, vertex)];
        var covariance = Matrix<double>.Build.Dense(cells.Length, cells.Length, (i, j) => cells[i].Row != cells[j].Row
            ? 0
            : rows[cells[i].Row].Covariance[cells[i].Vertex, cells[j].Vertex] + (i == j ? noise : 0));
        Close.To(covariance.Diagonal(), Vector<double>.Build.DenseOfEnumerable(
            cells.Select(cell => Math.Pow(known.Predict(cell.Row, cell.Vertex).StandardDeviation, 2))), 1e-6);
        var means = Vector<double>.Build.DenseOfEnumerable(cells.Select(cell => rows[cell.Row].Mean[cell.Vertex]));
        return new(known, cells, means, CorrelationsOf(covariance));
    }

    /// <summary>
    /// The departures' precision is MᵀM, where M makes white noise of them. Calibration leaves the correlations alone.
    /// </summary>
    private static PosteriorCase OfSensors(TimeModel time, ParameterUncertainty uncertainty)
    {
        const int Sensors = 12, Rows = SeriesRows + 4;
        var data = Series(Sensors);
        var model = Assert.IsType<TemporalModel<int>>(data.Fit(new() { Time = time, Uncertainty = uncertainty }));
        var dynamics = model.Fit.Model.Dynamics;
        Matrix<double> innovations = Matrix<double>.Build.DenseIdentity(Rows * Sensors), root = innovations.Clone();
        for (int at = dynamics.Order * Sensors; at < Rows * Sensors; at++)
        {
            var (row, sensor) = Math.DivRem(at, Sensors);
            root[at, at] = 0;
            foreach (var (source, lag, value) in dynamics.Coefficients.Rows[sensor])
                innovations[at, ((row - lag) * Sensors) + source] -= value;
            foreach (var (source, _, value) in dynamics.Root.Rows[sensor])
                root[at, (row * Sensors) + source] += value;
        }

        int[] unknown = [.. Enumerable.Range(0, Rows * Sensors)
            .Where(at => at / Sensors >= SeriesRows || !data.Readings.Vertices(at / Sensors).Contains(at % Sensors))];
        var whitening = root * Matrix<double>.Build.DenseOfColumnVectors(unknown.Select(innovations.Column));
        var inverse = whitening.TransposeThisAndMultiply(whitening).Inverse();

        (int Row, int Vertex)[] cells =
            [(19, 1), (20, 1), (22, 1), (23, 1), (22, 2), (58, 5), (59, 5), (60, 5), (60, 6), (61, 5), (63, 5), (63, 0)];
        int[] places = Array.ConvertAll(cells, cell => Array.IndexOf(unknown, (cell.Row * Sensors) + cell.Vertex));
        var covariance = Matrix<double>.Build.Dense(
            cells.Length, cells.Length, (i, j) => Math.Min(places[i], places[j]) < 0 ? 0 : inverse[places[i], places[j]]);
        return new(model.Given(data), cells, Correlations: CorrelationsOf(covariance));
    }

    /// <summary>Simulated counts in the cells that <see cref="Series"/> reads with nine sensors.</summary>
    private static Dataset<int> Counts(double peak)
    {
        var speeds = Series(sensors: 9);
        double[][] counts = SimulatedCounts.Hourly(speeds.Graph, peak, days: 3, seed: 1)[..SeriesRows];
        var readings = SimulatedTraffic.Hide(counts, (row, vertex) => !speeds.Readings.Vertices(row).Contains(vertex));
        return Dataset.From(speeds.Graph, readings).WithTimeline(SimulatedTraffic.Clock(SimulatedCounts.Period));
    }

    private static PosteriorCase OfUnwatched(Dataset<int> data, ModelOptions options)
    {
        return new(
            data.Fit(options with { Time = TimeModel.Stationary }).Given(data),
            [(0, 9), (1, 9), (1, 10), (22, 9), (22, 1), (40, 11), (59, 5), (59, 9),
            (60, 9), (60, 5), (62, 9), (62, 10), (62, 6)]);
    }
}
