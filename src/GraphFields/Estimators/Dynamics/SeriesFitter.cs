using System.Collections.ObjectModel;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Sets some readings aside, fits the models to the rest, and keeps the one that fills them best. Its errors there calibrate the
/// intervals. It is then fitted again, to everything.
/// </summary>
internal sealed class SeriesFitter<TVertex>(
    FieldGraph<TVertex> graph, Readings readings, Timeline timeline, TemporalOptions options,
    IProgress<FitProgress>? progress, Workers workers)
    where TVertex : notnull
{
    /// <summary>Fewer rows leave nothing to fit a level, a scale and a lag to, once some readings are set aside.</summary>
    private const int LeastRows = 6;

    /// <summary>Below this many rows, a coefficient for each neighbour is not tried unasked.</summary>
    private const int LearnedRows = 100;

    /// <summary>A large table's scales are compared on only enough sensors for this many cells, and at least this many.</summary>
    private const int ComparedCells = 80_000, ComparedSensors = 12;

    private readonly List<string> warnings = [];

    /// <summary>The family that is asked for, for which <see cref="ScaleChoice"/> must have a scale.</summary>
    public required Family Family { get; init; }

    public required ReadingSizes? Sizes { get; init; }

    /// <summary>Whether to calibrate each side of an interval by itself.</summary>
    public required bool IsSkewed { get; init; }

    public List<string> Notes { get; } = [];

    public OrderedDictionary<TimeModel, double> Validation { get; } = [];

    private bool Chooses => options.Model == TimeModel.Automatic;

    /// <summary>The model, or null if the rows are best taken as independent.</summary>
    public SeriesFit<TVertex>? Run()
    {
        int[] sensors = Sensors();
        if (readings.RowCount < LeastRows || sensors.Length == 0)
        {
            string rule = Invariant($"A temporal model needs at least {LeastRows} rows, and a vertex that is read in 3 of them");
            if (!Chooses)
                throw new GraphFieldsException($"{rule}. Use independent rows.");
            if (readings.RowCount > 1)
                Notes.Add($"{rule}, so the rows are taken as independent.");
            return null;
        }

        Series.Require(sensors.Length, readings.RowCount, bytesPerCell: 200);
        if (BestScale(sensors) is not { } attempt)
        {
            Notes.Add(
                "The readings show no levels of their own, no profile and no memory, so the rows are taken as independent.");
            return null;
        }

        var (_, all, visible, _, dynamics, trial, best) = attempt;
        Validation[TimeModel.Stationary] = best.Rmse;
        var model = TimeModel.Stationary;
        if (options.Model == TimeModel.Learned || (Chooses && readings.RowCount >= LearnedRows))
        {
            Report("learning each sensor's coefficients");
            var learned = trial.Score(dynamics.Learn(), best);
            Validation[TimeModel.Learned] = learned.Rmse;
            if (!Chooses || trial.IsClearlyBetter(learned, best))
                (best, model) = (learned, TimeModel.Learned);
        }

        if (Chooses && IsBeatenByIndependentRows(sensors, all, visible, trial, best))
            return null;
        Report("calibrating the intervals");
        var filling = trial.Calibrate(best, IsSkewed);
        if (trial.Cells.Length < 200)
            warnings.Add(
                Invariant($"Only {trial.Cells.Length} readings could be set aside to calibrate the intervals, ")
                + "so they are rough.");
        Notes.AddRange(ScaleChoice.Notes(Family, attempt.Scale, Sizes));
        return Finish(sensors, attempt, model, filling);
    }

    /// <summary>
    /// The stationary model on the scale that suits the readings. Null if the rows have nothing to do with each other.
    /// </summary>
    private Attempt? BestScale(int[] sensors)
    {
        var plain = ReadingScale.Plain with { IsRate = Sizes?.Kind == SizeKind.Exposure };
        var rates = plain.Forward(readings, Sizes);
        var ladder = ScaleChoice.Ladder(Family, plain, rates, sensors);
        int enough = Math.Max(ComparedCells / readings.RowCount, ComparedSensors);
        if (ladder.Length == 1 || sensors.Length < 2 * enough)
            return Descend(ladder, sensors);
        int[] some = Array.ConvertAll(Series.Spread(sensors.Length, enough), sensor => sensors[sensor]);
        return Try(sensors, Descend(ladder, some)?.Scale ?? ladder[0]);
    }

    /// <summary>Goes down a ladder of scales while each predicts better than the last.</summary>
    private Attempt? Descend(ReadingScale[] ladder, int[] sensors)
    {
        var best = Try(sensors, ladder[0]);
        if (best is null || ladder.Length == 1)
            return best;
        var toBeat = best.Trial.Predictions(best.Stationary);
        foreach (var scale in ladder.Skip(1))
        {
            if (Try(sensors, scale) is not { } next)
                break;
            var predictions = next.Trial.Predictions(next.Stationary);
            if (!ScaleChoice.IsBetter(predictions, toBeat))
                break;
            (best, toBeat) = (next, predictions);
        }

        return best;
    }

    /// <summary>Fits the stationary model on one scale. The same readings are set aside on each.</summary>
    private Attempt? Try(int[] sensors, ReadingScale scale)
    {
        Report("finding the profiles");
        var all = Series.From(scale.Forward(readings, Sizes), sensors);
        var cycle = Cycle.Of(timeline, options.Period);
        var visible = SetAside(all, cycle);
        var shape = ProfileChoice.Choose(visible, timeline, cycle, workers);
        var (seasonality, usual, z) = Seasonality.Fit(visible, timeline, shape, workers);
        if (Chooses && shape is null && !IndependentRival.HasRivals(visible, seasonality, z))
            return null;
        Report("fitting the dynamics");
        var dynamics = new DynamicsFitter(graph.Topology, sensors, z, options.Field, workers);
        var trial = new HiddenTrial(scale, all, visible, seasonality, usual, z, workers);
        return new(scale, all, visible, shape, dynamics, trial, trial.Score(dynamics.Stationary));
    }

    private SeriesFit<TVertex> Finish(int[] sensors, Attempt attempt, TimeModel model, Calibration filling)
    {
        var (scale, all, _, shape, dynamics, _, _) = attempt;
        var skewed = IsSkewed ? scale : null;
        Report("fitting to all the readings");
        var (seasonality, usual, z) = Seasonality.Fit(all, timeline, shape, workers);
        var (final, completed) = dynamics.Refit(z, isLearned: model == TimeModel.Learned);
        var forecaster = new Forecaster(final);
        var forecasting = ForecastCalibration.Fit(forecaster, seasonality, usual, z, completed, skewed, workers);

        (GraphField<TVertex> Levels, GraphField<TVertex> Swings)? fields = null;
        (Borrowing, Calibration)? others = null;
        if (sensors.Length < graph.VertexCount)
        {
            Report("fitting the unwatched vertices");
            for (int sensor = 0; sensor < sensors.Length; sensor++)
                Loops.AddScaled(seasonality.Scales[sensor], completed[sensor], usual[sensor]);
            var (levels, swings, borrowing) =
                new BorrowingFit<TVertex>(graph, sensors, seasonality.Levels, usual, workers.Cancellation)
                    .Run(options.Field, Notes);
            (fields, others) = ((levels, swings), (borrowing, borrowing.Calibrate(all, usual, skewed, workers)));
            if (UnreadComponents.Warning(graph.Topology, sensors, graph.Index.IdOf, "the network's mean") is { } unread)
                warnings.Add(unread);
        }

        if (shape is null && Cycle.Of(timeline, options.Period) is { } cycle && all.Rows < 1.5 * cycle.Rows)
            warnings.Add(
                "There are too few rows to learn a profile, which takes about two periods. Only short forecasts are sound.");
        else if (options.Period is not null && shape is null)
            Notes.Add("No profile with that period foretells one turn from the others, so none is used.");
        return new()
        {
            Graph = graph,
            Time = model,
            Model = new(graph.Topology, sensors, seasonality, final, filling, forecasting, others) { Forecaster = forecaster },
            Scale = scale,
            Borrowed = fields,
            IsNonNegative = readings.IsNonNegative,
            Step = timeline.Step,
            Parameters = new ReadOnlyDictionary<string, double>(dynamics.Parameters),
            Validation = new ReadOnlyDictionary<TimeModel, double>(Validation),
            Notes = [.. Notes],
            Warnings = [.. warnings],
        };
    }

    /// <summary>
    /// About 6% of the readings, or more of a small table: half singly, and half in outages of up to a quarter day.
    /// </summary>
    private static Series SetAside(Series all, Cycle? cycle)
    {
        double share = Math.Clamp(1500.0 / (all.Values.Length - all.Values.AsSpan().Count(double.NaN)), 0.03, 0.08);
        int longest = (int)Math.Clamp(Math.Min(all.Rows / 10.0, Math.Max((cycle?.Rows ?? 0) / 4, 24)), 2, 200);
        return HiddenCells.Hide(all, share, share, (2, longest), new(seed: 0x7A11D, stream: 0));
    }

    /// <summary>
    /// The vertices with enough readings for a level and a scale. The others' readings serve only in their own rows.
    /// </summary>
    private int[] Sensors()
    {
        var counts = new int[graph.VertexCount];
        for (int row = 0; row < readings.RowCount; row++)
        {
            var vertices = readings.Vertices(row);
            for (int i = 0; i < vertices.Length; i++)
                counts[vertices[i]] += i == 0 || vertices[i] != vertices[i - 1] ? 1 : 0;
        }

        int[] read = [.. counts.Where(count => count > 0).Order()];
        int least = read.Length == 0 ? 1 : Math.Clamp(read[read.Length / 2] / 20, 3, 24);
        return [.. Enumerable.Range(0, counts.Length).Where(vertex => counts[vertex] >= least)];
    }

    private bool IsBeatenByIndependentRows(int[] sensors, Series all, Series visible, HiddenTrial trial, HiddenTrial.Result best)
    {
        Report("trying independent rows");
        if (IndependentRival.Errors(
            graph, sensors, all, visible, trial.Cells, options.Field, workers.Cancellation) is not { Count: > 0 } errors)
            return false;

        // It fills only some of the rows, so its error is put on the others' scale by their ratio there.
        double Square(int index, double error) => Math.Pow(trial.Untransformed(index, error), 2);
        double ratio = errors.Sum(pair => Square(pair.Index, pair.Error))
            / errors.Sum(pair => Square(pair.Index, best.Errors[pair.Index]));
        Validation.Insert(0, TimeModel.Independent, best.Rmse * Math.Sqrt(ratio));
        return ratio <= 1;
    }

    private void Report(string stage) => progress?.Report(new(stage, 0));

    /// <summary>The readings on one scale, and the stationary model of those that stay visible.</summary>
    private sealed record Attempt(
        ReadingScale Scale, Series All, Series Visible, ProfileShape? Shape, DynamicsFitter Dynamics, HiddenTrial Trial,
        HiddenTrial.Result Stationary);
}
