using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// An autoregression given the rows so far. Each step makes a new filter, at a cost that does not grow with the rows.
/// </summary>
internal sealed class KalmanFilter
{
    private readonly Forecaster forecaster;
    private readonly PatchState[] states;

    // The means of the last p rows, the latest first.
    private readonly double[][] recent;

    /// <summary>The filter before any row.</summary>
    public KalmanFilter(Forecaster forecaster, Workers workers)
        : this(
            forecaster, Array.ConvertAll(forecaster.Patches(workers), _ => PatchState.Known),
            [.. Enumerable.Range(0, forecaster.Model.Order).Select(_ => new double[forecaster.Model.Size])], 0)
    {
    }

    private KalmanFilter(Forecaster forecaster, PatchState[] states, double[][] recent, long rows) =>
        (this.forecaster, this.states, this.recent, Rows) = (forecaster, states, recent, rows);

    public long Rows { get; }

    /// <summary>The latest row's means.</summary>
    public double[] Means => recent[0];

    /// <summary>The filter after one more row, with NaN for its gaps.</summary>
    public KalmanFilter After(double[] row, Workers workers)
    {
        var patches = forecaster.Patches(workers);
        int order = forecaster.Model.Order;
        bool isEarly = Rows < order;
        double[] predicted = isEarly ? new double[row.Length] : forecaster.Means(recent, 1)[0];
        double[][] means = [[.. row.Select((value, i) => double.IsNaN(value) ? predicted[i] : value)],
            .. recent[..^1].Select(old => old.ToArray())];
        var next = new PatchState[patches.Length];
        workers.For(patches.Length, index =>
        {
            var patch = patches[index];
            (next[index], double[] corrections) = isEarly
                ? (states[index].Begin(patch, row), [])
                : states[index].Advance(patch, order, row, predicted);
            for (int i = 0; i < corrections.Length; i++)
            {
                if (next[index].Cells[i] is var (member, age) && member < patch.CoreCount)
                    means[age - 1][patch.Members[member]] += corrections[i];
            }
        });
        return new(forecaster, next, means, Rows + 1);
    }

    /// <summary>The latest row's variances.</summary>
    public double[] Variances(Workers workers)
    {
        var variances = new double[forecaster.Model.Size];
        foreach (var (patch, (cells, covariance)) in forecaster.Patches(workers).Zip(states))
        {
            foreach (var (i, (member, _)) in cells.Index()
                .Where(pair => pair.Item.Age == 1 && pair.Item.Member < patch.CoreCount))
                variances[patch.Members[member]] = Math.Max(covariance[i * (cells.Length + 1)], 0);
        }

        return variances;
    }

    /// <summary>The means and variances of the next rows.</summary>
    public (double[][] Means, double[][] Variances) Forecast(int steps, Workers workers)
    {
        // Until p rows have passed, the next one is independent of them.
        if (Rows < forecaster.Model.Order)
        {
            var after = After([.. Means.Select(_ => double.NaN)], workers);
            var (means, spreads) = steps > 1 ? after.Forecast(steps - 1, workers) : ([], []);
            return ([after.Means, .. means], [after.Variances(workers), .. spreads]);
        }

        double[][] variances = [.. forecaster.FreshVariances(steps, workers).Take(steps).Select(row => row.ToArray())];
        var patches = forecaster.Patches(workers);
        workers.For(patches.Length, index =>
        {
            if (states[index] is { Cells.Length: > 0 } state)
                patches[index].Spread(state.Cells, state.Covariance, steps, (step, sensor, variance) =>
                    variances[step][sensor] += variance, workers.Cancellation);
        });
        return (forecaster.Means(recent, steps), variances);
    }
}
