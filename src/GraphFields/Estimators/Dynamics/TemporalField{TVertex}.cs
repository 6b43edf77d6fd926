using System.Collections.ObjectModel;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>A field on a graph through time. It fills gaps from the past and the future, and forecasts from the past.</summary>
public sealed class TemporalField<TVertex>
    where TVertex : notnull
{
    internal TemporalField(FieldGraph<TVertex> graph, TimeModel model) => (Graph, Model) = (graph, model);

    /// <summary>The graph.</summary>
    public FieldGraph<TVertex> Graph { get; }

    /// <summary>How its rows are related. It is never <see cref="TimeModel.Automatic"/>.</summary>
    public TimeModel Model { get; }

    /// <summary>The field of each row, if the rows are independent; else null.</summary>
    public GraphField<TVertex>? Independent { get; internal init; }

    /// <summary>The fit that gave <see cref="Independent"/>, if one did.</summary>
    public FieldFit<TVertex>? IndependentFit { get; internal init; }

    /// <summary>The number of earlier rows that a row depends on.</summary>
    public int Order => Series?.Dynamics.Order ?? 0;

    /// <summary>The rows in one turn of the profile; null if there is no profile.</summary>
    public double? Period => Series?.Seasonality.Profile?.Shape.Cycle.Rows;

    /// <summary>
    /// The stationary dynamics, which a learned model is shrunk toward. <c>lag1</c>, <c>lag1.w</c> and <c>lag1.w2</c> are the
    /// first lag's coefficients of I, W and W². The innovations have the density <c>scale</c>/(1 − <c>theta</c>·x)². A learned
    /// model adds how many <c>neighbours</c> each sensor has, their <c>neighbourLags</c> and the <c>ridge</c>.
    /// </summary>
    public IReadOnlyDictionary<string, double> Parameters { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Each compared model's RMSE on readings that were set aside while it was fitted.</summary>
    public IReadOnlyDictionary<TimeModel, double> Validation { get; internal init; } =
        ReadOnlyDictionary<TimeModel, double>.Empty;

    /// <summary>What the fit did.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>What a user should know about the fit.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal SeriesModel? Series { get; init; }

    /// <summary>The fields that <see cref="SeriesModel.Others"/> was made from.</summary>
    internal (GraphField<TVertex> Levels, GraphField<TVertex> Swings)? Borrowed { get; init; }

    /// <summary>Whether no reading that it was fitted to is negative.</summary>
    internal bool IsNonNegative { get; init; }

    /// <summary>The time between the rows that it was fitted to; null if they were only numbered.</summary>
    internal TimeSpan? Step { get; init; }

    /// <summary>Estimates every vertex in every row, from all the readings.</summary>
    /// <exception cref="GraphFieldsException">The timeline's step is not the one that the field was fitted to.</exception>
    public SeriesEstimate<TVertex> Fill(Readings readings, Timeline timeline, CancellationToken cancellation = default)
    {
        Require(readings, timeline);
        GraphFields.Series.Require(Graph.VertexCount, readings.RowCount, bytesPerCell: 100);
        var table = new EstimateTable(
            readings.RowCount, Independent?.NoiseVariance ?? 0, IsNonNegative && readings.IsNonNegative);
        Series?.Fill(readings, timeline, table, new(Environment.ProcessorCount, cancellation));
        for (int row = 0; Independent is not null && row < readings.RowCount; row++)
            table.Rows[row] = Moments(Independent.Given(readings.Row(row), cancellation: cancellation), table, cancellation);
        return new(Graph, table);
    }

    /// <summary>Estimates every vertex in the rows that follow the readings.</summary>
    /// <exception cref="GraphFieldsException">The timeline's step is not the one that the field was fitted to.</exception>
    public SeriesEstimate<TVertex> Forecast(
        Readings readings, Timeline timeline, int steps, CancellationToken cancellation = default)
    {
        Require(readings, timeline);
        RequireSteps(steps);
        bool isNonNegative = IsNonNegative && readings.IsNonNegative;
        if (Series is not { } model)
            return Forecast(null, timeline, _ => [], steps, isNonNegative, cancellation);
        var workers = new Workers(Environment.ProcessorCount, cancellation);
        var series = GraphFields.Series.From(readings, model.Sensors);
        var usual = model.Seasonality.Usual(series, timeline, series.Rows + steps, workers);
        var tracker = SeriesTracker.Start(model, workers);
        for (int row = Math.Max(series.Rows - SeriesTracker.Memory, 0); row < series.Rows; row++)
            tracker = tracker.After(series.Row(row), usual.Row(row), workers);
        return Forecast(tracker, timeline.Skip(series.Rows), step =>
            usual.Row(series.Rows + step), steps, isNonNegative, cancellation);
    }

    /// <summary>A feed that has no readings yet, and whose first row will be the timeline's.</summary>
    /// <exception cref="GraphFieldsException">The timeline's step is not the one that the field was fitted to.</exception>
    public LiveFeed<TVertex> Follow(Timeline timeline)
    {
        Require(timeline);
        return new(this, timeline);
    }

    /// <summary>The model in one line.</summary>
    public override string ToString()
    {
        if (Series is not { } model)
            return "independent rows" + (IndependentFit is null ? "" : $"; {IndependentFit.Model}");
        string profile = model.Seasonality.Profile?.Shape is not { } shape ? "no profile"
            : Invariant($"a profile of {shape.Cycle.Rows:G6} rows")
                + shape.Groups switch { 1 => "", 2 => " for weekdays and for weekends", _ => " for each day of the week" };
        return Invariant($"{Model.ToString().ToLowerInvariant()} dynamics of {model.Sensors.Length} sensors, order {Order}")
            + (Parameters.TryGetValue("neighbours", out double count) ? Invariant($", {count} neighbours each") : "")
            + $"; {profile}";
    }

    internal SeriesEstimate<TVertex> Forecast(
        SeriesTracker? tracker, Timeline timeline, Func<int, double[]> usual, int steps, bool isNonNegative,
            CancellationToken cancellation)
    {
        RequireSteps(steps);
        var table = new EstimateTable(steps, Independent?.NoiseVariance ?? 0, isNonNegative);
        var workers = new Workers(Environment.ProcessorCount, cancellation);
        if (Series is { } model)
            (tracker ?? SeriesTracker.Start(model, workers)).Forecast(timeline, usual, table, workers);
        else
            Array.Fill(table.Rows, Moments(Independent!, table, cancellation));
        return new(Graph, table);
    }

    internal void Require(Readings readings, Timeline timeline)
    {
        ArgumentNullException.ThrowIfNull(readings);
        readings = readings.On(Graph);
        Require(timeline);
    }

    private static (double[], double[]) Moments(GraphField<TVertex> field, EstimateTable table, CancellationToken cancellation)
    {
        var predictions = field.Predictions(cancellation);
        if (table.Warnings.Count < 3)
            table.Warnings.AddRange(field.Warnings.Except(table.Warnings).ToArray());
        return ([.. predictions.Select(prediction => prediction.Mean)],
            [.. predictions.Select(prediction => prediction.FieldVariance)]);
    }

    private void RequireSteps(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        GraphFields.Series.Require(Graph.VertexCount, steps, bytesPerCell: 64);
    }

    private void Require(Timeline timeline)
    {
        ArgumentNullException.ThrowIfNull(timeline);
        static string Describe(TimeSpan? step) =>
            step is { } span ? Invariant($"{span.TotalMinutes:G6} minutes apart") : "only numbered";
        if (Series is not null && timeline.Step != Step)
        {
            throw new GraphFieldsException(
                $"The model was fitted to rows that are {Describe(Step)}, and these are {Describe(timeline.Step)}. "
                + "Give readings at the model's step, or fit a model to these.");
        }
    }
}
