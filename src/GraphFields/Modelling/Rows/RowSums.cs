using GraphFields.Numerics;
using MathNet.Numerics.Statistics;

namespace GraphFields;

/// <summary>
/// The distribution of a weighted sum of readings in independent rows, which share their parameters and coefficients.
/// </summary>
internal static class RowSums
{
    /// <summary>
    /// With the most draws, an end of the interval is within about 4% of a standard deviation. Their values are the budget.
    /// </summary>
    private const int MostDraws = 4000, LeastDraws = 200, DrawnValues = 10_000_000;

    /// <summary>Of Gaussian readings: exactly a mixture of Student's distributions.</summary>
    public static Prediction Exact<TVertex>(
        RowConditioning<TVertex> rows, Cell[] cells, double[] weights, CancellationToken cancellation)
        where TVertex : notnull
    {
        int count = rows.Variants.Length;
        double[] means = new double[count], ofField = new double[count], ofNoise = new double[count];
        var shared = new double[count][];
        foreach (var row in Enumerable.Range(0, cells.Length).GroupBy(i => cells[i].Row))
        {
            var mixture = rows.In(row.Key, cancellation);
            foreach (var (k, estimate) in mixture.Estimates.Index())
            {
                var product = new double[estimate.Means.Length];
                foreach (int i in row)
                    product[cells[i].Vertex] = weights[i];
                double[] loadings = Array.ConvertAll(estimate.Loadings(cancellation), loading => Loops.Dot(loading, product));
                Loops.AddScaled(1, loadings, shared[k] ??= new double[loadings.Length]);
                estimate.Field.Multiply(product, cancellation);
                foreach (int i in row)
                {
                    var (vertex, weight) = (cells[i].Vertex, weights[i]);
                    double centre = rows.MeanAt(mixture.Means, vertex);
                    means[k] += weight * (mixture.MeanOf(k, vertex) + (rows.IsNonNegative ? Math.Max(-centre, 0) : 0));
                    ofField[k] += weight * (product[vertex] + (weight * (estimate.OwnVariances?[vertex] ?? 0)));
                    ofNoise[k] += weight * weight * RowModel<TVertex>.NoiseOf(rows.Variants[k], rows.SizeAt(row.Key, vertex));
                }
            }
        }

        MixturePart[] parts = [.. rows.Variants.Select((variant, k) =>
            new MixturePart(variant.Weight, means[k], Math.Max(ofField[k], 0) + Loops.Dot(shared[k], shared[k]), ofNoise[k]))];
        bool hasFloor = rows.IsNonNegative && weights.All(weight => weight >= 0);
        return MixtureReading.Of(parts, StudentT.Of(rows.Model.Freedom), hasFloor);
    }

    /// <summary>
    /// Of any readings: the mean is exactly that of their predictions, and the quantiles are those of seeded draws.
    /// </summary>
    public static Prediction Drawn<TVertex>(
        RowConditioning<TVertex> rows, Cell[] cells, Prediction[] predictions, double[] weights, CancellationToken cancellation)
        where TVertex : notnull
    {
        if (weights is [1])
            return predictions[0];
        int count = Math.Clamp(DrawnValues / Math.Max(cells.Length, 1), LeastDraws, MostDraws);
        int batch = Math.Clamp(DrawnValues / Math.Max(cells.Length, 1), 1, count);
        double[] totals = [.. Enumerable.Range(0, count / batch)
            .SelectMany(seed => new RowDraws<TVertex>(rows, seed, withNoise: true, cancellation).At(cells, batch))
            .Select(draw => Loops.Dot(draw, weights)).Order()];
        double mean = Loops.Dot(weights, Array.ConvertAll(predictions, prediction => prediction.Mean));
        bool hasFloor = predictions.All(prediction => prediction.IsNonNegative) && weights.All(weight => weight >= 0);
        double[] quantiles = Array.ConvertAll(
            TabulatedReading.Scores, score => SortedArrayStatistics.Quantile(totals, NormalQuadrature.Cumulative(score)));
        return quantiles[^1] > quantiles[0]
            ? TabulatedReading.At(mean, quantiles, hasFloor)
            : Prediction.Of(mean, 0, 0, hasFloor);
    }
}
