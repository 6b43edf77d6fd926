using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Conditioning from products alone. Solves are exact to rounding. Variances, the diagonal of C⁻¹ and the determinant are those
/// of a <see cref="NearbyModel"/>, corrected by sampling, unless unit vectors are cheap. Nothing is done until it is asked for.
/// </summary>
internal sealed class IterativeConditional(FilterEngine engine, Sites sites) : KrigingConditional(engine, sites)
{
    private const double Tolerance = 1e-10;

    /// <summary>A solve from the precision starts further from its answer than one with C, so its tolerance is lower.</summary>
    private const double PrecisionMargin = 0.01;

    private const int Probes = 32;
    private const int ProbeSeed = 0x10DE;

    private readonly SiteSolver solver = new(engine, sites);
    private readonly Once<DenseConditional> exact = new();
    private readonly Once<VarianceEstimate> sampled = new();
    private readonly Once<double[]> logRatios = new();

    public override string? Warning => engine.IsFew(Size) ? null : engine.SamplingWarning;

    /// <inheritdoc cref="SiteSolver.Iterations"/>
    public int Iterations => solver.Iterations;

    private bool HasFewSites => engine.IsFew(Sites.Count);

    public override double LogDeterminant(CancellationToken cancellation) => HasFewSites
        ? Exact(cancellation).LogDeterminant(cancellation)
        : solver.Nearby(cancellation).Conditional.LogDeterminant(cancellation) + LogRatios(cancellation).Average();

    public override double LogDeterminantError(CancellationToken cancellation)
    {
        if (HasFewSites)
            return 0;
        double[] estimates = LogRatios(cancellation);
        double mean = estimates.Average();
        return Math.Sqrt(estimates.Sum(one => (one - mean) * (one - mean)) / (Probes * (Probes - 1)));
    }

    public override void Solve(Span<double> y, int columns) => CancellableSolve(y, columns, CancellationToken.None);

    public override void CancellableSolve(Span<double> y, int columns, CancellationToken cancellation)
    {
        if (HasFewSites)
        {
            Exact(cancellation).Solve(y, columns);
            return;
        }

        for (int first = 0; first < columns; first += Panel.Width)
        {
            var some = y.Slice(first * Sites.Count, Math.Min(Panel.Width, columns - first) * Sites.Count);
            var right = new Panel(Sites.Count).Load(some);
            if (solver.ByPrecision(cancellation)?.TrySolve(right, PrecisionMargin * Tolerance, cancellation) != true)
            {
                right = solver.Solve(
                    engine.Products(cancellation), solver.Preconditioner(cancellation), right, Tolerance, cancellation).Solution;
            }

            right.Store(some);
        }
    }

    public override double[] CancellablePredict(ReadOnlySpan<double> y, CancellationToken cancellation)
    {
        var byPrecision = HasFewSites ? null : solver.ByPrecision(cancellation);
        if (byPrecision?.Means(new Panel(y.Length).Load(y), PrecisionMargin * Tolerance, cancellation) is not { } found)
            return base.CancellablePredict(y, cancellation);
        var means = new double[Size];
        found.Store(means);
        return means;
    }

    public override double[]? VarianceErrors(CancellationToken cancellation) =>
        engine.IsFew(Size) ? null : Sampled(cancellation).Errors;

    public override void Dispose()
    {
        solver.Dispose();
        exact.Current?.Dispose();
        base.Dispose();
    }

    protected override double[] FindVariances(CancellationToken cancellation) =>
        engine.IsFew(Size) ? Exact(cancellation).Variances(cancellation) : Sampled(cancellation).Values;

    // C⁻¹ is the covariance of C⁻¹y, for readings y drawn from the model.
    protected override double[] FindInverseDiagonal(CancellationToken cancellation)
    {
        if (HasFewSites)
            return Exact(cancellation).InverseDiagonal(cancellation);
        double[] known = solver.Nearby(cancellation).Conditional.InverseDiagonal(cancellation);
        var (own, control) = Simulators(_ => 1e-4, cancellation);
        return PairedDraws.Estimate(known, PairedDraws.Fewest, PairedDraws.Most, stream =>
            (own.Weights(stream(), cancellation), control.Weights(stream(), cancellation)), Drawers(cancellation)).Values;
    }

