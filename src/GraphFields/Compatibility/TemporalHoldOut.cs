using System.ComponentModel;

namespace GraphFields;

/// <summary>Which readings of a series are hidden to score a model. Superseded by <see cref="HoldOutKind"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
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

/// <summary>How a series is evaluated. Superseded by <see cref="EvaluationPlan"/>.</summary>
/// <param name="HoldOut">Which readings are hidden.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record SeriesTrial(SeriesHoldOut HoldOut)
{
    /// <summary>For <see cref="SeriesHoldOut.Future"/>: steps 1 to this are pooled.</summary>
    public int Steps { get; init; } = 1;

    /// <summary>For <see cref="SeriesHoldOut.Sensors"/>: how many folds.</summary>
    public int Folds { get; init; } = 5;

    /// <summary>Fixes what is hidden.</summary>
    public int Seed { get; init; }
}

/// <summary>Superseded by <see cref="Model{TVertex}.Evaluate"/> and the datasets' own <c>Evaluate</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TemporalHoldOut
{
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
        var masks = Masks(Dataset.From(graph, readings).WithTimeline(timeline), trial, options?.Period, cancellation);
        return Evaluator.Run(
            masks, Evaluator.Refitting<TVertex>(TemporalFitting.Converted(options), progress, cancellation), cancellation);
    }

    /// <summary>The same with the field as it is. If it was fitted to these readings, the scores flatter it.</summary>
    /// <exception cref="GraphFieldsException">There are too few readings to hide some.</exception>
    public static Evaluation Evaluate<TVertex>(
        this TemporalField<TVertex> field, Readings readings, Timeline timeline, SeriesTrial trial,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        var data = field.Data(readings, timeline);
        var masks = Masks(data, trial, timeline.Step is null ? (int?)field.Period : null, cancellation);
        return Evaluator.Run(masks, _ => field.Inner, cancellation);
    }

    /// <summary>The masks of a series, even where its rows are only numbered or its model is of independent rows.</summary>
    private static MaskDesign<TVertex> Masks<TVertex>(
        Dataset<TVertex> data, SeriesTrial trial, int? period, CancellationToken cancellation)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(trial);
        var kind = trial.HoldOut switch
        {
            SeriesHoldOut.Points => HoldOutKind.Points,
            SeriesHoldOut.Blocks => HoldOutKind.Blocks,
            SeriesHoldOut.Sensors => HoldOutKind.Sensors,
            SeriesHoldOut.Future => HoldOutKind.Future,
            _ => throw new ArgumentOutOfRangeException(nameof(trial), "The hold-out is not one of those listed."),
        };
        var plan = new EvaluationPlan(kind) { Folds = trial.Folds, Seed = trial.Seed, Steps = trial.Steps };
        return MaskDesign.For(data, plan, new() { Time = TimeModel.Stationary, Period = period }, cancellation);
    }
}
