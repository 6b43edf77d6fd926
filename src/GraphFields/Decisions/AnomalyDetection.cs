using GraphFields.Numerics;

namespace GraphFields;

/// <summary>What is wrong with some readings.</summary>
public enum AnomalyKind
{
    /// <summary>One reading is far from what its neighbours, and its own past and future, lead to expect.</summary>
    Reading,

    /// <summary>A sensor repeats one value while its neighbours go on changing.</summary>
    Stuck,
}

/// <summary>Readings that the rest of the network contradicts.</summary>
public sealed record Anomaly<TVertex>
    where TVertex : notnull
{
    internal Anomaly(AnomalyKind kind, TVertex vertex) => (Kind, Vertex) = (kind, vertex);

    /// <summary>What is wrong.</summary>
    public AnomalyKind Kind { get; }

    /// <summary>The sensor.</summary>
    public TVertex Vertex { get; }

    /// <summary>The first row.</summary>
    public int FirstRow { get; internal init; }

    /// <summary>The last row, which for one reading is the first.</summary>
    public int LastRow { get; internal init; }

    /// <summary>The reading.</summary>
    public double Observed { get; internal init; }

    /// <summary>The estimate without it; for a stuck sensor, in the row where the two are furthest apart.</summary>
    public double Expected { get; internal init; }

    /// <summary>
    /// The strength of the evidence, on the scale of standard deviations. Traffic has heavy tails, so it only ranks.
    /// </summary>
    public double Score { get; internal init; }
}

/// <summary>Finds readings that the network contradicts.</summary>
public static class AnomalyDetection
{
    /// <summary>The anomalies with at least the given score, strongest first.</summary>
    /// <exception cref="GraphFieldsException">The timeline's step is not the one that the field was fitted to.</exception>
    public static IReadOnlyList<Anomaly<TVertex>> Anomalies<TVertex>(
        this TemporalField<TVertex> field, Readings readings, Timeline timeline, double threshold = 5,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        field.Require(readings, timeline);
        int[] sensors = readings.Sensors();
        var series = Series.From(readings, sensors);
        var runs = StuckRuns.Find(field.Graph.Topology, sensors, series).FindAll(run => run.Score >= threshold);

        // A stuck sensor must neither vouch for itself nor accuse its neighbours.
        var trusted = series.Copy();
        runs.ForEach(run => trusted[run.Sensor][run.First..(run.Last + 1)].Fill(double.NaN));
        var rest = trusted.ToReadings(sensors, field.Graph.VertexCount, [.. Enumerable.Range(0, series.Rows)]);
        var estimate = runs.Count > 0 ? field.Fill(rest, timeline, cancellation) : null;
        List<Anomaly<TVertex>> found =
            [.. runs.Select(run => new Anomaly<TVertex>(AnomalyKind.Stuck, field.Graph.Index[sensors[run.Sensor]])
        {
            FirstRow = run.First,
            LastRow = run.Last,
            Observed = run.Value,
            Expected = Enumerable.Range(run.First, run.Last - run.First + 1)
                .Select(row => estimate!.At(row, sensors[run.Sensor]).Mean)
                .MaxBy(mean => Math.Abs(mean - run.Value)),
            Score = run.Score,
        })];

        void Add(int vertex, int row, double observed, double expected, double variance)
        {
            if (Math.Abs(observed - expected) / Math.Sqrt(variance) is var score && score >= threshold)
            {
                found.Add(new(AnomalyKind.Reading, field.Graph.Index[vertex])
                {
                    FirstRow = row,
                    LastRow = row,
                    Observed = observed,
                    Expected = field.IsNonNegative ? Math.Max(expected, 0) : expected,
                    Score = score,
                });
            }
        }

        if (field.Series is { } model)
            LeaveEachOut(model, rest, timeline, Add, new(Environment.ProcessorCount, cancellation));
        for (int row = 0; field.Independent is { } alone && row < rest.RowCount; row++)
        {
            var evidence = Evidence.Of(new AveragedRow(rest, row), alone.NoiseVariance);
            foreach (var (site, (mean, variance)) in HoldOut.WithoutEachSite(alone.Prior, evidence, new(), cancellation).Index())
                Add(evidence.Sites.Vertices[site], row, evidence.Values[site], mean, variance + evidence.Sites.Noise[site]);
        }

        return [.. found.OrderByDescending(anomaly => anomaly.Score)];
    }

    /// <summary>
    /// Each reading against all the others: the error is (Jz)/J_cc, with the gaps at their means. A wrong reading makes those
    /// around it in time and on the graph look wrong too, so only the worst of them is given.
    /// </summary>
    private static void LeaveEachOut(
        SeriesModel model, Readings readings, Timeline timeline, Action<int, int, double, double, double> add, Workers workers)
    {
        var series = Series.From(readings, model.Sensors);
        var usual = model.Seasonality.Usual(series, timeline, series.Rows, workers);
        var z = model.Seasonality.Departures(series, usual);
        var posterior = new GapPosterior(model.Dynamics, z, workers);
        var means = posterior.Mean(tolerance: 1e-3);
        var pulls = posterior.Precision.Exact.MultiplyWhole(means);
        var (precisions, sizes) = (new Series(z.Count, z.Rows), new Series(z.Count, z.Rows));
        workers.For(z.Count, sensor =>
        {
            double[] products = model.Dynamics.OwnProducts(sensor);
            foreach (int row in z.ReadRows(sensor))
            {
                precisions[sensor][row] = model.Dynamics.Precision(products, isSame: true, row, row, z.Rows);
                sizes[sensor][row] = Math.Abs(pulls[sensor][row]) / Math.Sqrt(precisions[sensor][row]);
            }
        });
        for (int sensor = 0; sensor < z.Count; sensor++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            var situations = new Situations(model.Seasonality, sensor, z[sensor]);
            double scale = model.Seasonality.Scales[sensor];
            int[] coupled = [.. model.Dynamics.Root.Rows[sensor].Concat(model.Dynamics.Root.Transposed.Rows[sensor])
                .Concat(model.Dynamics.Coefficients.Rows[sensor]).Select(term => term.Source).Distinct()];
            double Worst(int other, int row) => Loops.Largest(sizes[other][Math.Max(row - 1, 0)..Math.Min(row + 2, z.Rows)]);
            foreach (int row in z.ReadRows(sensor))
            {
                double size = sizes[sensor][row], variance = 1 / precisions[sensor][row];
                if (size < Worst(sensor, row) || Array.Exists(coupled, other => Worst(other, row) > 1.5 * size))
                    continue;
                double mean = means[sensor][row] - (pulls[sensor][row] * variance), expected = usual[sensor][row];
                double factor = model.Filling.Factor(situations.InGap(row, expected, (mean, variance), means[sensor]));
                add(model.Sensors[sensor], row, series[sensor][row], expected + (scale * mean),
                    scale * scale * variance * factor);
            }
        }
    }
}
