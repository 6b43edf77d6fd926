using static System.FormattableString;

namespace GraphFields;

/// <summary>Fits fields to readings by maximum likelihood.</summary>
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
        List<string> warnings = [];
        var data = Prepare(graph, readings, options, warnings);
        var covariates = data.Options.Covariates;
        var fitter = new ModelFitter(progress, cancellation);
        var (fit, compared) = new ModelChoice(new LikelihoodPlan(data, graph.Index.IdOf, cancellation), fitter).Run();
        var inference = new FitInference(fit);

        var fitted = fit.Fitted;
        var model = fitted.Chart.Model(fitted.Minimum.Point);
        double scale = fit.Uncertainty.Profile.Scale;
        var components = fitted.Chart.Densities(model, scale).Select(density =>
            new SpectralComponent(density)
            {
                Operator = fitted.Form.Operator,
                Weighting = fitted.Summary.Weighting,
                EqualVariance = fitted.Form.EqualVariance
            });
        var trend = new Trend(
            options.Intercept ? inference.Coefficients[Trend.InterceptName].Value : 0,
            covariates.Names.ToDictionary(name => name, name => inference.Coefficients[name].Value),
            covariates);
        var field = GraphField.Create(graph, components, trend, scale * model.Noise, options.Engine, cancellation);
        return new(
            field, options, fit, inference, compared, [.. fitter.Notes],
            [.. warnings, .. DataWarnings(data, fitted), .. fitter.Warnings, .. inference.Warnings]);
    }

    /// <summary>Checks the options, and matches the readings and the covariates to the graph.</summary>
    internal static FitData Prepare<TVertex>(
        FieldGraph<TVertex> graph, Readings readings, FitOptions given, List<string> warnings)
        where TVertex : notnull
    {
        readings = readings.On(graph);
        var options = FixedValues.Separate(given, graph.Topology) with { Covariates = given.Covariates.On(graph) };
        GraphField.RequireNoise(options.NoiseVariance ?? 0);
        RequireLikelihood(options);

        // A noise among the fixed parameters comes from an earlier fit, which saw the readings without their copies.
        if (given.NoiseVariance is null)
            readings = CopiedReadings.Drop(readings, warnings);
        return new(graph.Topology, readings, options, graph.Index.IdOf);
    }

    private static void RequireLikelihood(FitOptions options)
    {
        if (!Enum.IsDefined(options.Likelihood))
            throw new ArgumentOutOfRangeException(nameof(options), "The likelihood is not one of those listed.");
        if (!(options.Tolerance is >= 1e-6 and <= 1))
            throw new GraphFieldsException(
                Invariant($"The tolerance must lie between 1e-6 and 1, and it is {options.Tolerance}."));
        if (options is { IsApproximate: true, EqualVariance: true })
        {
            throw new GraphFieldsException(
                $"The {options.Likelihood.ToString().ToLowerInvariant()} likelihood needs a covariance that is a function of W, "
                + "which equal variance is not. Turn equal variance off, or use the exact likelihood.");
        }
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
