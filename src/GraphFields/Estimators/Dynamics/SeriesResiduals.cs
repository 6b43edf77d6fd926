using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Sets each reading of a series against the estimate by all the others.</summary>
internal static class SeriesResiduals
{
    /// <summary>A reading is blamed unless one that is coupled to it stands out by this factor more.</summary>
    private const double Outweighed = 1.5;

    /// <summary>
    /// The error is (Jz)/J_cc, with the gaps at their means. A wrong reading makes those around it in time and on the graph look
    /// wrong too, so only the worst of them is given.
    /// </summary>
    public static IEnumerable<HiddenReading> Of(SeriesModel model, Readings readings, Timeline timeline, Workers workers)
    {
        var series = Series.From(readings, model.Sensors);
        var usual = model.Seasonality.Usual(series, timeline, series.Rows, workers);
        var z = model.Seasonality.Departures(series, usual);
        var posterior = new GapPosterior(model.Dynamics, z, workers);
        var means = posterior.Mean(tolerance: 1e-3);
        var pulls = posterior.Precision.Exact.MultiplyWhole(means);
        var (precisions, sizes) = (new Series(z.Count, z.Rows), new Series(z.Count, z.Rows));
        workers.For(z.Count, sensor =>
        {
            double[] products = model.Dynamics.OwnProducts(sensor);
            foreach (int row in z.ReadRows(sensor))
            {
                precisions[sensor][row] = model.Dynamics.Precision(products, isSame: true, row, row, z.Rows);
                sizes[sensor][row] = Math.Abs(pulls[sensor][row]) / Math.Sqrt(precisions[sensor][row]);
            }
        });

        double Worst(int sensor, int row) => Loops.Largest(sizes[sensor][Math.Max(row - 1, 0)..Math.Min(row + 2, z.Rows)]);
        for (int sensor = 0; sensor < z.Count; sensor++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            var situations = new Situations(model.Seasonality, sensor, z[sensor]);
            double scale = model.Seasonality.Scales[sensor];
            int[] coupled = [.. model.Dynamics.Root.Rows[sensor].Concat(model.Dynamics.Root.Transposed.Rows[sensor])
                .Concat(model.Dynamics.Coefficients.Rows[sensor]).Select(term => term.Source).Distinct()];
            foreach (int row in z.ReadRows(sensor))
            {
                double size = sizes[sensor][row], variance = 1 / precisions[sensor][row];
                if (size < Worst(sensor, row) || Array.Exists(coupled, other => Worst(other, row) > Outweighed * size))
                    continue;
                double mean = means[sensor][row] - (pulls[sensor][row] * variance), expected = usual[sensor][row];
                double factor = model.Filling.Factor(situations.InGap(row, expected, (mean, variance), means[sensor]));
                yield return new(
                    row, model.Sensors[sensor], series[sensor][row],
                    new(expected + (scale * mean), scale * scale * variance * factor, 0));
            }
        }
    }
}
