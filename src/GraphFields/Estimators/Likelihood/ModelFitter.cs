using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A form with the best parameters found for it.</summary>
internal sealed record FittedModel(ModelChart Chart, Minimum Minimum)
{
    public ModelForm Form => Chart.Form;

    public ModelSummary Summary => field ??= new(this);
}

/// <summary>Maximises likelihoods, and reports on the way.</summary>
internal sealed class ModelFitter(IProgress<FitProgress>? progress, CancellationToken cancellation)
{
    /// <summary>From this many readings, the last Newton step is so short that derivatives from before it still hold.</summary>
    private const int QuadraticCount = 20_000;

    // A fit's standard errors need the points that its search ended with.
    private readonly RecentValues<Evaluation, Profile> recent = new(capacity: 512);
    private int evaluations;

    public string Stage { get; set; } = "fitting";

    /// <summary>What was done, for the user.</summary>
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public Workers AllWorkers => new(Environment.ProcessorCount, cancellation);

    public Workers Workers(FitData data) =>
        data.Moments is not null || new GraphCost(data.Graph).AllowsParallelFactors ? AllWorkers : AllWorkers.Alone;

    /// <summary>Fits well enough to rank the model.</summary>
    /// <exception cref="InvalidModelException">No starting point gives a usable covariance.</exception>
    public FittedModel Rank(FitData data, ModelChart chart, FittedModel? near) =>
        Fit(data, chart, near, scan: true, tolerance: 0.01, maxIterations: 20);

    /// <summary>Fits to full accuracy.</summary>
    /// <exception cref="InvalidModelException">No starting point gives a usable covariance.</exception>
    public FittedModel Polish(FitData data, ModelChart chart, FittedModel? near) =>
        Fit(data, chart, near, scan: near is null, tolerance: Math.Max(1e-7, 1e-10 * data.Count), maxIterations: 100);

    /// <exception cref="InvalidModelException">The point gives no usable covariance.</exception>
    public Profile Evaluate(ModelChart chart, double[] point)
    {
        cancellation.ThrowIfCancellationRequested();
        return recent.Get(new(chart.Approximation ?? (object)(chart.Data, chart.Form, chart.Engine), point), _ =>
        {
            CountEvaluation();
            return chart.Evaluate(point, cancellation);
        });
    }

    /// <summary>Reports that one more likelihood is begun.</summary>
    public void CountEvaluation()
    {
        int done = Interlocked.Increment(ref evaluations) - 1;
        progress?.Report(new(Stage, done));
    }

    /// <summary>Coordinates of one name mean much the same in every form, so an earlier fit gives a good start.</summary>
    private static double[] Start(ModelChart chart, FittedModel? near)
    {
        if (near?.Form == chart.Form)
            return near.Minimum.Point;
        double Value(Coordinate coordinate, int index)
        {
            // A power belongs to its column, and the form says where it starts.
            int match = (near, coordinate.Parameters) switch
            {
                (null, _) or (_, [ModelChart.PowerName]) => -1,
                _ when near.Form.Density == chart.Form.Density => index,
                (_, [string name]) => Array.FindIndex(near.Chart.Coordinates, other => other.Parameters.SequenceEqual([name])),
                _ => -1,
            };
            return match < 0 ? coordinate.Starts[0] : Math.Clamp(near!.Minimum.Point[match], coordinate.Lower, coordinate.Upper);
        }

        return [.. chart.Coordinates.Select(Value)];
    }

    private FittedModel Fit(FitData data, ModelChart chart, FittedModel? near, bool scan, double tolerance, int maxIterations)
    {
        InvalidModelException? failure = null;
        double Objective(double[] point)
        {
            try
            {
                return -Evaluate(chart, point).LogLikelihood;
            }
            catch (InvalidModelException invalid)
            {
                Interlocked.CompareExchange(ref failure, invalid, null);
                return double.PositiveInfinity;
            }
        }

        var axes = chart.Coordinates;
        var newton = new BoxNewton(
            Objective, [.. axes.Select(axis => axis.Lower)], [.. axes.Select(axis => axis.Upper)],
            chart.Approximation is { IsCostly: false } ? AllWorkers.Alone : Workers(data))
        {
            TrustsShortSteps = data.Count >= QuadraticCount && chart.Approximation is null,
        };
        double[] best = Start(chart, near);
        double value = Objective(best);
        void Try(IEnumerable<double[]> candidates)
        {
            double[][] points = [.. candidates.Where(point => !point.SequenceEqual(best))];
            foreach (var (point, reached) in points.Zip(newton.Values(points)))
            {
                if (reached < value)
                    (best, value) = (point, reached);
            }
        }

        IEnumerable<double[]> Along(double[] point, int i) =>
            axes[i].Starts.Select(start => (double[])[.. point[..i], start, .. point[(i + 1)..]]);

        // The likelihood is flat where the field is all noise or has no range, so Newton's method needs a start on the hill.
        if (scan || double.IsInfinity(value))
        {
            double[] usual = Start(chart, null);
            bool isCold = near is null || double.IsInfinity(value);
            Try(isCold && axes.Length > 1 ? Along(usual, 0).SelectMany(point => Along(point, axes.Length - 1)) : [usual]);
            for (int i = 0; i < axes.Length; i++)
                Try(Along(best, i));
        }

        if (double.IsInfinity(value))
            throw failure!;
        return new(chart, axes.Length == 0
            ? new(best, value, SearchEnd.Converged)
            : newton.Minimise(best, value, tolerance, maxIterations));
    }

    /// <summary>A likelihood, and a point at which it was evaluated.</summary>
    private sealed record Evaluation(object Likelihood, double[] Point)
    {
        public bool Equals(Evaluation? other) =>
            other is not null && Point.AsSpan().SequenceEqual(other.Point) && Likelihood.Equals(other.Likelihood);

        public override int GetHashCode() => Point.Length;
    }
}
