using System.Collections.ObjectModel;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Fits fields to tables of times by vertices.</summary>
public static class TemporalFitting
{
    /// <summary>Fits a field through time to rows with any gaps, choosing whatever the options leave open.</summary>
    /// <exception cref="GraphFieldsException">The readings cannot be fitted, or the options describe no valid model.</exception>
    public static TemporalField<TVertex> FitInTime<TVertex>(
        this FieldGraph<TVertex> graph,
        Readings readings,
        Timeline timeline,
        TemporalOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(timeline);
        readings = readings.On(graph);
        Require(options ??= new());
        var fitter = new SeriesFitter<TVertex>(
            graph, readings, timeline, options, progress, new(Environment.ProcessorCount, cancellation));
        if (fitter.Run() is { } field)
            return field;

        var fit = graph.Fit(readings, options.Field, progress, cancellation);
        return new(graph, TimeModel.Independent)
        {
            Independent = fit.Field,
            IndependentFit = fit,
            IsNonNegative = readings.IsNonNegative,
            Validation = new ReadOnlyDictionary<TimeModel, double>(fitter.Validation),
            Notes = [.. fitter.Notes, .. fit.Notes],
            Warnings = fit.Warnings,
        };
    }

    /// <summary>The field whose rows are independent draws of this one.</summary>
    public static TemporalField<TVertex> InTime<TVertex>(this GraphField<TVertex> field)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        return new(field.Graph, TimeModel.Independent) { Independent = field };
    }

    private static void Require(TemporalOptions options)
    {
        if (!Enum.IsDefined(options.Model))
            throw new ArgumentOutOfRangeException(nameof(options), "The model is not one of those listed.");
        if (options.Period < 2)
            throw new GraphFieldsException(Invariant($"A period must have at least 2 rows, and it has {options.Period}."));
        if (options.Model is TimeModel.Stationary or TimeModel.Learned && options.Field.Covariates.Names.Count > 0)
        {
            throw new GraphFieldsException(
                "A temporal model gives each sensor a level of its own, and takes no covariates. "
                + "Leave them out, or use independent rows.");
        }
    }
}
