using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Chooses how to average a profile, by how well each day is foretold by the others.</summary>
internal sealed class ProfileChoice
{
    private const int MostCells = 200_000, LeastSensors = 12;

    /// <summary>The share of the error that a setting must remove to earn its place.</summary>
    private const double Gain = 0.003;

    private readonly Series sample;
    private readonly SensorLevels levels;
    private readonly List<CycleDay> days;
    private readonly Workers workers;
    private readonly Dictionary<double, (double[] Sums, double[] Weights)[]> byWidth = [];

    private ProfileChoice(Series series, List<CycleDay> days, Workers workers)
    {
        int[] sensors = Series.Spread(series.Count, Math.Max(LeastSensors, MostCells / series.Rows));
        sample = new(sensors.Length, series.Rows);
        for (int i = 0; i < sensors.Length; i++)
            series[sensors[i]].CopyTo(sample[i]);
        (levels, this.days, this.workers) = (SensorLevels.Of(sample), days, workers);
    }

    /// <summary>The best shape, or null if the level alone does as well.</summary>
    public static ProfileShape? Choose(Series series, Timeline timeline, Cycle? cycle, Workers workers) =>
        cycle?.Days(timeline, series.Rows) is { Count: >= 2 } days
            ? new ProfileChoice(series, days, workers).Choose(cycle)
            : null;

    private ProfileShape? Choose(Cycle cycle)
    {
        var best = new ProfileShape(cycle, Math.Floor(cycle.Slots / 48.0), -1, 1, 1, 0.5);

        // If the readings are all of workdays, or all of weekends, the other kind must not pass for seen.
        var read = days.Where(day => Enumerable.Range(day.First, day.Slots.Length).Any(row => !sample.Row(row).All(double.IsNaN)))
            .ToList();
        bool isOneKind = cycle.Length == TimeSpan.TicksPerDay && read.DistinctBy(day => day.Weekday >= 5).Count() == 1;
        best = isOneKind ? best with { Weekend = 5, OtherKind = 0.02 } : best;
        double least = Error(best);
        void Try(IEnumerable<ProfileShape> shapes, double gain)
        {
            double bar = (1 - gain) * least;
            foreach (var shape in shapes.Where(shape => shape != best).ToArray())
            {
                if (Error(shape) is var error && error < Math.Min(bar, least))
                    (best, least) = (shape, error);
            }
        }

        double[] widths = [.. ((double[])[0, 0.5, 1, 2, 3, 4, 6, 9, 14, 20]).Where(width => width <= cycle.Slots / 10.0)];
        for (int sweep = 0; sweep < 2; sweep++)
        {
            if (cycle.HasWeeks && read.Count >= 4 && !isOneKind)
            {
                // A clock's weekend begins on Saturday or on Friday. Numbered days may begin on any weekday.
                int[] starts = cycle.Step == 1 ? [0, 1, 2, 3, 4, 5, 6] : [5, 4];
                Try(starts.Select(start => best with { Weekend = start, OtherKind = best.Weekend < 0 ? 0.1 : best.OtherKind }),
                    Gain);
                Try(((double[])[0.02, 0.1, 0.4]).Where(_ => best.Weekend >= 0)
                    .Select(weight => best with { OtherKind = weight }), 0);
                Try(((double[])[0.03, 0.15, 0.4]).Where(_ => read.Count >= 14)
                    .Select(weight => best with { OtherWeekday = weight }), 4 * Gain);
            }

            Try(((double[])[0.1, 0.3, 1, 3, 10, 100]).Select(pull => best with { Pull = pull }), 0);
            Try(widths.Select(width => best with { Width = width }), 0);
        }

        return least < (1 - Gain) * Error(null) ? best : null;
    }

    /// <summary>The sum of the squared errors, in each sensor's standard deviations.</summary>
    private double Error(ProfileShape? shape)
    {
        SeasonalProfile? profile = null;
        (double[] Sums, double[] Weights)[]? own = null;
        if (shape is not null)
        {
            profile = SeasonalProfile.Empty(shape, sample.Count);
            if (!byWidth.TryGetValue(shape.Width, out own))
                byWidth[shape.Width] = own = [.. days.Select(day => profile.OfDay(sample, day, levels, workers))];
            foreach (var (day, (sums, weights)) in days.Zip(own))
                profile.Add(day, sums, weights);
        }

        var errors = new double[days.Count];
        var (knots, slots) = (shape?.Knots ?? 1, shape?.Cycle.Slots ?? 1);
        workers.For(days.Count, index =>
        {
            var day = days[index];
            double[]? curves = profile?.Curves(day.Weekday, own![index]);
            double sum = 0;
            for (int sensor = 0; sensor < sample.Count; sensor++)
            {
                var values = sample[sensor].Slice(day.First, day.Slots.Length);
                var (level, deviation) = (levels.Means[sensor], levels.Deviations[sensor]);
                for (int i = 0; i < values.Length; i++)
                {
                    double error = ((values[i] - level) / deviation)
                        - (curves is null ? 0 : ProfileShape.At(curves.AsSpan(sensor * knots, knots), day.Slots[i], slots));
                    sum += double.IsNaN(error) ? 0 : error * error;
                }
            }

            errors[index] = sum;
        });
        return errors.Sum();
    }
}
