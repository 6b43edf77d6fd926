using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Estimates the vertices that are not sensors. A vertex's level is kriged from the sensors' anchors. Its swing around that
/// level, profile and departure together, is the mean swing of the row plus what kriging makes of the rest. The two have separate
/// fields, since a road's usual speed says far less about its neighbours' than its jams do.
/// </summary>
internal sealed class Borrowing
{
    private readonly int[] sensors;
    private readonly double[] levels, levelVariances;
    private readonly double centre, spread;

    public Borrowing(
        FieldPrior levelField, FieldPrior swingField, int[] sensors, double[] anchors, SensorLevels own,
        CancellationToken cancellation)
    {
        (LevelField, SwingField, this.sensors, Anchors) = (levelField, swingField, sensors, anchors);
        var conditional = Observe(levelField, sensors, cancellation);
        double mean = levelField.Trend.Intercept;
        levels = Array.ConvertAll(conditional.Predict(Array.ConvertAll(Anchors, anchor => anchor - mean)), level => level + mean);
        levelVariances = Array.ConvertAll(conditional.Variances(cancellation), variance => variance + levelField.Noise);
        (centre, spread) = (Anchors.Average(), Math.Sqrt(own.Deviations.Average(deviation => deviation * deviation)));
    }

    /// <summary>Each sensor's level: one quantile of its readings, the same for all.</summary>
    public double[] Anchors { get; }

    private FieldPrior LevelField { get; }

    private FieldPrior SwingField { get; }

    /// <summary>One row at every vertex. The results at the vertices that were given mean nothing.</summary>
    /// <param name="own">The sensors' readings or estimates.</param>
    /// <param name="others">Readings at vertices that are not sensors, ascending.</param>
    /// <param name="calibration">The factor on the kriging variance.</param>
    /// <param name="cancellation">Stops the work.</param>
    public EstimateRow Estimate(
        EstimateRow own, List<(int Vertex, double Value)> others, Calibration calibration, CancellationToken cancellation)
    {
        int[] sites = sensors;
        double[] swings = [.. own.Means], variances = own.Variances;
        Loops.AddScaled(-1, Anchors, swings);
        double shared = swings.Average();
        if (others.Count > 0)
        {
            (int Vertex, double Swing, double Variance)[] all =
                [.. sensors.Zip(swings, variances)
                    .Concat(others.Select(other => (other.Vertex, other.Value - levels[other.Vertex], 0.0))).Order()];
            (sites, swings, variances) =
                (Array.ConvertAll(all, site => site.Vertex), Array.ConvertAll(all, site => site.Swing),
                    Array.ConvertAll(all, site => site.Variance));
        }

        var conditional = Observe(SwingField, sites, cancellation);
        double[] estimates = conditional.CancellablePredict(Array.ConvertAll(swings, swing => swing - shared), cancellation);
        double[] kriging = conditional.Variances(cancellation);

        double[] passed = Passed(conditional, variances, cancellation);
        var tails = own.Tails is null ? null : new Tails[estimates.Length];
        var passedTails = own.TypicalTails();
        for (int vertex = 0; vertex < estimates.Length; vertex++)
        {
            double swing = shared + estimates[vertex], variance = levelVariances[vertex] + kriging[vertex] + SwingField.Noise;
            estimates[vertex] = levels[vertex] + swing;
            var situation = Situation(levels[vertex], swing, shared, variance);
            double calibrated = variance * calibration.Factor(situation);
            passed[vertex] += calibrated;
            if (tails is not null && calibrated > 0 && Array.BinarySearch(sites, vertex) < 0)
                tails[vertex] = passedTails.With(calibration.TailsIn(situation, calibrated), calibrated / passed[vertex]);
        }

        return new(estimates, passed, tails) { Guesses = own.Guesses };
    }

    /// <summary>The variance that the sensors' own errors pass on to every vertex.</summary>
    public double[] Passed(double[] variances, CancellationToken cancellation) =>
        Passed(Observe(SwingField, sensors, cancellation), variances, cancellation);

    /// <summary>The joint errors in some cells, if the sensors have none.</summary>
    public BorrowedErrors Errors(SwingMemory memory, Cell[] cells, CancellationToken cancellation) => new(
        new(Observe(LevelField, sensors, cancellation), LevelField.Noise),
        new(Observe(SwingField, sensors, cancellation), SwingField.Noise), memory, cells);

