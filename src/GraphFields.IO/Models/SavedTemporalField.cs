namespace GraphFields.IO;

/// <summary>A checked document of a stationary or learned model, which becomes the field when it is given its graph.</summary>
internal sealed class SavedTemporalField(string path, TemporalDocument document) : ISavedModel
{
    public IReadOnlyList<string> CovariateNames => [];

    public IReadOnlyList<string> WeightColumns => document.Unwatched is var (levels, swings, _, _)
        ? [.. new SavedField(path, levels).WeightColumns.Union(new SavedField(path, swings).WeightColumns)]
        : [];

    public IReadOnlyDictionary<string, double> Parameters => document.Parameters.AsReadOnly();

    public GraphField<TVertex> ToField<TVertex>(
        FieldGraph<TVertex> graph, Covariates covariates, FieldEngine engine, CancellationToken cancellation)
        where TVertex : notnull => throw new GraphFieldsException(
            $"{path}: this is a {document.Time} model of readings through time, and has no field of a single row. "
            + "Use it to fill or forecast a series (ToModel), or fit a model of independent rows.");

    public Model<TVertex> ToModel<TVertex>(
        FieldGraph<TVertex> graph, Covariates covariates, FieldEngine engine, CancellationToken cancellation)
        where TVertex : notnull
    {
        GraphMatch.RequireStructure(path, document.Graph, graph, GraphFingerprint.Of(graph, []));
        GraphField<TVertex> Load(ModelDocument field) =>
            new SavedField(path, field).ToField(graph, covariates, engine, cancellation);
        (GraphField<TVertex> Levels, GraphField<TVertex> Swings)? borrowed =
            document.Unwatched is var (levels, swings, _, _) ? (Load(levels), Load(swings)) : null;
        try
        {
            var order = new SensorOrder(GraphMatch.Positions(graph, document.Sensors));
            var seasonality = Seasonality(order);
            (Borrowing, Calibration)? others = borrowed is var (levelField, swingField)
                ? (new(levelField.Prior, swingField.Prior, order.Vertices, order.Table(document.Unwatched!.Anchors),
                    seasonality.Levels, cancellation),
                    new(document.Unwatched!.Calibration))
                : null;
            return new TemporalModel<TVertex>(new()
            {
                Graph = graph,
                Time = TemporalDocument.Models[document.Time],
                Model = new(
                    graph.Topology, order.Vertices, seasonality,
                    new(order.Matrix(document.Coefficients), order.Matrix(document.Root)),
                    new(document.FillCalibration), new(document.ForecastCalibration), others),
                Borrowed = borrowed,
                IsNonNegative = document.NonNegative,
                Step = document.StepTicks is long ticks ? new TimeSpan(ticks) : null,
                Parameters = Parameters,
                Validation = document.Validation
                    .ToDictionary(score => TemporalDocument.Models[score.Key], score => score.Value).AsReadOnly(),
                Notes = [.. document.Notes],
                Warnings = [.. document.Warnings],
            });
        }
        catch (GraphFieldsException failure)
        {
            throw new GraphFieldsException($"{path}: {failure.Message}", failure);
        }
    }

    private Seasonality Seasonality(SensorOrder order)
    {
        var (means, medians, deviations, scales, steps) = document.Levels;
        var profile = document.Profile is { } saved
            ? new SeasonalProfile(
                saved.Shape(document.StepTicks), order.Tables(saved.Sums, saved.Groups),
                order.Tables(saved.Weights, saved.Groups), [.. saved.SeenDays])
            : null;
        return new(
            new(order.Table(means), order.Table(medians), order.Table(deviations)), profile, order.Table(scales),
            order.Table(steps));
    }
}
