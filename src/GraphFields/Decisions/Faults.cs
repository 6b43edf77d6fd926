namespace GraphFields;

/// <summary>Finds readings that the network contradicts.</summary>
public static class Faults
{
    /// <summary>
    /// The anomalies with at least the given score, strongest first. Wild readings and gap codes that the model sets aside are
    /// listed whatever their score.
    /// </summary>
    /// <exception cref="GraphFieldsException">The rows of a series are not at the step that the model was fitted to.</exception>
    public static IReadOnlyList<Anomaly<TVertex>> Anomalies<TVertex>(
        this Model<TVertex> model, Dataset<TVertex> data, double threshold = 5, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(model);
        data = model.Accept(data);
        int[] sensors = data.Readings.Sensors();
        var series = Series.From(data.Readings, sensors);
        var runs = StuckRuns.Find(model.Graph.Topology, sensors, series).FindAll(run => run.Score >= threshold);

        // A stuck sensor must neither vouch for itself nor accuse its neighbours.
        var screened = model.SetsOutliersAside ? model.Screen(data) : new(data);
        series = screened.SetAside.Count == 0 ? series : Series.From(screened.Kept.Readings, sensors);
        runs.ForEach(run => series[run.Sensor][run.First..(run.Last + 1)].Fill(double.NaN));
        var trusted = data.WithReadings(
            series.ToReadings(sensors, model.Graph.VertexCount, [.. Enumerable.Range(0, series.Rows)]));
        var known = model.WithScreen(null).Given(trusted);
        var stuck = runs.Select(run => new Anomaly<TVertex>(AnomalyKind.Stuck, model.Graph.Index[sensors[run.Sensor]])
        {
            FirstRow = run.First,
            LastRow = run.Last,
            Observed = run.Value,
            Expected = Enumerable.Range(run.First, run.Last - run.First + 1)
                .Select(row => known.Row(row, cancellation)(sensors[run.Sensor]).Mean)
                .MaxBy(mean => Math.Abs(mean - run.Value)),
            Score = run.Score,
        });
        var wild =
            from reading in model.Residuals(trusted, cancellation)
            let expected = reading.Prediction.Mean
            let score = model.Family == Family.Gaussian
                ? Math.Abs(reading.Value - expected) / reading.Prediction.StandardDeviation
                : Surprise(reading)
            where score >= threshold
            select new Anomaly<TVertex>(AnomalyKind.Reading, model.Graph.Index[reading.Vertex])
            {
                FirstRow = reading.Row,
                LastRow = reading.Row,
                Observed = reading.Value,
                Expected = model.IsNonNegative ? Math.Max(expected, 0) : expected,
                Score = score,
            };
        var runsAt = runs.ToLookup(run => model.Graph.Index[sensors[run.Sensor]]);
        var unstuck = screened.SetAside.Where(reading =>
            !runsAt[reading.Vertex].Any(run => run.First <= reading.Row && reading.Row <= run.Last));
        var faults = stuck.Concat(wild).Concat(SetAside(known, unstuck, threshold, cancellation));
        return [.. faults.OrderByDescending(one => one.Score)];
    }

    /// <summary>The distance into a Gaussian's tail that is as rare as the reading is.</summary>
    private static double Surprise(HiddenReading reading)
    {
        // An upper tail is known only as 1 less the rest, so it ends in rounding. Beyond that, the plain distance ranks readings.
        const double LeastChance = 1e-12;
        var (value, prediction) = (reading.Value, reading.Prediction);
        var (below, atMost) = prediction.Distribution.Chances(prediction, value);
        double chance = Math.Min(atMost, 1 - below);
        double score = -MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, Math.Clamp(chance, LeastChance, 0.5));
        return chance > LeastChance ? score : Math.Max(score, Math.Abs(value - prediction.Mean) / prediction.StandardDeviation);
    }

    /// <summary>
    /// Scores readings that were set aside by the estimates of their gaps. A wrong sensor's may be right by chance.
    /// </summary>
    private static IEnumerable<Anomaly<TVertex>> SetAside<TVertex>(
        Posterior<TVertex> known, IEnumerable<WildReading<TVertex>> readings, double threshold, CancellationToken cancellation)
        where TVertex : notnull =>
        from row in readings.GroupBy(reading => reading.Row)
        let predict = known.Row(row.Key, cancellation)
        from reading in row
        let expected = predict(known.Graph.IndexOf(reading.Vertex))
        let score = Math.Min(Math.Abs(reading.Value - expected.Mean) / expected.StandardDeviation, double.MaxValue)
        where score >= threshold || reading.Cause is WildCause.Extreme or WildCause.GapCode
        select new Anomaly<TVertex>(AnomalyKind.Reading, reading.Vertex)
        {
            FirstRow = reading.Row,
            LastRow = reading.Row,
            Observed = reading.Value,
            Expected = expected.Mean,
            Score = score,
        };
}
