namespace GraphFields.IO;

/// <summary>A checked document of a stationary or learned model, which becomes the model when it is given a graph.</summary>
internal sealed class SavedTemporalField(TemporalDocument document) : ISavedModel
{
    private readonly SavedField[] fields = document.Unwatched is var (levels, swings, _, _) ? [new(levels), new(swings)] : [];

    public string Time => document.Time;

    public IReadOnlyList<string> CovariateNames => [];

    public IReadOnlyList<string> WeightColumns => [.. fields.SelectMany(saved => saved.WeightColumns).Distinct()];

    public IReadOnlyDictionary<string, double> Parameters => document.Parameters.AsReadOnly();

    public GraphFingerprint Graph => document.Graph;

    public OutlineDocument? Outline => document.Outline;

    public ScreenDocument? Outliers => document.Outliers;

    public EdgeWeighting[] Weightings<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull => [.. fields.SelectMany(field => field.Weightings(graph))];

    public string? Difference<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull => Graph.StructureDifference(GraphFingerprint.Of(graph, []))
            ?? fields.Select(field => field.Difference(graph)).FirstOrDefault(difference => difference is not null);

    public Model<TVertex> ToModel<TVertex>(CarryTarget<TVertex> target)
        where TVertex : notnull => new PortableSeries
        {
            Positions = GraphMatch.Positions(target, document.Sensors),
            Scale = document.Scale is { } scale ? Scale(scale) : ReadingScale.Plain,
            Seasonality = Seasonality(),
            Dynamics = new(Matrix(document.Coefficients), Matrix(document.Root)),
            Filling = Calibration(document.FillCalibration, document.Tails?.Fill),
            Forecasting = Calibration(document.ForecastCalibration, document.Tails?.Forecast),
            Unwatched = document.Unwatched is { } unwatched
                ? new(
                    fields[0].Portable(target), fields[1].Portable(target), unwatched.Anchors,
                    Calibration(unwatched.Calibration, document.Tails?.Unwatched))
                : null,
            Time = TemporalDocument.Models[document.Time],
            IsNonNegative = document.NonNegative,
            Step = document.StepTicks is long ticks ? new TimeSpan(ticks) : null,
            Parameters = Parameters,
            Validation = document.Validation
                .ToDictionary(score => TemporalDocument.Models[score.Key], score => score.Value).AsReadOnly(),
            Notes = document.Notes,
            Warnings = document.Warnings,
        }.On(target);

    private static Calibration Calibration(double[] coefficients, SidesDocument? sides) =>
        new(coefficients)
        {
            Sides = sides is null ? null : new(sides.Below, sides.Above, sides.Bottom, sides.Top) { Lift = sides.Lift },
        };

    private static ReadingScale Scale(ScaleDocument scale)
    {
        var family = Family.BuiltIn.First(known => known.Name == scale.Family);
        return new(family, family == Family.Gaussian ? null : new(scale.Power, scale.Shift), scale.PerExposure);
    }

    private static LaggedMatrix Matrix(TermsDocument terms)
    {
        var rows = new LaggedTerm[terms.Counts.Length][];
        for (int sensor = 0, at = 0; sensor < rows.Length; sensor++)
        {
            var row = rows[sensor] = new LaggedTerm[terms.Counts[sensor]];
            for (int i = 0; i < row.Length; i++, at++)
                row[i] = new(terms.Sources[at], terms.Lags[at], terms.Values[at]);
        }

        return new(rows);
    }

    private Seasonality Seasonality()
    {
        var (means, medians, deviations, scales, steps) = document.Levels;
        SeasonalProfile? profile = null;
        if (document.Profile is { } saved)
        {
            int length = saved.Sums.Length / saved.Groups;
            profile = new(
                saved.Shape(document.StepTicks), [.. saved.Sums.Chunk(length)], [.. saved.Weights.Chunk(length)],
                [.. saved.SeenDays]);
        }

        return new(new(means, medians, deviations), profile, scales, steps);
    }
}
