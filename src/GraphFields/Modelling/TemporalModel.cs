using System.Collections.ObjectModel;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// A stationary or learned model of a series. Each sensor has a level, a profile, and departures that follow their own past and
/// their neighbours'. The other vertices are kriged from the sensors.
/// </summary>
public sealed class TemporalModel<TVertex> : Model<TVertex>
    where TVertex : notnull
{
    internal TemporalModel(SeriesFit<TVertex> fit)
        : base(fit.Graph, fit.Time, fit.IsNonNegative)
    {
        (Fit, Validation, Notes, Warnings) = (fit, fit.Validation, fit.Notes, fit.Warnings);
        var parameters = new OrderedDictionary<string, ParameterEstimate>(
            fit.Parameters.Select(term => KeyValuePair.Create(term.Key, new ParameterEstimate(term.Value))));
        if (fit.Scale.Family == Family.BoxCox)
            parameters["lambda"] = new(fit.Scale.Transform!.Power);
        Parameters = new ReadOnlyDictionary<string, ParameterEstimate>(parameters);
    }

    /// <summary>
    /// Gaussian, or the log-normal or Box–Cox family on whose scale the dynamics run. These stand in for counts.
    /// </summary>
    public override Family Family => Fit.Scale.Family;

    /// <summary>
    /// The stationary dynamics, which a learned model is shrunk toward. <c>lag1</c>, <c>lag1.w</c> and <c>lag1.w2</c> are the
    /// first lag's coefficients of I, W and W². The innovations have the density <c>scale</c>/(1 − <c>theta</c>·x)². A learned
    /// model adds how many <c>neighbours</c> each sensor has, their <c>neighbourLags</c> and the <c>ridge</c>.
    /// The Box–Cox family adds its power, <c>lambda</c>.
    /// </summary>
    public override IReadOnlyDictionary<string, ParameterEstimate> Parameters { get; }

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, ParameterEstimate> Coefficients =>
        ReadOnlyDictionary<string, ParameterEstimate>.Empty;

    /// <summary>The number of earlier rows that a row depends on.</summary>
    public int Order => Fit.Model.Dynamics.Order;

    /// <inheritdoc/>
    public override double? Period => Fit.Model.Seasonality.Profile?.Shape.Cycle.Rows;

    internal SeriesFit<TVertex> Fit { get; }

    /// <inheritdoc/>
    public override FitCheck? Check(
        Dataset<TVertex> data, int seed = 0, int? draws = null, CancellationToken cancellation = default)
    {
        if (Fit is not { Borrowed.Levels: var levels, Model: { Others.Borrowing.Anchors: var anchors, Sensors: var sensors } })
            return null;
        return levels.Check(
            new Readings(Graph.VertexCount, [0, sensors.Length], sensors, [.. anchors]), seed, draws, cancellation);
    }

    /// <summary>The same model with symmetric intervals, on the scale of its dynamics.</summary>
    public override Model<TVertex> PlugIn() => Fit.Model.IsSkewed
        ? new TemporalModel<TVertex>(Fit with { Model = Fit.Model.Symmetric() }).WithScreen(ReadingScreen)
        : this;

    /// <summary>The model in one line.</summary>
    public override string ToString()
    {
        string profile = Fit.Model.Seasonality.Profile?.Shape is not { } shape ? "no profile"
            : Invariant($"a profile of {shape.Cycle.Rows:G6} rows")
                + shape.Groups switch { 1 => "", 2 => " for weekdays and for weekends", _ => " for each day of the week" };
        return Invariant($"{Time.ToString().ToLowerInvariant()} dynamics of {Fit.Model.Sensors.Length} sensors, order {Order}")
            + (Fit.Parameters.TryGetValue("neighbours", out double count) ? Invariant($", {count} neighbours each") : "")
            + $"; {profile}"
            + (Family == Family.BoxCox ? Invariant($"; {Family}, power {Fit.Scale.Transform!.Power}")
                : Family == Family.LogNormal ? $"; {Family}" : "");
    }

    internal override IEnumerable<HiddenReading> Residuals(Dataset<TVertex> data, CancellationToken cancellation)
    {
        var residuals = SeriesResiduals.Of(Fit.Model, Scaled(data), data.Times, new(Environment.ProcessorCount, cancellation));
        if (Fit.Scale == ReadingScale.Plain)
            return residuals;
        int[] sensors = Fit.Model.Sensors;
        var read = Series.From(data.Readings, sensors);
        return residuals.Select(residual => residual with
        {
            Value = read[Array.BinarySearch(sensors, residual.Vertex)][residual.Row],
            Prediction = Fit.Scale.Back(
                residual.Prediction.Mean, residual.Prediction.FieldVariance, tails: null,
                data.Sizes?.At(residual.Row, residual.Vertex) ?? 1, hasFloor: false),
        });
    }

    /// <summary>The readings on the scale of the dynamics.</summary>
    internal Readings Scaled(Dataset<TVertex> data)
    {
        if (data.Readings.Count > 0 && Fit.Scale.IsRate != (data.Sizes?.Kind == SizeKind.Exposure))
        {
            throw new GraphFieldsException(Fit.Scale.IsRate
                ? "The model was fitted to counts with exposures, and these have none. Give their exposures."
                : "The model was fitted to readings without exposures, and these have some. Leave them out, or fit again.");
        }

        return Fit.Scale.Forward(data.Readings, data.Sizes);
    }

    internal override Model<TVertex> ForNewDays()
    {
        var seasonality = Fit.Model.Seasonality;
        return seasonality.Profile is not { } profile ? this : new TemporalModel<TVertex>(Fit with
        {
            Model = Fit.Model with { Seasonality = seasonality with { Profile = profile with { Seen = [] } } },
        });
    }

    internal override LiveFeed<TVertex> FollowFrom(Dataset<TVertex> data, int firstRow) => new(
        WithScreen(null), new TemporalFeed<TVertex>(this, data.Times.Skip(firstRow), Feed: null, Last: null, IsNonNegative)
        {
            Exposures = data.Sizes,
            NextRow = firstRow,
        });

    private protected override Posterior<TVertex> Condition(Dataset<TVertex> data) => new TemporalPosterior<TVertex>(this, data);

    private protected override IFeed<TVertex> StartFeed(Timeline timeline) =>
        new TemporalFeed<TVertex>(this, timeline, Feed: null, Last: null, IsNonNegative);

    private protected override void Require(Timeline timeline)
    {
        static string Describe(TimeSpan? step) =>
            step is { } span ? Invariant($"{span.TotalMinutes:G6} minutes apart") : "only numbered";
        if (timeline.Step != Fit.Step)
        {
            throw new GraphFieldsException(
                $"The model was fitted to rows that are {Describe(Fit.Step)}, and these are {Describe(timeline.Step)}. "
                + "Give readings at the model's step, or fit a model to these.");
        }
    }
}
