using GraphFields.Numerics;

namespace GraphFields;

/// <summary>The posterior of a <see cref="TemporalModel{TVertex}"/>, which has no noise apart from its field.</summary>
internal sealed class TemporalPosterior<TVertex>(TemporalModel<TVertex> model, Dataset<TVertex> data) : Posterior<TVertex>(model, data)
    where TVertex : notnull
{
    private readonly SeriesPosterior series = new(model.Fit.Model, data.Readings, data.Times);

    private protected override double NoiseVariance => 0;

    private protected override Func<int, Prediction> PredictionsOf(int row, CancellationToken cancellation)
    {
        var (means, variances, _) = series.Row(row, Threads(cancellation));
        return vertex => Estimate(means[vertex], variances[vertex]);
    }

    private protected override Func<int, double> MeansOf(int row, CancellationToken cancellation)
    {
        double[] means = series.Row(row, Threads(cancellation)).Means;
        return vertex => means[vertex];
    }

    private protected override double VarianceOfSum(Cell[] cells, double[] weights, CancellationToken cancellation)
    {
        double[] product = [.. weights];
        new SeriesErrors(series, cells, Threads(cancellation)).Multiply(product, cancellation);
        return Loops.Dot(weights, product);
    }

    private protected override double[][] Errors(Cell[] cells, int count, int seed, CancellationToken cancellation) =>
        JointDraws.At(
            new SeriesErrors(series, cells, Threads(cancellation)), [.. Enumerable.Range(0, cells.Length)], count, seed, cancellation);

    private protected override IEnumerable<string> WarningsIn(int firstRow, int endRow, CancellationToken cancellation) =>
        series.Warnings(firstRow, endRow, Threads(cancellation));

    private static Workers Threads(CancellationToken cancellation) => new(Environment.ProcessorCount, cancellation);
}
