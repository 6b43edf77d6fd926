using static System.FormattableString;

namespace GraphFields;

/// <summary>Fits fields to readings by exact maximum likelihood.</summary>
public static class FieldFitting
{
    /// <summary>
    /// Fits a field to readings at some vertices, such as a dictionary of them, choosing whatever the options leave open.
    /// </summary>
    /// <exception cref="GraphFieldsException">The readings cannot be fitted, or the options describe no valid model.</exception>
    public static FieldFit<TVertex> Fit<TVertex>(
        this FieldGraph<TVertex> graph,
        IEnumerable<KeyValuePair<TVertex, double>> readings,
        FitOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default)
        where TVertex : notnull => graph.Fit(Readings.From(graph, readings), options, progress, cancellation);

    /// <summary>Fits a field to rows of readings, each an independent draw, choosing whatever the options leave open.</summary>
    /// <exception cref="GraphFieldsException">The readings cannot be fitted, or the options describe no valid model.</exception>
    public static FieldFit<TVertex> Fit<TVertex>(
        this FieldGraph<TVertex> graph,
        Readings readings,
        FitOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(readings);
        options ??= new();
        readings.RequireGraph(graph.VertexCount);
        options.Covariates.RequireGraph(graph.VertexCount);
        GraphField.RequireNoise(options.NoiseVariance ?? 0);

        List<string> warnings = [];
        if (options.NoiseVariance is null)
            readings = CopiedReadings.Drop(readings, warnings);
        var data = new FitData(graph.Topology, readings, options, graph.Index.IdOf);
        var fitter = new ModelFitter(progress, cancellation);
        var (fitted, compared) = ModelChoice.Choose(data, fitter);
        var inference = new FitInference(data, fitted, fitter);

        var model = fitted.Chart.Model(fitted.Minimum.Point);
        double scale = inference.Profile.Scale;
        var components = fitted.Chart.Densities(model, scale).Select(density =>
            new SpectralComponent(density)
            {
                Operator = fitted.Form.Operator,
                Weighting = fitted.Summary.Weighting,
                EqualVariance = fitted.Form.EqualVariance
            });
        var trend = new Trend(
            options.Intercept ? inference.Coefficients[Trend.InterceptName].Value : 0,
            options.Covariates.Names.ToDictionary(name => name, name => inference.Coefficients[name].Value),
            options.Covariates);
        var field = GraphField.Create(graph, components, trend, scale * model.Noise, options.Engine, cancellation);
        return new(field, fitted, inference, compared, [.. warnings, .. DataWarnings(data, fitted), .. inference.Warnings]);
    }

    private static IEnumerable<string> DataWarnings(FitData data, FittedModel fitted)
    {
        if (data.Graph.Columns.Warning(fitted.Summary.Weighting) is { } weights)
            yield return weights;
        if (data.Repeats > 0 && data.Options.NoiseVariance == 0)
            yield return AveragedRow.AveragedWarning(data.Repeats);
        if (fitted.Chart.ParameterCount > data.Design.Count && data.Count < 5 * fitted.Chart.ParameterCount)
        {
            yield return
                Invariant($"There are too few readings ({data.Count}) for the parameters ({fitted.Chart.ParameterCount}), ")
                + "so the fit is unreliable and its intervals are too narrow.";
        }
    }
}