    private Workers Drawers(CancellationToken cancellation) => engine.Limits.Sharing(Size, cancellation).AmongPanels;

    private DenseConditional Exact(CancellationToken cancellation) => exact.Get(() => engine.ObserveExactly(Sites, cancellation));

    private VarianceEstimate Sampled(CancellationToken cancellation) => sampled.Get(() =>
    {
        double[] known = solver.Nearby(cancellation).Conditional.Variances(cancellation);

        // A solve's error is about its tolerance times the readings' size, and must be small beside what they leave unknown.
        double least = known.Where(variance => variance > 0).DefaultIfEmpty(double.PositiveInfinity).Min();
        var (own, control) = Simulators(
            meanSquare => Math.Clamp(0.01 * Math.Sqrt(least / meanSquare), Tolerance, 1e-3), cancellation);
        var estimate = PairedDraws.Estimate(known, PairedDraws.Fewest, PairedDraws.Most, stream =>
            (own.Errors(stream(), cancellation), control.Errors(stream(), cancellation)), Drawers(cancellation));
        double[]? ofScale = engine.ScaleErrors(cancellation);
        for (int i = 0; i < ofScale?.Length; i++)
            estimate.Errors[i] = double.Hypot(estimate.Errors[i], ofScale[i] * estimate.Values[i]);
        return estimate;
    });

    /// <summary>Simulators of this model and of the nearby one.</summary>
    /// <param name="tolerance">That of the solves, given the readings' mean square.</param>
    /// <param name="cancellation">Stops the work.</param>
    private (KrigingSimulator Own, KrigingSimulator Control) Simulators(
        Func<double, double> tolerance, CancellationToken cancellation)
    {
        var own = engine.Products(engine.ScaledParts(cancellation), FilterEngine.Rough);
        var control = engine.Products(solver.Nearby(cancellation).Model.Parts, FilterEngine.Rough);
        var precondition = HasFewSites ? null : solver.StrongestPreconditioner(cancellation);
        var byPrecision = HasFewSites ? null : solver.ByPrecision(cancellation);
        double ToleranceFor(Panel y) => tolerance(y.Dot(y)[0] / y.Size);
        void Solve(Panel y, CancellationToken token)
        {
            if (precondition is null)
                y.AsColumns((columns, count) => Exact(token).Solve(columns, count));
            else if (byPrecision?.TrySolve(y, PrecisionMargin * ToleranceFor(y), token) != true)
                solver.Solve(own, precondition, y, ToleranceFor(y), token).Solution.Values.CopyTo(y.Values);
        }

        // The weights can be huge, so K must be the very one that they were solved with.
        Panel Predict(Panel y, CancellationToken token)
        {
            if (byPrecision?.Means(y, PrecisionMargin * ToleranceFor(y), token) is { } found)
                return found;
            Solve(y, token);
            var means = y.Spread(Sites.Vertices, Size);
            (HasFewSites ? engine.Products(token) : own).Multiply(means, token);
            return means;
        }

        return (new(Sites, own, Solve, Predict), new(Sites, control, solver.SolveNearby, solver.PredictNearby));
    }

    /// <summary>
    /// Independent estimates of log det M⁻¹C, where M is the nearby model's C. A draw from M, whitened, points in a uniform
    /// direction. The streams are fixed, so the estimates are smooth in the parameters.
    /// </summary>
    private double[] LogRatios(CancellationToken cancellation) => logRatios.Get(() =>
    {
        var model = engine.Products(solver.Nearby(cancellation).Model.Parts, FilterEngine.Precise);
        return [.. Enumerable.Range(0, Probes / Panel.Width).SelectMany(stream =>
        {
            var readings = KrigingSimulator.Draw(Sites, model, new NormalStream(ProbeSeed, stream), cancellation).Readings;
            var run = solver.Solve(engine.Products(cancellation), solver.SolveNearby, readings, 1e-6, cancellation);
            return Enumerable.Range(0, Panel.Width).Select(lane => Sites.Count * run.MeanLogarithm(lane));
        })];
    });
}
