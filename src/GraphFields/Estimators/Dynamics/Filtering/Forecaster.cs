using GraphFields.Numerics;

namespace GraphFields;

/// <summary>What all the filters of one autoregression share. It is safe to share between threads.</summary>
internal sealed class Forecaster(Autoregression model, int patchSize = Patch.MaxSize)
{
    private readonly Once<Patch[]> patches = new();
    private volatile double[][] fresh = [];

    public Autoregression Model => model;

    public Patch[] Patches(Workers workers) => patches.Get(() => Patch.Cover(model, workers, patchSize));

    /// <summary>The means of the next rows, where <paramref name="recent"/>[k] is the row k + 1 back.</summary>
    public double[][] Means(double[][] recent, int steps)
    {
        var means = new double[steps][];
        for (int step = 0; step < steps; step++)
        {
            means[step] = new double[model.Size];
            for (int sensor = 0; sensor < model.Size; sensor++)
                means[step][sensor] = model.Coefficients.Next(sensor, recent);
            recent = [means[step], .. recent[..^1]];
        }

        return means;
    }

    /// <summary>The variances that the innovations still to come give the next rows, for at least that many steps.</summary>
    public double[][] FreshVariances(int steps, Workers workers)
    {
        if (fresh is var known && known.Length >= steps)
            return known;
        double[][] variances = [.. Enumerable.Range(0, steps).Select(_ => new double[model.Size])];
        var all = Patches(workers);
        workers.For(all.Length, index =>
        {
            var patch = all[index];
            for (int member = 0; member < patch.CoreCount; member++)
                variances[0][patch.Members[member]] = patch.Innovations[member * (patch.Members.Length + 1)];
            patch.Spread(
                [.. Enumerable.Range(0, patch.Members.Length).Select(member => (member, 1))], patch.Innovations, steps - 1,
                (step, sensor, variance) => variances[step + 1][sensor] = variance, workers.Cancellation);
        });
        for (int step = 1; step < steps; step++)
            Loops.AddScaled(1, variances[step - 1], variances[step]);
        return fresh = variances;
    }
}
