using System.Collections.ObjectModel;

namespace GraphFields;

/// <summary>Runs the estimator that the plan picks, and makes a model of what it finds.</summary>
internal sealed class ModelFitting<TVertex>(
    Dataset<TVertex> data, ModelOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation)
    where TVertex : notnull
{
    private readonly FitPlan plan = FitPlan.Choose(data, options);

    /// <summary>
    /// Where no reading is negative, no estimate or bound is. But a field that the caller describes for plain rows stays exactly
    /// Gaussian, so that it can be checked against a textbook or another program.
    /// </summary>
    private bool IsNonNegative =>
        (data.Timeline is not null || options.AsksForTime || options.LeavesFieldOpen(data)) && data.Readings.IsNonNegative;

    public Model<TVertex> Run() => plan.Estimator switch
    {
        Estimator.Dynamics => ByDynamics(),
        Estimator.Holes => ByHoles(),
        _ => ByLikelihood([], []),
    };

    private Model<TVertex> ByDynamics()
    {
        if (ScaleChoice.Unsupported(options.WantedFamily, data.Sizes) is { } unsupported)
        {
            string rule = $"A temporal model cannot take {unsupported}";
            return options.AsksForTime
                ? throw new GraphFieldsException($"{rule}. Use --time independent.")
                : ByLikelihood([$"{rule}, so the rows are taken as independent, as with --time independent."], []);
        }

        var fitter = new SeriesFitter<TVertex>(
            data.Graph, data.Readings, data.Times, new() { Model = options.Time, Period = options.Period, Field = options.FieldFor(data) },
            progress, new(Environment.ProcessorCount, cancellation))
        {
            Family = options.WantedFamily,
            Sizes = data.Sizes,
            IsSkewed = options.Uncertainty == ParameterUncertainty.Full,
        };
        return fitter.Run() is { } fit ? new TemporalModel<TVertex>(fit) : ByLikelihood(fitter.Notes, fitter.Validation);
    }

    private IndependentModel<TVertex> ByHoles()
    {
        var fit = data.Graph.FitRaster(data.Readings, progress: progress, cancellation: cancellation);
        return new(fit.Field, IsNonNegative) { HoleFit = fit };
    }

    /// <param name="notes">What was done before.</param>
    /// <param name="validation">The scores of any temporal models that lost.</param>
    private IndependentModel<TVertex> ByLikelihood(List<string> notes, OrderedDictionary<TimeModel, double> validation)
    {
        var fit = data.Graph.Fit(data.Readings, options.FieldFor(data), progress, cancellation);
        return new(fit.Field, IsNonNegative)
        {
            LikelihoodFit = fit,
            WasSeries = data.Timeline is not null,
            Validation = new ReadOnlyDictionary<TimeModel, double>(validation),
            Notes = [.. notes, .. fit.Notes],
            Warnings = plan.Warning is null ? fit.Warnings : [plan.Warning, .. fit.Warnings],
        };
    }
}
