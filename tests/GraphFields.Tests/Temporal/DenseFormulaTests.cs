using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

/// <summary>Filling, filtering and forecasting against the Gaussian formulas, with a covariance built by the recursion.</summary>
public class DenseFormulaTests
{
    private static readonly Workers Two = new(2, default);

    [SeededProperty(MaxTest = 40)]
    public void FillingIsTheGaussianConditional(int seed)
    {
        var random = new Random(seed);
        var (model, z) = Case(random, random.Next(1, 7), random.Next(4, 40));
        var (means, variances) = Condition(model, z, z.Rows, z.Rows);
        var posterior = new GapPosterior(model, z, Two);
        var (found, isExact) = posterior.Variances();
        Assert.True(isExact);
        Close.To(means, Table(posterior.Mean(1e-11)), 1e-7);
        Close.To(variances, Table(found));
    }

    [SeededProperty(MaxTest = 40)]
    public void TheFilterAndItsForecastsAreTheGaussianConditional(int seed)
    {
        var random = new Random(seed);
        var (model, z) = Case(random, random.Next(1, 7), random.Next(1, 25));
        var (means, variances) = Condition(model, z, z.Rows, z.Rows + 4);
        var filter = Follow(new(model), z);
        var (ahead, spreads) = filter.Forecast(4, Two);
        Close.To(means.SubMatrix(z.Rows - 1, 5, 0, z.Count), Matrix<double>.Build.DenseOfRowArrays([filter.Means, .. ahead]));
        Close.To(variances.SubMatrix(z.Rows - 1, 5, 0, z.Count),
            Matrix<double>.Build.DenseOfRowArrays([filter.Variances(Two), .. spreads]));
    }

