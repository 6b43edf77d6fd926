using System.Collections.ObjectModel;

namespace GraphFields;

/// <summary>Runs the estimator that the plan picks, and makes a model of what it finds.</summary>
internal sealed class ModelFitting<TVertex>(
    Dataset<TVertex> data, ModelOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation)
    where TVertex : notnull
{
    private readonly FitPlan plan = FitPlan.Choose(data, options);

    public Model<TVertex> Run() => plan.Estimator == Estimator.Dynamics ? ByDynamics() : ByRows([], []);

    private Model<TVertex> ByDynamics()
    {
        if (ScaleChoice.Unsupported(options.WantedFamily, data.Sizes) is { } unsupported)
        {
            string rule = $"A temporal model cannot take {unsupported}";
            return options.AsksForTime
                ? throw new GraphFieldsException($"{rule}. Use --time independent.")
                : ByRows([$"{rule}, so the rows are taken as independent, as with --time independent."], []);
        }

        var fitter = new SeriesFitter<TVertex>(
            data.Graph, data.Readings, data.Times,
            new() { Model = options.Time, Period = options.Period, Field = options.FieldFor(data) },
            progress, new(Environment.ProcessorCount, cancellation))
        {
            Family = options.WantedFamily,
            Sizes = data.Sizes,
            IsSkewed = options.Uncertainty == ParameterUncertainty.Full,
        };
        return fitter.Run() is { } fit ? new TemporalModel<TVertex>(fit) : ByRows(fitter.Notes, fitter.Validation);
    }

    /// <param name="notes">What was done before.</param>
    /// <param name="validation">The scores of any temporal models that lost.</param>
    private IndependentModel<TVertex> ByRows(List<string> notes, OrderedDictionary<TimeModel, double> validation)
    {
        var fitting = new RowFitting<TVertex>(
            new(data, options, progress, cancellation), byHoles: plan.Estimator == Estimator.Holes);
        var model = fitting.Run();
        return new(model.Rows, model.IsNonNegative)
        {
            LikelihoodFit = model.LikelihoodFit,
            HoleFit = model.HoleFit,
            Fitted = model.Fitted,
            WasSeries = data.Timeline is not null,
            Validation = new ReadOnlyDictionary<TimeModel, double>(validation),
            Notes = [.. notes, .. fitting.Notes, .. model.Notes],
            Warnings = plan.Warning is null ? model.Warnings : [plan.Warning, .. model.Warnings],
        };
    }
}
