using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The posterior of a <see cref="TemporalModel{TVertex}"/>, which has no noise apart from its field. Where its predictions are
/// not Gaussian, their normal scores have the correlations of the Gaussian model's errors.
/// </summary>
internal sealed class TemporalPosterior<TVertex>(TemporalModel<TVertex> model, Dataset<TVertex> data)
    : Posterior<TVertex>(model, data)
    where TVertex : notnull
{
    private readonly SeriesPosterior series = new(model.Fit.Model, model.Scaled(data), data.Times);
    private readonly ReadingScale scale = model.Fit.Scale;

    private bool IsGaussian => scale == ReadingScale.Plain && !series.Model.IsSkewed;

    internal override double[][] DrawsAt(Cell[] cells, int count, int seed, bool withNoise, CancellationToken cancellation)
    {
        var predictions = PredictionsAt(cells, cancellation);
        double[] toScores = ToScores(cells, cancellation);
        double[][] draws = JointDraws.At(
            new SeriesErrors(series, cells, Threads(cancellation)),
            [.. Enumerable.Range(0, cells.Length)], count, seed, cancellation);
        Threads(cancellation).For(count, draw =>
        {
            double[] values = draws[draw];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = IsGaussian
                    ? Possible(predictions[i].Mean + values[i])
                    : predictions[i].Distribution.AtNormalScore(predictions[i], toScores[i] * values[i]);
            }
        });
        return draws;
    }

    private protected override Prediction SumOf(Cell[] cells, double[] weights, CancellationToken cancellation)
    {
        var predictions = PredictionsAt(cells, cancellation);
        var errors = new Lazy<SeriesErrors>(() => new(series, cells, Threads(cancellation)));
        if (IsGaussian)
        {
            double[] product = [.. weights];
            errors.Value.Multiply(product, cancellation);
            return Prediction.Of(
                Loops.Dot(weights, Array.ConvertAll(predictions, prediction => prediction.Mean)),
                Math.Max(Loops.Dot(weights, product), 0), 0, IsNonNegative && weights.All(weight => weight >= 0));
        }

        double[] toScores = ToScores(cells, cancellation);
        return CopulaSum.Of(predictions, weights, vector =>
        {
            double[] product = [.. vector.Zip(toScores, (value, factor) => value * factor)];
            errors.Value.Multiply(product, cancellation);
            return [.. product.Zip(toScores, (value, factor) => value * factor)];
        });
    }

    private protected override Func<int, Prediction> PredictionsOf(int row, CancellationToken cancellation) => scale.Back(
        series.Row(row, Threads(cancellation)), row < RowCount ? Data.Readings.Row(row) : null,
        vertex => Data.Sizes?.At(row, vertex) ?? 1, IsNonNegative);

    private protected override Func<int, double> MeansOf(int row, CancellationToken cancellation)
    {
        var predict = PredictionsOf(row, cancellation);
        return vertex => predict(vertex).Mean;
    }

    private protected override IEnumerable<string> WarningsIn(int firstRow, int endRow, CancellationToken cancellation) =>
        series.Warnings(firstRow, endRow, Threads(cancellation));

    private static Workers Threads(CancellationToken cancellation) => new(Environment.ProcessorCount, cancellation);

    /// <summary>The factors that make normal scores of the cells' Gaussian errors.</summary>
    private double[] ToScores(Cell[] cells, CancellationToken cancellation) => Array.ConvertAll(cells, cell =>
        series.Row(cell.Row, Threads(cancellation)).Variances[cell.Vertex] is > 0 and double variance
            ? 1 / Math.Sqrt(variance)
            : 0);
}