    [Fact]
    public void SampledVariancesAreCloseAndUnbiased()
    {
        var (model, z) = Case(new Random(1), sensors: 30, rows: 200, gaps: 0.3);
        double[] exact = new GapPosterior(model, z, Two).Variances().Variances.Values;
        var (sampled, isExact) = new GapPosterior(model, z, Two).Variances(mayFactor: false);
        double[] errors =
            [.. exact.Zip(sampled.Values).Where(pair => pair.First > 0).Select(pair => Math.Sqrt(pair.Second / pair.First) - 1)];
        Assert.False(isExact);
        Assert.Equal(0, errors.Average(), 0.005);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 1e-4, 0.05);
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(0.999, 1)]
    [InlineData(0.999, 1000)]
    public void SinglePrecisionMeetsARoughToleranceInStiffModels(double memory, double stiffness)
    {
        const int Sensors = 6, Rows = 300;
        var model = new Autoregression(
            new([.. Enumerable.Range(0, Sensors).Select(i => (LaggedTerm[])[new(i, 1, memory)])]),
            new([.. Enumerable.Range(0, Sensors).Select(i =>
                LaggedMatrix.Merge([new(i, 0, stiffness), new((i + 1) % Sensors, 0, -0.9 * stiffness)]))]));
        var z = new Series(Sensors, Rows);
        for (int cell = 0; cell < z.Values.Length; cell++)
            z.Values[cell] = cell % 170 is > 20 and < 120 ? double.NaN : Math.Sin(cell % Rows / 40.0);
        var posterior = new GapPosterior(model, z, Two);

        double[] errors =
            [.. posterior.Mean(0.005).Values.Zip(posterior.Mean(1e-9).Values, posterior.Variances().Variances.Values)
            .Where(cell => cell.Third > 0).Select(cell => (cell.First - cell.Second) / Math.Sqrt(cell.Third))];

        Assert.True(posterior.HasConverged);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, 0.05);
    }

    [Fact]
    public void DrawsHaveThePosteriorsMeanAndVariance()
    {
        var (model, z) = Case(new Random(2), sensors: 30, rows: 300, gaps: 0.3);
        var posterior = new GapPosterior(model, z, Two);
        double[] errors = [.. posterior.Draw(1).Values.Zip(posterior.Mean(1e-8).Values, posterior.Variances().Variances.Values)
            .Where(cell => cell.Third > 0).Select(cell => (cell.First - cell.Second) / Math.Sqrt(cell.Third))];
        Assert.Equal(0, errors.Average(), 0.1);
        Assert.Equal(1, errors.Average(error => error * error), 0.1);
    }

    [Fact]
    public void PatchesComeCloseToOneFilter()
    {
        var (model, z) = Case(new Random(3), sensors: 120, rows: 30, gaps: 0.3);
        var (whole, cut) = (new Forecaster(model), new Forecaster(model, patchSize: 45));
        var (exact, found) = (Follow(whole, z).Forecast(3, Two), Follow(cut, z).Forecast(3, Two));
        Assert.Equal((1, 8), (whole.Patches(Two).Length, cut.Patches(Two).Length));
        Close.To(Matrix<double>.Build.DenseOfRowArrays(exact.Means), Matrix<double>.Build.DenseOfRowArrays(found.Means), 0.01);
        Close.To(
            Matrix<double>.Build.DenseOfRowArrays(exact.Variances), Matrix<double>.Build.DenseOfRowArrays(found.Variances), 0.01);
    }

    [Fact]
    public void ExplosiveDynamicsAreDamped()
    {
        var stable = Autoregression.Stable(new([[new(0, 1, 0.9), new(0, 2, 0.3)]])).Rows[0];
        double root = (stable[0].Value + Math.Sqrt(Math.Pow(stable[0].Value, 2) + (4 * stable[1].Value))) / 2;
        Assert.Equal(0.999, root, 1e-6);
    }

    private static KalmanFilter Follow(Forecaster forecaster, Series z) =>
        Enumerable.Range(0, z.Rows).Aggregate(new KalmanFilter(forecaster, Two), (filter, row) => filter.After(z.Row(row), Two));

    private static Matrix<double> Table(Series series) => Matrix<double>.Build.Dense(series.Rows, series.Count, series.Values);

    /// <summary>Dynamics on a ring, and readings with scattered gaps and an empty row.</summary>
    private static (Autoregression, Series) Case(Random random, int sensors, int rows, double? gaps = null)
    {
        int order = random.Next(1, 4);
        LaggedTerm Near(int i, int lag, double size) =>
            new((i + sensors + random.Next(-1, 2)) % sensors, lag, size * ((2 * random.NextDouble()) - 1));
        var coefficients = new LaggedMatrix([.. Enumerable.Range(0, sensors).Select(i =>
            LaggedMatrix.Merge([new(i, 1, 0.5), Near(i, 1, 0.3), Near(i, order, 0.15)]))]);
        var root = new LaggedMatrix(
            [.. Enumerable.Range(0, sensors)
                .Select(i => LaggedMatrix.Merge([new(i, 0, 1.5), Near(i, 0, 0.6), Near(i, 0, 0.6)]))]);
        var z = new Series(sensors, rows);
        var (share, empty) = (gaps ?? random.NextDouble(), random.Next(rows));
        for (int cell = 0; cell < z.Values.Length; cell++)
            z.Values[cell] = cell % rows == empty || random.NextDouble() < share ? double.NaN : (2 * random.NextDouble()) - 1;
        return (new(coefficients, root), z);
    }

    /// <summary>The means and variances, rows by sensors, given the readings in the first rows.</summary>
    private static (Matrix<double>, Matrix<double>) Condition(Autoregression model, Series z, int known, int rows)
    {
        int n = z.Count, size = n * rows;
        Matrix<double> Part(LaggedMatrix matrix, int lag) =>
            Matrix<double>.Build.Dense(n, n, (i, j) =>
                matrix.Rows[i].Where(term => (term.Source, term.Lag) == (j, lag)).Sum(term => term.Value));

        // Each cell as a combination of independent standard normal numbers.
        var loadings = Matrix<double>.Build.DenseIdentity(size);
        for (int row = model.Order; row < rows; row++)
        {
            var own = Part(model.Root, 0).Inverse() * loadings.SubMatrix(row * n, n, 0, size);
            for (int lag = 1; lag <= model.Order; lag++)
                own += Part(model.Coefficients, lag) * loadings.SubMatrix((row - lag) * n, n, 0, size);
            loadings.SetSubMatrix(row * n, 0, own);
        }

        var k = loadings.TransposeAndMultiply(loadings);
        var (mean, variance) = (Vector<double>.Build.Dense(size), k.Diagonal());
        int[] read = [.. Enumerable.Range(0, n * known).Where(cell => !double.IsNaN(z[cell % n][cell / n]))];
        if (read.Length > 0)
        {
            var cross = Matrix<double>.Build.Dense(size, read.Length, (i, j) => k[i, read[j]]);
            var gain = cross * Matrix<double>.Build.Dense(read.Length, read.Length, (i, j) => k[read[i], read[j]]).Inverse();
            mean = gain * Vector<double>.Build.Dense(read.Length, i => z[read[i] % n][read[i] / n]);
            variance -= gain.PointwiseMultiply(cross).RowSums();
        }

        return (Matrix<double>.Build.DenseOfRowMajor(rows, n, mean), Matrix<double>.Build.DenseOfRowMajor(rows, n, variance));
    }
}
