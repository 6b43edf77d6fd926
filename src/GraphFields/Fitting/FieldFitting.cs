using GraphFields.Numerics;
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

        var data = new FitData(graph.Topology, readings, options, graph.Index.IdOf);
        var fitter = new ModelFitter(progress, cancellation);
        var (fitted, compared) = Choose(data, fitter);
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
        return new(field, fitted, inference, compared, [.. DataWarnings(data, fitted), .. inference.Warnings]);
    }

    private static (FittedModel Fitted, ModelSummary[] Compared) Choose(FitData data, ModelFitter fitter)
    {
        var structures = ModelSearch.Structures(data.Graph, data.Options);
        var densities = DensityCandidates.For(data.Options, data.Graph, structures.Length > 1);
        var first = new ModelChart(data, structures[0] with { Density = densities[0] });
        if (!data.Varies && (first.ProfilesScale || first.Coordinates.Length > 0))
        {
            throw new GraphFieldsException(
                (data.Count == 1
                    ? "There is only one reading"
                    : Invariant($"The {data.Count} readings do not vary around their mean"))
                + ", so no covariance can be fitted. Add readings, use a saved model, or fix every parameter and the noise.");
        }

        // What is wrong whatever the parameters must show now, not after a search on a part of the graph.
        if (densities.All(density => !density.IsRational || density.IsScout) && data.Options.Engine != FieldEngine.Sparse
            || data.Options.Engine == FieldEngine.Dense)
            DenseLimit.Require(data.Graph.VertexCount, matrices: 5);
        bool isSettled = structures.Length == 1 && densities.Length == 1;
        var sample = isSettled && first.Coordinates.Length == 0 ? data : SearchSample.Of(data);
        if (isSettled && sample == data)
        {
            var only = Polish(data, first.Form, null, fitter);
            return (only, [only.Summary]);
        }

        FittedModel[] ranked;
        try
        {
            ranked = new ModelSearch(sample, densities, structures, fitter).Run();
        }
        catch (InvalidModelException) when (sample != data)
        {
            // A fixed θ can be valid on the graph, but not on a part with another largest degree.
            ranked = new ModelSearch(sample = data, densities, structures, fitter).Run();
        }

        for (int place = 0; ; place++)
        {
            try
            {
                // A held power is freed again where that is cheap, so that it gets a standard error.
                var form = ranked[place].Form;
                if (form is { Power: WeightPower.Held, Density.IsRational: true })
                    form = form with { Power = WeightPower.Fitted };
                var best = Polish(data, form, ranked[place], fitter);
                if (isSettled)
                    return (best, [best.Summary]);
                var winner = sample == data ? best : ranked[place];
                return (best, [winner.Summary, .. ranked[(place + 1)..].Select(model => model.Summary)]);
            }
            catch (InvalidModelException) when (place + 1 < ranked.Length)
            {
                // It served on a part of the data, but not on the whole. The runner-up takes its place.
            }
        }
    }

    /// <summary>The final fit. Where the sparse engine runs out of digits on a small graph, the dense one carries on.</summary>
    private static FittedModel Polish(FitData data, ModelForm form, FittedModel? near, ModelFitter fitter)
    {
        fitter.Stage = "fitting";
        var chart = new ModelChart(data, form);
        bool mayBeDense = data.Options.Engine == FieldEngine.Automatic && chart.Engine == FieldEngine.Sparse
            && data.Graph.VertexCount <= CovarianceEngine.QuickDenseSize && form.Power != WeightPower.Fitted;
        FittedModel? sparse = null;
        try
        {
            sparse = fitter.Polish(data, chart, near);
            if (sparse.Minimum.End == SearchEnd.Converged || !mayBeDense)
                return sparse;
        }
        catch (InvalidModelException) when (mayBeDense)
        {
            // If the model itself is at fault, the dense engine says so too.
        }

        try
        {
            return fitter.Polish(data, new ModelChart(data, form) { Engine = FieldEngine.Dense }, sparse ?? near);
        }
        catch (InvalidModelException) when (sparse is not null)
        {
            return sparse;
        }
    }

    private static IEnumerable<string> DataWarnings(FitData data, FittedModel fitted)
    {
        if (data.Graph.Columns.Warning(fitted.Summary.Weighting) is { } weights)
            yield return weights;
        if (data.Repeats > 0 && data.Options.NoiseVariance == 0)
            yield return AveragedRow.AveragedWarning(data.Repeats);
        if (fitted.Chart.ParameterCount > data.Design.Count && data.Count < 5 * fitted.Chart.ParameterCount)
            yield return
                Invariant($"There are only {data.Count} readings for {fitted.Chart.ParameterCount} parameters, ")
                + "so the fit is unreliable and its intervals are too narrow.";
    }
}
