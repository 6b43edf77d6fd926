using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Coordinates for a graph of any size: a measure's Chebyshev moments up to a degree, or a function's Chebyshev coefficients.
/// </summary>
internal sealed class MomentBasis(OperatorMatrix w, int degree) : SpectralBasis
{
    public override Interval Interval { get; } = w.Interval;

    /// <summary>Each product gives two moments.</summary>
    private int EvenDegree => degree + (degree % 2);

    public override double[] Cuts() =>
        [.. Enumerable.Range(1, degree - 1)
            .Select(k => Interval.Middle - (Interval.HalfWidth * double.CosPi((double)k / degree)))];

    public override double[] Function(Func<double, double> function) => ChebyshevSeries.Truncate(function, Interval, degree);

    public override double[] Local(int first, int second, CancellationToken cancellation)
    {
        var walk = new LocalWalk(w);
        var moments = new double[degree + 1];
        walk.Start(first);
        moments[0] = walk[second];
        while (walk.Degree < degree)
        {
            cancellation.ThrowIfCancellationRequested();
            walk.Advance();
            moments[walk.Degree] = walk[second];
        }

        return moments;
    }

    // Traces that were kept from another degree would make a result depend on what had been asked before.
    public override ProbeEstimate Diagonal(double[]? weights, int probes, Workers workers) =>
        new SpectralTraces(w, weights)
            .Moments(EvenDegree, (probes + ProbeEstimate.Batch - 1) / ProbeEstimate.Batch * ProbeEstimate.Batch, workers);

    protected override double[][] SquaresOfBatch((int[] Vertices, double[] Values)[] vectors, Workers workers)
    {
        var squares = new double[vectors.Length][];
        w.Chebyshev.ForPanels(Panel.Holding(vectors.Length), workers, (job, panel, spare, inner) =>
        {
            int first = job * Panel.Width, lanes = Math.Min(Panel.Width, vectors.Length - first);
            for (int lane = 0; lane < lanes; lane++)
                panel.Scatter(lane, vectors[first + lane].Vertices, vectors[first + lane].Values);
            var moments = w.Chebyshev.Moments(panel, spare, EvenDegree, inner);
            for (int lane = 0; lane < lanes; lane++)
                squares[first + lane] = moments[lane, lane];
        });
        return squares;
    }

    /// <summary>
    /// The step's series, damped by Jackson's kernel. That kernel is positive, so the step rises from 0 to 1 without overshoot,
    /// over about π/degree in the angle whose cosine is x.
    /// </summary>
    protected override double[] Step(double x)
    {
        double turn = x <= Interval.Lower ? 1
            : x >= Interval.Upper ? 0
            : double.AcosPi(Math.Clamp((x - Interval.Middle) / Interval.HalfWidth, -1, 1));
        var series = new double[degree + 1];
        series[0] = 1 - turn;
        for (int k = 1; k <= degree; k++)
            series[k] = -2 * ChebyshevSeries.Damping(k, degree) * double.SinPi(k * turn) / (k * Math.PI);
        return series;
    }
}
