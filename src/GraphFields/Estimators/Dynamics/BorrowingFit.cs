using GraphFields.Numerics;
using MathNet.Numerics.Statistics;

namespace GraphFields;

/// <summary>Fits the two fields that <see cref="Borrowing"/> needs, and chooses the sensors' anchors.</summary>
/// <param name="graph">The graph.</param>
/// <param name="sensors">The sensors.</param>
/// <param name="levels">Their levels.</param>
/// <param name="completed">Their readings, with a posterior draw in the gaps.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class BorrowingFit<TVertex>(
    FieldGraph<TVertex> graph, int[] sensors, SensorLevels levels, Series completed, CancellationToken cancellation)
    where TVertex : notnull
{
    /// <summary>The readings that the swings are fitted to, and the fewest rows that hold them.</summary>
    private const int EnoughReadings = 12_000, LeastRows = 6;

    /// <summary>Fewer sensors cannot tell a range from noise.</summary>
    private const int LeastSensors = 8;

    private readonly int[] rows = Series.Spread(completed.Rows, Math.Max(EnoughReadings / sensors.Length, LeastRows));
    private readonly double typical = levels.Deviations.Average(deviation => deviation * deviation);

    /// <param name="given">The caller's options.</param>
    /// <param name="notes">Gets a note of the choice.</param>
    public (GraphField<TVertex> Levels, GraphField<TVertex> Swings, Borrowing Borrowing) Run(FitOptions given, List<string> notes)
    {
        var options = given.WithoutSearch() with { Intercept = false };
        var swingFit = Fit(Swings(levels.Medians), options);
        if (swingFit is not null)
            notes.Add($"Vertices without readings of their own follow the sensors by {swingFit.Model}.");
        options = options with { Weighting = swingFit?.Model.Weighting ?? EdgeWeighting.None };
        var swings = swingFit?.Field ?? Plain(0, typical);

        // Speeds rest near their top and counts near their bottom, so the anchor is the quantile that estimates the sensors best.
        var (anchors, levelField) = ((double[])[0.5, 0.8, 0.2])
            .Select(share =>
                sensors.Select((_, sensor) => ArrayStatistics.QuantileInplace([.. completed[sensor]], share)).ToArray())
            .Select(own => (Anchors: own, Field: LevelField(own, options)))
            .MinBy(choice => Borrow(choice.Field, swings, choice.Anchors).LeaveOutSquares(completed, rows, cancellation));
        swings = Fit(Swings(anchors), options)?.Field ?? swings;
        return (levelField, swings, Borrow(levelField, swings, anchors));
    }

    private Borrowing Borrow(GraphField<TVertex> levelField, GraphField<TVertex> swings, double[] anchors) =>
        new(levelField.Prior, swings.Prior, sensors, anchors, levels, cancellation);

    private Series Swings(double[] anchors)
    {
        var swings = new Series(sensors.Length, rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            double[] row = completed.Row(rows[i]);
            Loops.AddScaled(-1, anchors, row);
            double shared = row.Average();
            for (int sensor = 0; sensor < row.Length; sensor++)
                swings[sensor][i] = row[sensor] - shared;
        }

        return swings;
    }

    private GraphField<TVertex> LevelField(double[] anchors, FitOptions ofSwings)
    {
        var table = new Series(sensors.Length, 1);
        anchors.CopyTo(table.Values, 0);
        return Fit(table, new FitOptions { Operator = ofSwings.Operator, Weighting = ofSwings.Weighting }.WithoutSearch())?.Field
            ?? Plain(anchors.Average(), ArrayStatistics.PopulationVariance(anchors) + (typical / sensors.Length));
    }

    private FieldFit<TVertex>? Fit(Series table, FitOptions options)
    {
        if (sensors.Length < LeastSensors || ArrayStatistics.Variance(table.Values) < 1e-12 * typical)
            return null;
        var readings = table.ToReadings(sensors, graph.VertexCount, [.. Enumerable.Range(0, table.Rows)]);
        return graph.Fit(readings, options, null, cancellation);
    }

    /// <summary>Without a fit, half of the variance is noise, and the rest reaches a few hops.</summary>
    private GraphField<TVertex> Plain(double mean, double variance)
    {
        var component = new SpectralComponent(SpectralDensity.Car(0.8, variance / 3)) { Weighting = EdgeWeighting.None };
        return GraphField.Create(graph, [component], new Trend(mean), variance / 2, cancellation: cancellation);
    }
}
