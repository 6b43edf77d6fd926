using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>What estimates the vertices that are not sensors, apart from its graph.</summary>
internal sealed record PortableBorrowing(PortableField Levels, PortableField Swings, double[] Anchors, Calibration Calibration);

/// <summary>
/// A temporal model apart from its graph, as a file or a model in memory gives it. Its tables are in its own order of sensors.
/// The members that it shares with <see cref="SeriesFit{TVertex}"/> and <see cref="SeriesModel"/> mean the same.
/// </summary>
internal sealed record PortableSeries
{
    /// <summary>
    /// The fewest rows to simulate, which give a variance to within a few percent, and the most that are worth it.
    /// </summary>
    private const int LeastRows = 2000, MostRows = 20_000;

    /// <summary>For each sensor, its position in the new graph or −1.</summary>
    public required int[] Positions { get; init; }

    public required ReadingScale Scale { get; init; }

    public required Seasonality Seasonality { get; init; }

    public required Autoregression Dynamics { get; init; }

    public required Calibration Filling { get; init; }

    public required Calibration Forecasting { get; init; }

    /// <summary>Null if every vertex was a sensor.</summary>
    public required PortableBorrowing? Unwatched { get; init; }

    public required TimeModel Time { get; init; }

    public required bool IsNonNegative { get; init; }

    public required TimeSpan? Step { get; init; }

    public required IReadOnlyDictionary<string, double> Parameters { get; init; }

    public required IReadOnlyDictionary<TimeModel, double> Validation { get; init; }

