using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Solves with the readings' covariance C by conjugate gradients, and chooses their preconditioner.</summary>
internal sealed class SiteSolver(FilterEngine engine, Sites sites) : IDisposable
{
    private const int TrialSeed = 0x7121;

    private readonly Once<Tuple<NearbyModel, Conditional>> nearby = new();
    private readonly Once<PanelMap> preconditioner = new();
    private readonly Once<PrecisionKriging> byPrecision = new();
    private int iterations;

    /// <summary>The iterations so far, which measure the work done.</summary>
    public int Iterations => Volatile.Read(ref iterations);

    /// <summary>The nearby model, read at the same sites with the same noise.</summary>
    public (NearbyModel Model, Conditional Conditional) Nearby(CancellationToken cancellation) => nearby.Get(() =>
        NearbyModel.Create(engine, engine.ScaledParts(cancellation), engine.Precisions, sites.Noise.Average(),
            model => model.Observe(sites, cancellation), cancellation).ToTuple()).ToValueTuple();

    /// <summary>Replaces each lane y by the nearby model's C⁻¹y.</summary>
    public void SolveNearby(Panel y, CancellationToken cancellation)
    {
        var conditional = Nearby(cancellation).Conditional;
        y.AsColumns((columns, count) => conditional.Solve(columns.AsSpan(0, count * y.Size), count));
    }

    /// <summary>The nearby model's posterior mean at every vertex, given each lane of readings.</summary>
    public Panel PredictNearby(Panel y, CancellationToken cancellation)
    {
        var columns = new double[Panel.Width * y.Size];
        y.Store(columns);
        return new Panel(engine.Size).Load(
            [.. columns.Chunk(y.Size).SelectMany(column => Nearby(cancellation).Conditional.Predict(column))]);
    }

    /// <summary>The way to solve from the precision, where the engine has one.</summary>
    public PrecisionKriging? ByPrecision(CancellationToken cancellation) => engine.SolvesByPrecision
        ? byPrecision.Get(() => new(engine.ScaledParts(cancellation)[0], sites, engine.Limits))
        : null;

    /// <summary>The preconditioner for a caller that may need nothing but solves, and so may be spared a sparse factor.</summary>
    public PanelMap Preconditioner(CancellationToken cancellation) => preconditioner.Get(() =>
    {
        if (engine.Precisions.Length > 0)
            return SolveNearby;
        if (engine.FilterPatience((double)sites.Count / engine.Size) is > 0 and int patience)
        {
            var filter = FilterPreconditioner.Create(engine, sites, cancellation);
            var probe = new Panel(sites.Count).Load(new NormalStream(TrialSeed, 0).Next(sites.Count));
            if (Run(engine.Products(cancellation), filter, probe, 1e-3, patience, cancellation).Converged)
                return filter;
        }

        return StrongestPreconditioner(cancellation);
    });

    /// <summary>The preconditioner for a caller that needs the nearby model in any case.</summary>
    public PanelMap StrongestPreconditioner(CancellationToken cancellation) =>
        engine.Precisions.Length > 0 || Nearby(cancellation).Model.Order > 0
            ? SolveNearby
            : FilterPreconditioner.Create(engine, sites, cancellation);

    /// <exception cref="InvalidModelException">The iterations do not converge.</exception>
    public ConjugateGradients Solve(
        PanelCovariance covariance, PanelMap precondition, Panel y, double tolerance, CancellationToken cancellation)
    {
        var run = Run(covariance, precondition, y, tolerance, engine.Limits.MaxIterations, cancellation);
        return run.Converged ? run : throw new InvalidModelException(
            Invariant($"Conjugate gradients did not converge in {run.Iterations:N0} iterations: ")
            + "the field is so smooth that some readings nearly fix the others. "
            + "Allow more noise, use a rougher density or a shorter range, or use the sparse engine with a rational density.");
    }

    public void Dispose()
    {
        nearby.Current?.Item2.Dispose();
        nearby.Current?.Item1.Dispose();
    }

    private ConjugateGradients Run(
        PanelCovariance covariance, PanelMap precondition, Panel y, double tolerance, int limit, CancellationToken cancellation)
    {
        void Multiply(Panel x, CancellationToken token)
        {
            var whole = x.Spread(sites.Vertices, engine.Size);
            covariance.Multiply(whole, token);
            x.ScaleRows(sites.Noise);
            x.Add(whole.Pick(sites.Vertices));
        }

        var run = new ConjugateGradients(Multiply, precondition, y, tolerance, limit, cancellation);
        Interlocked.Add(ref iterations, run.Iterations);
        return run;
    }
}
