using System.Collections.Immutable;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A temporal model that follows rows as they arrive, and gives what a <see cref="SeriesPosterior"/> of them all would. A day
/// that the model was fitted to gets the profile of the other days, but is known for one only when all its rows have come. So the
/// present day's rows are kept, and run again if its profile changes. Each step makes a new feed.
/// </summary>
internal sealed record SeriesFeed
{
    private SeriesFeed(SeriesTracker tracker, Timeline next) => (Tracker, Next) = (tracker, next);

    private SeriesTracker Tracker { get; init; }

    /// <summary>The timeline whose first row is the next to arrive.</summary>
    private Timeline Next { get; init; }

    private Day? Today { get; init; }

    /// <summary>The profiles of days that the model has not seen, by weekday.</summary>
    private RecentValues<int, double[]> NewDays { get; } = new(capacity: 7);

    private SeriesModel Model => Tracker.Model;

    private SeasonalProfile? Profile => Model.Seasonality.Profile;

    public static SeriesFeed Start(SeriesModel model, Timeline timeline, Workers workers) =>
        new(SeriesTracker.Start(model, workers), timeline);

    public SeriesFeed Add(Readings rows, Workers workers)
    {
        var series = Series.From(rows, Model.Sensors);
        if (Profile is null)
            return Follow(Enumerable.Range(0, series.Rows).Select(series.Row), workers);
        return Profile.Shape.Cycle.Days(Next, series.Rows)
            .Aggregate(this, (feed, day) => feed.AddPartOfDay(series, day, workers));
    }

    /// <summary>The latest row at every vertex, given its readings at vertices that are not sensors.</summary>
    public EstimateRow Latest(Readings latest, Workers workers) =>
        Model.Everywhere(Tracker.Now(Next, Usual(-1), workers), Model.OtherReadings(latest, 0), workers.Cancellation);

    public EstimateTable Forecast(int steps, Workers workers) => Tracker.Forecast(Next, Usual, steps, workers);

    private SeriesFeed AddPartOfDay(Series series, CycleDay part, Workers workers)
    {
        var levels = Model.Seasonality.Levels;
        var before = Today?.Number == part.Number
            ? Today
            : new(part.Number, Tracker, Next, [], DayFingerprint.Start(part.Number, levels), OwnCurves: null);
        double[][] arrived = [.. Enumerable.Range(part.First, part.Slots.Length).Select(series.Row)];
        var today = before with { Rows = before.Rows.AddRange(arrived), Fingerprint = before.Fingerprint.After(series, part) };
        bool isSeen = Profile!.Seen.Contains(today.Fingerprint.Value);
        if (!isSeen && before.OwnCurves is null)
            return (this with { Today = today }).Follow(arrived, workers);

        today = today with { OwnCurves = isSeen ? CurvesWithout(today, workers) : null };
        return (this with { Tracker = today.Dawn, Next = today.Timeline, Today = today }).Follow(today.Rows, workers);
    }

    private double[] CurvesWithout(Day day, Workers workers)
    {
        var series = new Series(Model.Sensors.Length, day.Rows.Count);
        foreach (var (row, values) in day.Rows.Index())
        {
            for (int sensor = 0; sensor < values.Length; sensor++)
                series[sensor][row] = values[sensor];
        }

        return Profile!.Curves(series, Profile.Shape.Cycle.Days(day.Timeline, series.Rows)[0], Model.Seasonality.Levels, workers);
    }

    private SeriesFeed Follow(IEnumerable<double[]> rows, Workers workers)
    {
        var (tracker, count) = (Tracker, 0);
        foreach (double[] row in rows)
            tracker = tracker.After(row, Usual(count++), workers);
        return this with { Tracker = tracker, Next = Next.Skip(count) };
    }

    /// <summary>The sensors' usual values in a row, counted from the next one.</summary>
    private double[] Usual(int row)
    {
        if (Profile is not { Shape: var shape } profile)
            return Model.Seasonality.Levels.Means;
        var (day, slot) = shape.Cycle.Place(Next, row);
        double[] curves = (day == Today?.Number ? Today.OwnCurves : null)
            ?? NewDays.Get(CycleDay.WeekdayOf(day), weekday => profile.Curves(weekday));
        var (usual, knots, slots) = (new double[Model.Sensors.Length], shape.Knots, shape.Cycle.Slots);
        for (int sensor = 0; sensor < usual.Length; sensor++)
            usual[sensor] = Model.Seasonality.Usual(sensor, curves.AsSpan(sensor * knots, knots), slot, slots);
        return usual;
    }

    /// <summary>The day of the latest row.</summary>
    /// <param name="Number">Which day it is.</param>
    /// <param name="Dawn">The tracker before its first row.</param>
    /// <param name="Timeline">The timeline from its first row.</param>
    /// <param name="Rows">Its rows so far.</param>
    /// <param name="Fingerprint">Their fingerprint.</param>
    /// <param name="OwnCurves">If the model was fitted to just these rows of it, the profiles of the other days.</param>
    private sealed record Day(
        long Number, SeriesTracker Dawn, Timeline Timeline, ImmutableList<double[]> Rows, DayFingerprint Fingerprint,
        double[]? OwnCurves);
}
