using System.ComponentModel;

namespace GraphFields;

/// <summary>Superseded by <see cref="Model{TVertex}.Evaluate"/> and the datasets' own <c>Evaluate</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class HoldOut
{
    /// <summary>Scores the field by <see cref="HoldOutKind.LeaveOneOut"/>, with its parameters and mean as they are.</summary>
    public static Evaluation LeaveOneOut<TVertex>(
        this GraphField<TVertex> field, Readings readings, CancellationToken cancellation = default)
        where TVertex : notnull =>
        Model.From(field).Evaluate(Dataset.From(field.Graph, readings), new(HoldOutKind.LeaveOneOut), cancellation);

    /// <summary>Scores <see cref="FieldFitting"/> by <see cref="HoldOutKind.Sensors"/>, fitting afresh for each fold.</summary>
    public static Evaluation LeaveSensorsOut<TVertex>(
        this FieldGraph<TVertex> graph,
        Readings readings,
        FitOptions? options = null,
        int folds = 5,
        int seed = 0,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default)
        where TVertex : notnull =>
        Dataset.From(graph, readings).Evaluate(Sensors(folds, seed), new() { Field = options ?? new() }, progress, cancellation);

    /// <summary>Scores the field by <see cref="HoldOutKind.Sensors"/>, as it is.</summary>
    public static Evaluation LeaveSensorsOut<TVertex>(
        this GraphField<TVertex> field, Readings readings, int folds = 5, int seed = 0, CancellationToken cancellation = default)
        where TVertex : notnull =>
        Model.From(field).Evaluate(Dataset.From(field.Graph, readings), Sensors(folds, seed), cancellation);

    private static EvaluationPlan Sensors(int folds, int seed) => new(HoldOutKind.Sensors) { Folds = folds, Seed = seed };
}
