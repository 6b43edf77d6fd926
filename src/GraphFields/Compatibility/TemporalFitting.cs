using System.ComponentModel;

namespace GraphFields;

/// <summary>
/// Superseded by <see cref="Dataset{TVertex}.Fit"/> and <see cref="Model.From{TVertex}(GraphField{TVertex})"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TemporalFitting
{
    /// <summary>Fits a Gaussian field through time to rows with any gaps, choosing whatever the options leave open.</summary>
    /// <exception cref="GraphFieldsException">The readings cannot be fitted, or the options describe no valid model.</exception>
    public static TemporalField<TVertex> FitInTime<TVertex>(
        this FieldGraph<TVertex> graph,
        Readings readings,
        Timeline timeline,
        TemporalOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default)
        where TVertex : notnull =>
        new(Dataset.From(graph, readings).WithTimeline(timeline).Fit(Converted(options), progress, cancellation));

    /// <summary>The field whose rows are independent draws of this one.</summary>
    public static TemporalField<TVertex> InTime<TVertex>(this GraphField<TVertex> field)
        where TVertex : notnull => new(Model.From(field));

    internal static ModelOptions Converted(TemporalOptions? options) =>
        Released(options?.Field) with { Time = options?.Model ?? TimeModel.Automatic, Period = options?.Period };

    /// <summary>The released verbs fit a Gaussian field to every reading, and plug its parameters in.</summary>
    internal static ModelOptions Released(FitOptions? field) =>
        new()
        {
            Field = field ?? new(),
            Uncertainty = ParameterUncertainty.PlugIn,
            Outliers = OutlierHandling.Keep,
            NamesOutliers = false,
        };
}
