using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Each sensor's usual course through a day, in its own standard deviations: a weighted mean of its readings at nearby times on
/// like days, pulled toward the network's. A day that went into it gets the profile of the other days, so that its departures
/// look as a new day's would.
/// </summary>
/// <param name="Shape">How it was averaged.</param>
/// <param name="Sums">For each group of days, the weighted sums at [sensor × knots + knot].</param>
/// <param name="Weights">Their weights.</param>
/// <param name="Seen">The fingerprints of the days that went into it.</param>
internal sealed record SeasonalProfile(ProfileShape Shape, double[][] Sums, double[][] Weights, HashSet<ulong> Seen)
{
    private readonly Lazy<DayWindow> window = new(() => new(Shape));

    /// <summary>A profile to which no day has been added.</summary>
    public static SeasonalProfile Empty(ProfileShape shape, int sensors)
    {
        double[][] Table() => [.. Enumerable.Range(0, shape.Groups).Select(_ => new double[sensors * shape.Knots])];
        return new(shape, Table(), Table(), []);
    }

    public static SeasonalProfile Of(ProfileShape shape, Series series, Timeline timeline, SensorLevels levels, Workers workers)
    {
        var profile = Empty(shape, series.Count);
        foreach (var day in shape.Cycle.Days(timeline, series.Rows))
        {
            var (sums, weights) = profile.OfDay(series, day, levels, workers);
            profile.Add(day, sums, weights);
            profile.Seen.Add(Fingerprint(series, day, levels));
        }

        return profile;
    }

    /// <summary>One day's sums and weights.</summary>
    public (double[] Sums, double[] Weights) OfDay(Series series, CycleDay day, SensorLevels levels, Workers workers)
    {
        int knots = Shape.Knots;
        double[] sums = new double[series.Count * knots], weights = new double[sums.Length];
        workers.ForRanges(series.Count, 256, (first, count) =>
        {
            for (int i = first; i < first + count; i++)
                window.Value.Add(series[i], day, levels.Means[i], levels.Deviations[i],
                    sums.AsSpan(i * knots, knots), weights.AsSpan(i * knots, knots));
        });
        return (sums, weights);
    }

    public void Add(CycleDay day, double[] sums, double[] weights)
    {
        for (int group = 0; group < Shape.Groups; group++)
        {
            TensorPrimitives.MultiplyAdd(sums, Shape.Weight(group, day.Weekday), Sums[group], Sums[group]);
            TensorPrimitives.MultiplyAdd(weights, Shape.Weight(group, day.Weekday), Weights[group], Weights[group]);
        }
    }

    /// <summary>A day's profiles at [sensor × knots + knot], without the given part of the sums and weights.</summary>
    public double[] Curves(int weekday, (double[] Sums, double[] Weights)? without = null)
    {
        var (knots, group) = (Shape.Knots, Shape.GroupOf(weekday));
        double[] sums = [.. Sums[group]], weights = [.. Weights[group]], network = new double[knots], total = new double[knots];
        if (without is var (ownSums, ownWeights))
        {
            TensorPrimitives.Subtract(sums, ownSums, sums);
            TensorPrimitives.Subtract(weights, ownWeights, weights);
        }

        for (int at = 0; at < sums.Length; at += knots)
        {
            Loops.AddScaled(1, sums.AsSpan(at), network);
            Loops.AddScaled(1, weights.AsSpan(at), total);
        }

        for (int knot = 0; knot < knots; knot++)
            network[knot] *= Shape.Pull / (total[knot] + Shape.Pull);
        for (int at = 0; at < sums.Length; at += knots)
        {
            for (int knot = 0; knot < knots; knot++)
                sums[at + knot] = (sums[at + knot] + network[knot]) / (weights[at + knot] + Shape.Pull);
        }

        return sums;
    }

    /// <summary>The profiles of a day of the readings, or of one after them.</summary>
    public double[] Curves(Series series, CycleDay day, SensorLevels levels, Workers workers) =>
        Curves(day.Weekday, Seen.Contains(Fingerprint(series, day, levels)) ? OfDay(series, day, levels, workers) : null);

    private static ulong Fingerprint(Series series, CycleDay day, SensorLevels levels) =>
        DayFingerprint.Start(day.Number, levels).After(series, day).Value;
}
