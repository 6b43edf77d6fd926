using static System.FormattableString;

namespace GraphFields;

/// <summary>A fit, and what is needed to go on from it.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Finished">The winner, as the search left it.</param>
/// <param name="Rivals">The other models, best first within each stage.</param>
/// <param name="DataWarnings">The fit's warnings that still hold where the best parameters are not plugged in.</param>
internal sealed record SearchedField<TVertex>(
    FieldFit<TVertex> Fit, FinishedFit Finished, FittedModel[] Rivals, string[] DataWarnings)
    where TVertex : notnull;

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
        return Search(graph, readings, options ?? new(), new(progress, cancellation), cancellation).Fit;
    }

    /// <summary>The fit, with what the search found on the way.</summary>
    internal static SearchedField<TVertex> Search<TVertex>(
        FieldGraph<TVertex> graph, Readings readings, FitOptions options, ModelFitter fitter, CancellationToken cancellation)
        where TVertex : notnull
    {
        List<string> warnings = [];
        var data = Prepare(graph, readings, options, warnings);
        var covariates = data.Options.Covariates;
        var (fit, rivals) = new ModelChoice(new LikelihoodPlan(data, graph.Index.IdOf, cancellation), fitter).Run();
        var inference = new FitInference(fit);

        var fitted = fit.Fitted;
        double scale = fit.Uncertainty.Profile.Scale;
        var trend = new Trend(
            options.Intercept ? inference.Coefficients[Trend.InterceptName].Value : 0,
            covariates.Names.ToDictionary(name => name, name => inference.Coefficients[name].Value),
            covariates);
        var (chart, point) = (fitted.Chart, fitted.Minimum.Point);
        GraphField<TVertex> FieldOn(FieldEngine engine) => GraphField.Create(
            graph, chart.Components(point, scale), trend, scale * chart.Model(point).Noise, engine, cancellation);
        var field = FieldOn(options.Engine);
        if (chart.Engine == FieldEngine.Sparse && field.Engine == FieldEngine.Dense && !CanRead(field.Prior, data, cancellation))
            field = FieldOn(FieldEngine.Sparse);
        warnings.AddRange([.. DataWarnings(data, fitted), .. fitter.Warnings]);
        var result = new FieldFit<TVertex>(
            field, options, fit, inference, [fitted.Summary, .. rivals.Select(rival => rival.Summary)], [.. fitter.Notes],
            [.. warnings, .. inference.Warnings]);
        return new(result, fit, rivals, [.. warnings.Except(FewReadings(data, fitted))]);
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

    /// <summary>A nearly singular field goes to the dense engine, which may fail where the sparse one did not.</summary>
    private static bool CanRead(FieldPrior prior, FitData data, CancellationToken cancellation)
    {
        try
        {
            prior.Observe(Sites.Of(data.Groups[0].Mask, prior.Noise), cancellation);
            return true;
        }
        catch (InvalidModelException)
        {
            return false;
        }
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
        foreach (string warning in FewReadings(data, fitted))
            yield return warning;
    }

    private static IEnumerable<string> FewReadings(FitData data, FittedModel fitted)
    {
        if (fitted.Chart.ParameterCount > data.Design.Count && data.Count < 5 * fitted.Chart.ParameterCount)
        {
            yield return
                Invariant($"There are too few readings ({data.Count}) for the parameters ({fitted.Chart.ParameterCount}), ")
                + "so the fit is unreliable and its intervals are too narrow.";
        }
    }
}
