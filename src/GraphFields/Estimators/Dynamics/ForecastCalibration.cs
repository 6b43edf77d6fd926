using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Calibrates forecasts on those that the model makes from within its own readings.</summary>
internal static class ForecastCalibration
{
    private const int Origins = 200;

    private static readonly int[] Horizons = [1, 2, 3, 6, 12, 30];

    /// <param name="forecaster">The dynamics.</param>
    /// <param name="seasonality">The levels and scales. Each day's profile leaves that day out.</param>
    /// <param name="usual">The usual values.</param>
    /// <param name="z">The departures, with their gaps.</param>
    /// <param name="completed">The same with a draw in the gaps.</param>
    /// <param name="skewed">The readings' scale, if each side is to be calibrated too; else null.</param>
    /// <param name="workers">The threads.</param>
    public static Calibration Fit(
        Forecaster forecaster, Seasonality seasonality, Series usual, Series z, Series completed, ReadingScale? skewed,
        Workers workers)
    {
        int order = forecaster.Model.Order;
        int[] horizons = Array.FindAll(Horizons, horizon => horizon <= Math.Max(z.Rows / 8, 1));
        int[] origins = Array.ConvertAll(Series.Spread(z.Rows - order, Math.Max(Origins, 4000 / z.Count)), origin =>
            origin + order - 1);
        double[][] variances = forecaster.FreshVariances(horizons[^1], workers);
        var forecasts = new double[origins.Length][][];
        workers.For(origins.Length, i =>
        {
            double[][] means = forecaster.Means(
                [.. Enumerable.Range(0, order).Select(back => completed.Row(origins[i] - back))], horizons[^1]);
            forecasts[i] = Array.ConvertAll(horizons, horizon => means[horizon - 1]);
        });

        var sample = new Calibration.Sample();
        int perSensor = origins.Length * horizons.Length;
        foreach (var own in Series.Spread(z.Count * perSensor, Calibration.EnoughErrors).GroupBy(pick => pick / perSensor))
        {
            int sensor = own.Key;
            var situations = new Situations(seasonality, sensor, z[sensor]);
            double count = z.ReadRows(sensor).Length;
            foreach (var (i, j) in own.Select(pick => Math.DivRem(pick % perSensor, horizons.Length)))
            {
                // The variances are those of a forecast from a reading.
                int row = origins[i] + horizons[j];
                if (row >= z.Rows || double.IsNaN(z[sensor][row] + z[sensor][origins[i]]))
                    continue;
                double mean = forecasts[i][j][sensor], variance = variances[horizons[j] - 1][sensor];
                var situation = Situations.Of(
                    seasonality, sensor, usual[sensor][row], (mean, variance), situations.Until(origins[i]),
                    Math.Pow(mean - z[sensor][origins[i]], 2));

                // The reading had a part in its sensor's level and scale, as a future one will not. That shows in a short series.
                double share = Math.Min(z[sensor][row] * z[sensor][row] / count, 0.98);
                sample.Add(situation,
                    (z[sensor][row] - mean) * (count + 1) / Math.Max(count - 1, 1) / Math.Sqrt(variance * (1 - share)));
            }
        }

        return sample.Fit(copies: 3, skewed, workers);
    }
}
