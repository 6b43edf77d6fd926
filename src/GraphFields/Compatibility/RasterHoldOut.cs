using System.ComponentModel;

namespace GraphFields;

/// <summary>Superseded by the <c>Evaluate</c> of <see cref="Dataset{TVertex}.AsRaster"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RasterHoldOut
{
    /// <summary>Scores by <see cref="HoldOutKind.Blocks"/> the field that a function fits to the visible readings.</summary>
    public static Evaluation LeaveHolesOut<TVertex>(
        this FieldGraph<TVertex> lattice, Readings readings, Func<Readings, GraphField<TVertex>> fit, int seed = 0,
        CancellationToken cancellation = default)
        where TVertex : notnull => Run(lattice, readings, fit, new(HoldOutKind.Blocks) { Seed = seed }, cancellation);

    /// <summary>Scores by <see cref="HoldOutKind.Sensors"/> the field that a function fits for each fold.</summary>
    public static Evaluation LeaveCellsOut<TVertex>(
        this FieldGraph<TVertex> lattice, Readings readings, Func<Readings, GraphField<TVertex>> fit, int folds = 5, int seed = 0,
        CancellationToken cancellation = default)
        where TVertex : notnull =>
            Run(lattice, readings, fit, new(HoldOutKind.Sensors) { Folds = folds, Seed = seed }, cancellation);

    private static Evaluation Run<TVertex>(
        FieldGraph<TVertex> lattice, Readings readings, Func<Readings, GraphField<TVertex>> fit, EvaluationPlan plan,
        CancellationToken cancellation)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(fit);
        var masks = MaskDesign.For(Dataset.From(lattice, readings).AsRaster(), plan, new(), cancellation);
        return Evaluator.Run(masks, fold => Model.From(fit(fold.Visible.Readings)), cancellation);
    }
}
