namespace GraphFields;

/// <summary>The situations of one sensor's cells, for filling, which sees both ways, and for forecasting.</summary>
internal sealed class Situations
{
    private const int Reach = 3;

    private readonly Seasonality seasonality;
    private readonly int sensor;

    // What the steps that end at or before each row say, and those that begin at or after it.
    private readonly Unrest[] before, after;

    /// <param name="seasonality">The sensors' levels and scales.</param>
    /// <param name="sensor">The sensor.</param>
    /// <param name="z">Its departures, with their gaps.</param>
    public Situations(Seasonality seasonality, int sensor, ReadOnlySpan<double> z)
    {
        (this.seasonality, this.sensor, before, after) = (seasonality, sensor, new Unrest[z.Length], new Unrest[z.Length]);
        double step = seasonality.Steps[sensor];
        for (int row = 1, back = z.Length - 2; row < z.Length; row++, back--)
        {
            before[row] = before[row - 1].After((z[row] - z[row - 1]) / step);
            after[back] = after[back + 1].After((z[back + 1] - z[back]) / step);
        }
    }

    /// <param name="seasonality">The sensors' levels and scales.</param>
    /// <param name="sensor">The sensor.</param>
    /// <param name="usual">Its usual value then.</param>
    /// <param name="z">The departure's Gaussian mean and variance.</param>
    /// <param name="unrest">Its steps nearby.</param>
    /// <param name="movement">The mean square of the estimated departures' steps.</param>
    public static Situation Of(
        Seasonality seasonality, int sensor, double usual, (double Mean, double Variance) z, Unrest unrest, double movement)
    {
        var (step, median, deviation) =
            (seasonality.Steps[sensor], seasonality.Levels.Medians[sensor], seasonality.Levels.Deviations[sensor]);
        double mean = usual + (seasonality.Scales[sensor] * z.Mean);
        return new(
            z.Variance / (step * step), unrest.Level, movement / (step * step), step,
            (mean - median) / deviation, (usual - median) / deviation)
        {
            Mean = mean,
            Deviation = seasonality.Scales[sensor] * Math.Sqrt(z.Variance),
        };
    }

    /// <summary>The unrest as it is known just after a row.</summary>
    public Unrest Until(int row) => before[row];

    /// <summary>The situation of a cell, whose own reading has no part in it.</summary>
    /// <param name="row">The row.</param>
    /// <param name="usual">The usual value there.</param>
    /// <param name="z">The departure's Gaussian mean and variance there.</param>
    /// <param name="means">The sensor's departures, with the estimates in their gaps.</param>
    public Situation InGap(int row, double usual, (double Mean, double Variance) z, ReadOnlySpan<double> means)
    {
        int first = Math.Max(row - Reach, 0), last = Math.Min(row + Reach, means.Length - 1);
        double movement = 0;
        for (int time = first; time < last; time++)
        {
            double step = (time + 1 == row ? z.Mean : means[time + 1]) - (time == row ? z.Mean : means[time]);
            movement += step * step / (last - first);
        }

        var unrest = (row > 0 ? before[row - 1] : default) + (row + 1 < after.Length ? after[row + 1] : default);
        return Of(seasonality, sensor, usual, z, unrest, movement);
    }
}