    /// <summary>The standardised error of each sensor's swing in one row, when it is estimated from the others.</summary>
    public double[] SwingErrors(double[] row, CancellationToken cancellation)
    {
        double[] swings = [.. row.Zip(Anchors, (value, anchor) => value - anchor)];
        double shared = swings.Average();
        var (errors, precisions) = LeaveOut(SwingField, Array.ConvertAll(swings, swing => swing - shared), cancellation);
        return [.. errors.Zip(precisions, (error, precision) => error * Math.Sqrt(precision))];
    }

    /// <summary>Fits the calibration, by estimating each sensor from the others in some rows.</summary>
    /// <param name="series">The readings, with their gaps.</param>
    /// <param name="completed">The same without gaps.</param>
    /// <param name="skewed">The readings' scale, if each side is to be calibrated too; else null.</param>
    /// <param name="workers">The threads.</param>
    public Calibration Calibrate(Series series, Series completed, ReadingScale? skewed, Workers workers)
    {
        var sample = new Calibration.Sample();
        int[] rows = Series.Spread(series.Rows, Math.Max(Calibration.EnoughErrors / sensors.Length, 8));
        foreach (var (sensor, row, error, variance, situation) in LeaveEachOut(completed, rows, workers.Cancellation))
        {
            if (!double.IsNaN(series[sensor][row]))
                sample.Add(situation, error / Math.Sqrt(variance));
        }

        // A sensor's errors in different rows are much alike.
        return sample.Fit(copies: Math.Max(rows.Length / 8.0, 1), skewed, workers);
    }

    /// <summary>The sum of the squared errors in some rows, when each sensor is estimated from the others.</summary>
    public double LeaveOutSquares(Series completed, int[] rows, CancellationToken cancellation) =>
        LeaveEachOut(completed, rows, cancellation).Sum(cell => cell.Error * cell.Error);

    private IEnumerable<(int Sensor, int Row, double Error, double Variance, Situation Situation)> LeaveEachOut(
        Series completed, int[] rows, CancellationToken cancellation)
    {
        double mean = LevelField.Trend.Intercept;
        var (levelErrors, levelPrecisions) = LeaveOut(
            LevelField, Array.ConvertAll(Anchors, anchor => anchor - mean), cancellation);
        foreach (int row in rows)
        {
            double[] swings = completed.Row(row);
            Loops.AddScaled(-1, Anchors, swings);
            double shared = swings.Average();
            var (errors, precisions) = LeaveOut(SwingField, Array.ConvertAll(swings, swing => swing - shared), cancellation);
            for (int i = 0; i < sensors.Length; i++)
            {
                double variance = (1 / levelPrecisions[i]) + (1 / precisions[i]);
                var situation = Situation(Anchors[i] - levelErrors[i], swings[i] - errors[i], shared, variance);
                if (variance is > 0 and < double.PositiveInfinity)
                    yield return (i, row, levelErrors[i] + errors[i], variance, situation);
            }
        }
    }

    /// <summary>The sites' errors are passed on as if they moved together, which is the most that they can add.</summary>
    private static double[] Passed(Conditional conditional, double[] variances, CancellationToken cancellation)
    {
        double typical = variances.Average();
        if (typical == 0)
            return new double[conditional.Size];
        double[] passed = conditional.CancellablePredict(
            Array.ConvertAll(variances, variance => variance - typical), cancellation);
        for (int vertex = 0; vertex < passed.Length; vertex++)
            passed[vertex] = Math.Max(passed[vertex] + typical, 0);
        return passed;
    }

    private static Conditional Observe(FieldPrior field, int[] sites, CancellationToken cancellation) =>
        field.Observe(new(sites, Array.ConvertAll(sites, _ => field.Noise)), cancellation);

    private (double[] Errors, double[] Precisions) LeaveOut(FieldPrior field, double[] values, CancellationToken cancellation)
    {
        var conditional = Observe(field, sensors, cancellation);
        double[] precisions = conditional.InverseDiagonal(cancellation);
        conditional.CancellableSolve(values, 1, cancellation);
        return ([.. values.Zip(precisions, (solved, precision) => solved / precision)], precisions);
    }

    private Situation Situation(double level, double swing, double shared, double variance) =>
        new(variance / (spread * spread), 1, Math.Pow((level - centre) / spread, 2), 1, swing / spread, shared / spread)
        {
            Level = (level - centre) / spread,
            Mean = level + swing,
            Deviation = Math.Sqrt(variance),
        };
}