    public required IReadOnlyList<string> Notes { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>Whole turns of the profile, or whole weeks if its days differ.</summary>
    private int SimulatedRows
    {
        get
        {
            double turn = Seasonality.Profile?.Shape is { } shape ? shape.Cycle.Rows * (shape.Groups > 1 ? 7 : 1) : 1;
            return (int)Math.Min(Math.Ceiling(LeastRows / turn) * turn, MostRows);
        }
    }

    public static PortableSeries Of<TVertex>(SeriesFit<TVertex> fit, int[] positions, CarryTarget<TVertex> target)
        where TVertex : notnull => new()
        {
            Positions = Array.ConvertAll(fit.Model.Sensors, vertex => positions[vertex]),
            Scale = fit.Scale,
            Seasonality = fit.Model.Seasonality,
            Dynamics = fit.Model.Dynamics,
            Filling = fit.Model.Filling,
            Forecasting = fit.Model.Forecasting,
            Unwatched = fit is { Borrowed: var (levels, swings), Model.Others: var (borrowing, calibration) }
                ? new(
                    PortableField.Of(levels, positions, target), PortableField.Of(swings, positions, target), borrowing.Anchors,
                    calibration)
                : null,
            Time = fit.Time,
            IsNonNegative = fit.IsNonNegative,
            Step = fit.Step,
            Parameters = fit.Parameters,
            Validation = fit.Validation,
            Notes = fit.Notes,
            Warnings = fit.Warnings,
        };

    public TemporalModel<TVertex> On<TVertex>(CarryTarget<TVertex> target)
        where TVertex : notnull
    {
        var (graph, order) = (target.Graph, new SensorOrder(Positions));
        if (order.Vertices.Length == 0)
        {
            throw new GraphFieldsException(
                "The model cannot be carried: none of its sensors is in this graph. Check the nodes' ids, or fit again.");
        }

        var simulated = new Lazy<Series>(() => SimulatedDepartures.Of(Dynamics, SimulatedRows, target.Cancellation));
        var dynamics = RemainingDynamics(target, simulated);
        var seasonality = order.Seasonality(Seasonality);
        var others = order.Vertices.Length == graph.VertexCount ? null
            : Unwatched is null ? FittedBorrowing(target, order, seasonality, simulated.Value)
            : CarriedBorrowing(target, order, seasonality.Levels, Unwatched);
        if (target.HasChanged)
        {
            target.Notes.Add(
                "The sensors keep their levels, profiles and dynamics. Only a new fit learns how the change affects them.");
            if (UnreadComponents.Warning(graph.Topology, order.Vertices, graph.Index.IdOf, "the network's mean") is { } unread)
                target.Warnings.Add(unread);
        }

        return new(new()
        {
            Graph = graph,
            Time = Time,
            Model = new(
                graph.Topology, order.Vertices, seasonality,
                new(order.Matrix(dynamics.Coefficients), order.Matrix(dynamics.Root)),
                Filling, Forecasting, others is null ? null : (others.Borrowing, others.Calibration)),
            Scale = Scale,
            Borrowed = others is null ? null : (others.Levels, others.Swings),
            IsNonNegative = IsNonNegative,
            Step = Step,
            Parameters = Parameters,
            Validation = Validation,
            Notes = [.. Notes],
            Warnings = [.. Warnings, .. target.Warnings.Except(Warnings)],
        });
    }

    private static Others<TVertex> CarriedBorrowing<TVertex>(
        CarryTarget<TVertex> target, SensorOrder order, SensorLevels own, PortableBorrowing unwatched)
        where TVertex : notnull
    {
        var (levels, swings) = (unwatched.Levels.On(target), unwatched.Swings.On(target));
        var borrowing = new Borrowing(
            levels.Prior, swings.Prior, order.Vertices, order.Table(unwatched.Anchors), own, target.Cancellation);
        return new(levels, swings, borrowing, unwatched.Calibration);
    }

    private Autoregression RemainingDynamics<TVertex>(CarryTarget<TVertex> target, Lazy<Series> simulated)
        where TVertex : notnull
    {
        bool[] isGone = Array.ConvertAll(Positions, position => position < 0);
        if (!isGone.Contains(true))
            return Dynamics;
        target.Notes.Add(
            Invariant($"Sensors that are gone: {isGone.Count(gone => gone)} of {isGone.Length}. ")
            + "Their neighbours now follow the remaining ones, with wider intervals.");
        return SensorRemoval.Without(Dynamics, isGone, simulated.Value, new(Environment.ProcessorCount, target.Cancellation));
    }

    /// <summary>
    /// Fits and calibrates the two fields as a fit does, on the sensors' usual values plus simulated departures.
    /// </summary>
    private Others<TVertex> FittedBorrowing<TVertex>(
        CarryTarget<TVertex> target, SensorOrder order, Seasonality own, Series simulated)
        where TVertex : notnull
    {
        var z = new Series(order.Vertices.Length, simulated.Rows);
        order.Table(simulated.Values).CopyTo(z.Values, 0);
        var timeline = Step is { } step ? Timeline.From(DateTime.UnixEpoch, step) : Timeline.Numbered();
        var readings = own.Usual(z, timeline, z.Rows, new(Environment.ProcessorCount, target.Cancellation));

        // A scale is the root mean square of the sensor's real departures, which the simulated ones are made to match.
        for (int sensor = 0; sensor < z.Count; sensor++)
            Loops.AddScaled(
                own.Scales[sensor] / Math.Sqrt(Loops.Dot(z[sensor], z[sensor]) / z.Rows), z[sensor], readings[sensor]);

        var (levels, swings, borrowing) =
            new BorrowingFit<TVertex>(target.Graph, order.Vertices, own.Levels, readings, target.Cancellation)
                .Run(new(), target.Notes);
        target.Warnings.Add(
            "Every node of the model was a sensor. The estimates and intervals at new nodes are therefore fitted to readings "
            + "simulated from the sensors' levels, profiles and dynamics. A new fit would calibrate them on real ones.");
        var workers = new Workers(Environment.ProcessorCount, target.Cancellation);
        return new(
            levels, swings, borrowing, borrowing.Calibrate(readings, readings, Filling.Sides is null ? null : Scale, workers));
    }

    private sealed record Others<TVertex>(
        GraphField<TVertex> Levels, GraphField<TVertex> Swings, Borrowing Borrowing, Calibration Calibration)
        where TVertex : notnull;
}
