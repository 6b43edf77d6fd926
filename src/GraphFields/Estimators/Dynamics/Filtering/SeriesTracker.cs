using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A model given the rows so far, on the scale of its dynamics. Each step makes a new one.</summary>
/// <param name="Model">The model.</param>
/// <param name="Filter">The departures' filter.</param>
/// <param name="Last">The latest row's departures, with their gaps.</param>
/// <param name="Unrest">Each sensor's recent steps.</param>
/// <param name="Ages">The rows since each sensor was last read.</param>
internal sealed record SeriesTracker(SeriesModel Model, KalmanFilter Filter, double[] Last, Unrest[] Unrest, double[] Ages)
{
    /// <summary>Rows before the last this many have no bearing on a forecast that is worth their cost.</summary>
    public const int Memory = 256;

    public static SeriesTracker Start(SeriesModel model, Workers workers) => new(
        model, new(model.Forecaster, workers), Array.ConvertAll(model.Sensors, _ => double.NaN), new Unrest[model.Sensors.Length],
        Array.ConvertAll(model.Sensors, _ => double.PositiveInfinity));

    /// <param name="values">The sensors' readings, with NaN for gaps.</param>
    /// <param name="usual">Their usual values.</param>
    /// <param name="workers">The threads.</param>
    public SeriesTracker After(double[] values, double[] usual, Workers workers)
    {
        var (z, unrest) = (new double[values.Length], new Unrest[values.Length]);
        for (int sensor = 0; sensor < z.Length; sensor++)
        {
            z[sensor] = (values[sensor] - usual[sensor]) / Model.Seasonality.Scales[sensor];
            unrest[sensor] = Unrest[sensor].After((z[sensor] - Last[sensor]) / Model.Seasonality.Steps[sensor]);
        }

        return new(
            Model, Filter.After(z, workers), z, unrest, [.. Ages.Select((age, sensor) => double.IsNaN(z[sensor]) ? age + 1 : 0)]);
    }

    /// <summary>The sensors' estimates in the latest row, which is the one before the timeline's first.</summary>
    public EstimateRow Now(Timeline timeline, double[] usual, Workers workers)
    {
        var estimates = Restore(usual, Filter.Means, Filter.Variances(workers));
        Repair(timeline, -1, estimates);
        return estimates;
    }

    /// <summary>The timeline's first rows at every vertex, given the sensors' usual values in each.</summary>
    public EstimateTable Forecast(Timeline timeline, Func<int, double[]> usual, int steps, Workers workers)
    {
        var (means, variances) = Filter.Forecast(steps, workers);
        var rows = new EstimateRow[steps];
        for (int step = 0; step < steps; step++)
        {
            var own = Restore(usual(step), means[step], variances[step]);
            int guesses = Repair(timeline, step, own);
            rows[step] = Model.Everywhere(own with { Guesses = guesses }, [], workers.Cancellation);
        }

        return new(rows, []);
    }

    private int Repair(Timeline timeline, int row, EstimateRow estimates) =>
        Model.Unseen is { } unseen
            ? unseen.Repair(timeline, row, place => Ages[unseen.Sensors[place]] + row + 1, estimates)
            : 0;

    private EstimateRow Restore(double[] usual, double[] departures, double[] variances)
    {
        double[] means = new double[usual.Length], spreads = new double[usual.Length];
        var tails = Model.IsSkewed ? new Tails[usual.Length] : null;
        for (int sensor = 0; sensor < usual.Length; sensor++)
        {
            double scale = Model.Seasonality.Scales[sensor], movement = Math.Pow(departures[sensor] - Filter.Means[sensor], 2);
            var situation = Situations.Of(
                Model.Seasonality, sensor, usual[sensor], (departures[sensor], variances[sensor]), Unrest[sensor], movement);
            means[sensor] = usual[sensor] + (scale * departures[sensor]);
            spreads[sensor] = scale * scale * variances[sensor] * Model.Forecasting.Factor(situation);
            tails?[sensor] = Model.Forecasting.TailsIn(situation, spreads[sensor]);
        }

        return new(means, spreads, tails);
    }
}
