using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Which readings of a series are hidden to score a model.</summary>
public enum SeriesHoldOut
{
    /// <summary>A random 5% of them.</summary>
    Points,

    /// <summary>About 5%, in outages of a twelfth of the period, or of 12 rows without one.</summary>
    Blocks,

    /// <summary>Whole sensors, a fold at a time.</summary>
    Sensors,

    /// <summary>The last 20% of the rows. From just before each, the next steps are forecast with only the past.</summary>
    Future,
}

/// <summary>How a series is evaluated.</summary>
/// <param name="HoldOut">Which readings are hidden.</param>
public sealed record SeriesTrial(SeriesHoldOut HoldOut)
{
    /// <summary>For <see cref="SeriesHoldOut.Future"/>: steps 1 to this are pooled.</summary>
    public int Steps { get; init; } = 1;

    /// <summary>For <see cref="SeriesHoldOut.Sensors"/>: how many folds.</summary>
    public int Folds { get; init; } = 5;

    /// <summary>Fixes what is hidden.</summary>
    public int Seed { get; init; }
}

/// <summary>Scores fields through time on readings that they have not seen, beside simple baselines.</summary>
public static class TemporalHoldOut
{
    private const double HiddenShare = 0.05, FittedShare = 0.8;

    /// <summary>Hides readings, chooses and fits a model without them, and scores its estimates of them.</summary>
    /// <exception cref="GraphFieldsException">There are too few readings to hide some, or the rest cannot be fitted.</exception>
    public static Evaluation Evaluate<TVertex>(
        this FieldGraph<TVertex> graph,
        Readings readings,
        Timeline timeline,
        SeriesTrial trial,
        TemporalOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        return Run(graph, readings, timeline, trial, options?.Period, (visible, sheet) =>
        {
            var field = graph.FitInTime(visible, timeline, options, progress, cancellation);
            sheet.Warnings.AddRange(field.Warnings);
            return field;
        }, cancellation);
    }

    /// <summary>The same with the field as it is. If it was fitted to these readings, the scores flatter it.</summary>
    /// <exception cref="GraphFieldsException">There are too few readings to hide some.</exception>
    public static Evaluation Evaluate<TVertex>(
        this TemporalField<TVertex> field, Readings readings, Timeline timeline, SeriesTrial trial,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        return Run(field.Graph, readings, timeline, trial, timeline?.Step is null ? (int?)field.Period : null, (_, _) =>
            field, cancellation);
    }

    private static Evaluation Run<TVertex>(
        FieldGraph<TVertex> graph, Readings readings, Timeline? timeline, SeriesTrial trial, int? period,
        Func<Readings, ScoreSheet, TemporalField<TVertex>> fieldFor, CancellationToken cancellation)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(timeline);
        ArgumentNullException.ThrowIfNull(trial);
        readings = readings.On(graph);
        int[] sensors = readings.Sensors(), rows = [.. Enumerable.Range(0, readings.RowCount)];
        var (all, cycle, sheet) =
            (Series.From(readings, sensors), Cycle.Of(timeline, period < 2 ? null : period), new ScoreSheet());
        if (trial.HoldOut == SeriesHoldOut.Future)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(trial.Steps, 1);
            int fitted = (int)(FittedShare * all.Rows);
            if (fitted < 1 || fitted + trial.Steps > all.Rows)
                throw new GraphFieldsException(
                    Invariant($"The last 20% of {all.Rows} rows is too short for {trial.Steps} steps. ")
                    + "Use fewer steps, or more rows.");
            var field = fieldFor(readings.Select(rows[..fitted], vertex => vertex, graph.VertexCount), sheet);
            ScoreForecasts(
                field, readings, timeline, new(all, sensors, cycle, timeline, fitted), fitted, trial.Steps, sheet, cancellation);
        }
        else
        {
            foreach (var visible in Masks(all, cycle, trial))
            {
                var shown = visible.ToReadings(sensors, graph.VertexCount, rows);
                var estimate = fieldFor(shown, sheet).Fill(shown, timeline, cancellation);
                sheet.Warnings.AddRange(estimate.Warnings);
                var (spatial, own) =
                    (new Baselines(graph.Topology, shown), new SeriesBaselines(visible, sensors, cycle, timeline, all.Rows));
                foreach (var cells in HiddenCells.Between(all, visible).GroupBy(cell => cell % all.Rows))
                {
                    spatial.MoveTo(cells.Key);
                    foreach (int cell in cells)
                    {
                        int sensor = cell / all.Rows, vertex = sensors[sensor];
                        sheet.Add(new(cells.Key, vertex, all.Values[cell], estimate.At(cells.Key, vertex)), spatial.At(vertex));
                        if (trial.HoldOut != SeriesHoldOut.Sensors)
                            own.AddTo(sheet, sensor, cells.Key, origin: null);
                    }
                }
            }
        }

        return sheet.Count > 0
            ? sheet.Total()
            : throw new GraphFieldsException("There are too few readings to hide any. Add rows.");
    }

    private static IEnumerable<Series> Masks(Series all, Cycle? cycle, SeriesTrial trial)
    {
        var random = new NormalStream(trial.Seed, 0);
        if (trial.HoldOut is SeriesHoldOut.Points or SeriesHoldOut.Blocks)
        {
            int length = (int)Math.Clamp(Math.Min((cycle?.Rows ?? 144) / 12, all.Rows / 8.0), 3, 1000);
            bool isPoints = trial.HoldOut == SeriesHoldOut.Points;
            return [HiddenCells.Hide(all, isPoints ? HiddenShare : 0, isPoints ? 0 : HiddenShare, (length, length), random)];
        }

        if (trial.HoldOut != SeriesHoldOut.Sensors)
            throw new ArgumentOutOfRangeException(nameof(trial), "The hold-out is not one of those listed.");
        return HoldOut.Folds(all.Count, trial.Folds, random).Select(fold =>
        {
            var visible = all.Copy();
            Array.ForEach(fold, sensor => visible[sensor].Fill(double.NaN));
            return visible;
        });
    }

    private static void ScoreForecasts<TVertex>(
        TemporalField<TVertex> field, Readings readings, Timeline timeline, SeriesBaselines own,
        int fitted, int steps, ScoreSheet sheet,
        CancellationToken cancellation)
        where TVertex : notnull
    {
        int first = Math.Max(fitted - SeriesTracker.Memory, 0);
        var feed = field.Follow(timeline.Skip(first));
        var spatial = new Baselines(field.Graph.Topology, readings);
        for (int origin = first; origin + steps < readings.RowCount; origin++)
        {
            feed = feed.Add(readings.Row(origin), cancellation);
            if (readings.Vertices(origin).Length > 0 || origin == first)
                spatial.MoveTo(origin);
            if (origin < fitted - 1)
                continue;
            var forecast = feed.Forecast(steps, cancellation);
            foreach (var (sensor, vertex) in own.Sensors.Index())
            {
                var others = spatial.Around(vertex);
                for (int step = 0; step < steps; step++)
                {
                    if (own.Readings[sensor][origin + 1 + step] is var truth && double.IsNaN(truth))
                        continue;
                    sheet.Add(new(origin + 1 + step, vertex, truth, forecast.At(step, vertex)), others);
                    own.AddTo(sheet, sensor, origin + 1 + step, origin);
                }
            }
        }
    }
}
