using MathNet.Numerics.Statistics;

namespace GraphFields;

/// <summary>Fits the two fields that <see cref="Borrowing"/> needs.</summary>
internal static class BorrowingFit
{
    /// <summary>The readings that the swings are fitted to, and the fewest rows that hold them.</summary>
    private const int EnoughReadings = 12_000, LeastRows = 6;

    /// <summary>Fewer sensors cannot tell a range from noise.</summary>
    private const int LeastSensors = 8;

    /// <summary>The caller's options, with the default model in place of a search for all but the weights.</summary>
    public static FitOptions Quick(FitOptions given) => given with
    {
        Densities = given.Densities.Count > 0 || given.FixedParameters.Count > 0 ? given.Densities : [DensityFamily.Matern],
        FixedParameters = given.Densities.Count > 0 || given.FixedParameters.Count > 0
            ? given.FixedParameters
            : new Dictionary<string, double> { ["nu"] = 2 },
        Operator = given.Operator ?? GraphOperator.Symmetric,
        EqualVariance = given.EqualVariance ?? !given.IsApproximate,
    };

    /// <param name="graph">The graph.</param>
    /// <param name="sensors">The sensors.</param>
    /// <param name="levels">Their levels.</param>
    /// <param name="completed">Their readings, with a posterior draw in the gaps.</param>
    /// <param name="given">The caller's options.</param>
    /// <param name="notes">Gets a note of the choice.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static (GraphField<TVertex> Levels, GraphField<TVertex> Swings) Of<TVertex>(
        FieldGraph<TVertex> graph, int[] sensors, SensorLevels levels, Series completed, FitOptions given,
            List<string> notes, CancellationToken cancellation)
        where TVertex : notnull
    {
        int[] rows = Series.Spread(completed.Rows, Math.Max(EnoughReadings / sensors.Length, LeastRows));
        var swings = new Series(sensors.Length, rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            double[] row = [.. completed.Row(rows[i]).Zip(levels.Medians, (value, median) => value - median)];
            double shared = row.Average();
            for (int sensor = 0; sensor < row.Length; sensor++)
                swings[sensor][i] = row[sensor] - shared;
        }

        double typical = levels.Deviations.Average(deviation => deviation * deviation);
        FieldFit<TVertex>? Fit(Series table, FitOptions options) =>
            sensors.Length < LeastSensors || ArrayStatistics.Variance(table.Values) < 1e-12 * typical
            ? null
            : graph.Fit(
                table.ToReadings(sensors, graph.VertexCount, Series.Spread(table.Rows, table.Rows)), options, null, cancellation);

        // Without a fit, half of the variance is noise, and the rest reaches a few hops.
        GraphField<TVertex> Plain(double mean, double variance) =>
            GraphField.Create(
                graph, [new SpectralComponent(SpectralDensity.Car(0.8, variance / 3)) { Weighting = EdgeWeighting.None }],
                    new Trend(mean), variance / 2);

        var swingFit = Fit(swings, Quick(given) with { Intercept = false });
        var medians = new Series(sensors.Length, 1);
        levels.Medians.CopyTo(medians.Values, 0);
        var levelFit = Fit(medians, Quick(new()) with { Operator = swingFit?.Model.Operator
            ?? GraphOperator.Symmetric, Weighting = swingFit?.Model.Weighting ?? EdgeWeighting.None });
        if (swingFit is not null)
            notes.Add($"Vertices without readings of their own follow the sensors by {swingFit.Model}.");
        return (levelFit?.Field
            ?? Plain(levels.Medians.Average(), ArrayStatistics.PopulationVariance(levels.Medians) + (typical / sensors.Length)),
            swingFit?.Field ?? Plain(0, typical));
    }
}
