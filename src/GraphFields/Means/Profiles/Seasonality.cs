using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// What turns readings into the departures z that the dynamics describe: reading = usual value + scale × z, where the usual value
/// is the sensor's mean plus its profile.
/// </summary>
/// <param name="Levels">The sensors' levels.</param>
/// <param name="Profile">Their profiles, if the readings have any.</param>
/// <param name="Scales">The size of each sensor's departures.</param>
/// <param name="Steps">The size of each sensor's change in z from one row to the next.</param>
internal sealed record Seasonality(SensorLevels Levels, SeasonalProfile? Profile, double[] Scales, double[] Steps)
{
    /// <summary>Fits it, and gives the usual values and the departures of the same readings.</summary>
    public static (Seasonality Seasonality, Series Usual, Series Departures) Fit(
        Series series, Timeline timeline, ProfileShape? shape, Workers workers)
    {
        var levels = SensorLevels.Of(series);
        var fitted = new Seasonality(
            levels, shape is null ? null : SeasonalProfile.Of(shape, series, timeline, levels, workers), [], []);
        var usual = fitted.Usual(series, timeline, series.Rows, workers);
        fitted = fitted with
        {
            Scales = SensorLevels.RootMeanSquares(series, (sensor, row) =>
            series[sensor][row] - usual[sensor][row])
        };
        var z = fitted.Departures(series, usual);
        double[] steps = SensorLevels.RootMeanSquares(z, (sensor, row) =>
            row == 0 ? double.NaN : z[sensor][row] - z[sensor][row - 1]);
        return (fitted with { Steps = steps }, usual, z);
    }

    /// <summary>The usual values in the rows of some readings, and perhaps in further rows.</summary>
    public Series Usual(Series series, Timeline timeline, int rows, Workers workers)
    {
        var usual = new Series(series.Count, rows);
        for (int sensor = 0; sensor < usual.Count && Profile is null; sensor++)
            usual[sensor].Fill(Levels.Means[sensor]);
        foreach (var day in Profile?.Shape.Cycle.Days(timeline, rows) ?? [])
        {
            double[] curves = Profile!.Curves(series, day, Levels, workers);
            var (knots, slots) = (Profile.Shape.Knots, Profile.Shape.Cycle.Slots);
            for (int sensor = 0; sensor < usual.Count; sensor++)
            {
                var own = usual[sensor][day.First..];
                for (int i = 0; i < day.Slots.Length; i++)
                    own[i] = Usual(sensor, curves.AsSpan(sensor * knots, knots), day.Slots[i], slots);
            }
        }

        return usual;
    }

    /// <summary>A sensor's usual value at a slot of a day with the given curve.</summary>
    public double Usual(int sensor, ReadOnlySpan<double> curve, int slot, int slots) =>
        Levels.Means[sensor] + (Levels.Deviations[sensor] * ProfileShape.At(curve, slot, slots));

    public Series Departures(Series series, Series usual)
    {
        var z = new Series(series.Count, series.Rows);
        for (int sensor = 0; sensor < z.Count; sensor++)
        {
            Span<double> own = z[sensor], values = series[sensor], expected = usual[sensor];
            for (int row = 0; row < own.Length; row++)
                own[row] = (values[row] - expected[row]) / Scales[sensor];
        }

        return z;
    }
}
