using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Repairs the estimates at times of day, or on kinds of day, at which a sensor was never read, so that its profile says nothing.
/// Away from its own readings it gets the mean of the nearest sensors that were read at such times, with their scatter as its
/// variance. Where no sensor was, all keep their estimates, with wide intervals.
/// </summary>
internal sealed class UnseenTimes
{
    private const int Searched = 40, Lenders = 6;

    /// <summary>The profile's weight, over the sensor's greatest, around which a time begins to count as seen.</summary>
    private const double Seen = 0.06;

    /// <summary>With nothing to go by, the standard deviation is this many of the sensor's own.</summary>
    private const double Unknown = 2;

    private readonly SeasonalProfile profile;
    private readonly SensorLevels levels;
    private readonly double[] greatest, leastDoubts;
    private readonly int[][] nearby;
    private readonly bool[] isPartial;

    private UnseenTimes(
        SeasonalProfile profile, SensorLevels levels, double[] greatest, double[] leastDoubts, int[] sensors, Topology among)
    {
        (this.profile, this.levels, this.greatest, this.leastDoubts, Sensors) = (profile, levels, greatest, leastDoubts, sensors);
        nearby = Array.ConvertAll(sensors, sensor => SensorGraph.Around(among, [sensor], Searched).Skip(1).ToArray());
        int knots = profile.Shape.Knots;
        int[] seen = [.. greatest.Select((most, sensor) => Enumerable.Range(sensor * knots, knots)
            .Count(knot => Array.Exists(profile.Weights, group => group[knot] >= 2 * Seen * most)))];
        double enough = 0.75 * seen.Max();
        isPartial = Array.ConvertAll(seen, count => count < enough);
    }

    /// <summary>The sensors that have such times.</summary>
    public int[] Sensors { get; }

    /// <summary>Null if there are no such times.</summary>
    public static UnseenTimes? Of(Topology graph, int[] vertices, Seasonality seasonality)
    {
        if (seasonality.Profile is not { Shape.Knots: int knots } profile)
            return null;
        IEnumerable<double> Weights(int sensor) => profile.Weights.SelectMany(group => group.Skip(sensor * knots).Take(knots));
        double[] greatest = [.. vertices.Select((_, sensor) => Weights(sensor).Max())];

        // A sensor with only a day or two among others with many is doubted even at the times that it saw.
        double typical = greatest.Order().ElementAt(greatest.Length / 2);
        double[] leastDoubts = Array.ConvertAll(greatest, days => Math.Clamp((1 / (0.5 + days)) - (2 / (0.5 + typical)), 0, 1));
        int[] thin = [.. Enumerable.Range(0, vertices.Length)
            .Where(sensor => leastDoubts[sensor] > 0 || Weights(sensor).Min() < 2 * Seen * greatest[sensor])];
        return thin.Length == 0
            ? null
            : new(profile, seasonality.Levels, greatest, leastDoubts, thin, SensorGraph.Of(graph, vertices, EdgeWeighting.None));
    }

    public static string Warning(long cells) =>
        Invariant($"{cells} of the estimates are for a time of day, or a kind of day, at which their sensor was never read. ")
        + "They follow the sensors nearby if any were read then, and are otherwise little more than guesses.";

    /// <summary>Repairs one row in place, and returns how many estimates changed much.</summary>
    /// <param name="timeline">The rows' times.</param>
    /// <param name="row">The row.</param>
    /// <param name="distance">For each of <see cref="Sensors"/> by its place there, the rows to its nearest reading.</param>
    /// <param name="estimates">All the sensors' estimates.</param>
    public int Repair(Timeline timeline, int row, Func<int, double> distance, EstimateRow estimates)
    {
        var (means, variances, tails) = estimates;
        var (shape, (day, slot)) = (profile.Shape, profile.Shape.Cycle.Place(timeline, row));
        var (weights, knots, slots) = (profile.Weights[shape.GroupOf(CycleDay.WeekdayOf(day))], shape.Knots, shape.Cycle.Slots);
        double[] doubts = [.. greatest.Select((most, sensor) =>
            Math.Clamp(2 - (ProfileShape.At(weights.AsSpan(sensor * knots, knots), slot, slots) / (Seen * most)),
                leastDoubts[sensor], 1))];
        int[] seen = [.. Enumerable.Range(0, means.Length).Where(sensor => doubts[sensor] == 0)];
        double network = Scatter(seen, means).Variance;
        int changed = 0;
        foreach (var (place, sensor) in Sensors.Index())
        {
            // Its own readings reach half an hour, or a day if it has a level and only the kind of day is new to it.
            double reach = seen.Length > 0 && !isPartial[sensor] ? shape.Cycle.Rows : Math.Max(shape.Cycle.Rows / 48, 0.5);
            double share = doubts[sensor] * (1 - (1 / (1 + Math.Pow(distance(place) / reach, 2))));
            if (share < 0.02)
                continue;
            int[] lenders = [.. nearby[place].Where(other => doubts[other] == 0).Take(Lenders)];
            lenders = lenders.Length > 0 ? lenders : seen;
            var (mean, variance) = (means[sensor], Math.Pow(Unknown * levels.Deviations[sensor], 2));
            if (seen.Length > 1)
            {
                // A few sensors' scatter is a poor guide alone, so the whole network's counts as two more.
                var near = Scatter(lenders, means);
                double scatter = (((lenders.Length - 1) * near.Variance) + (2 * network)) / (lenders.Length + 1);
                (mean, variance) =
                    (near.Mean, ((1 + (2.0 / lenders.Length)) * scatter) + lenders.Average(other => variances[other]));
            }

            means[sensor] += share * (mean - means[sensor]);
            double added = share * Math.Max(variance - variances[sensor], 0);
            variances[sensor] += added;
            if (tails is not null && added > 0)
                tails[sensor] = tails[sensor].With(Tails.Even, added / variances[sensor]);
            changed += share > 0.5 && doubts[sensor] > leastDoubts[sensor] ? 1 : 0;
        }

        return changed;
    }

    private static (double Mean, double Variance) Scatter(int[] sensors, double[] means)
    {
        double[] values = Array.ConvertAll(sensors, sensor => means[sensor]);
        double mean = values.Sum() / Math.Max(values.Length, 1);
        return (mean, values.Sum(value => (value - mean) * (value - mean)) / Math.Max(values.Length - 1, 1));
    }
}
