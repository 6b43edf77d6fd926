using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Kriging by conjugate gradients on the posterior precision Q + 1/noise, for a field whose Q is a polynomial in W. An iteration
/// takes a few passes over W where one on C takes hundreds, and the more vertices are read, the fewer iterations there are.
/// </summary>
internal sealed class PrecisionKriging
{
    /// <summary>Scattered readings take a few dozen iterations for this tolerance, and a wide unread region hundreds.</summary>
    private const double TrialTolerance = 1e-5;

    private const int TrialIterations = 150, TrialSeed = 0x7121;

    private readonly Sites sites;
    private readonly OperatorMatrix w;
    private readonly IterativeLimits limits;
    private readonly double[] series, unscale, ofReadings, inverseDiagonal;

    /// <param name="part">A component that <see cref="Serves"/>, with all of its S as its vertex scale.</param>
    /// <param name="sites">Where it is read.</param>
    /// <param name="limits">The iterations and the threads.</param>
    public PrecisionKriging(SpectralPart part, Sites sites, IterativeLimits limits)
    {
        (this.sites, w, this.limits) = (sites, part.Operator, limits);
        series = ChebyshevSeries.Truncate(x => 1 / part.Density.Evaluate(x, w.Top), w.Interval, part.Hops);
        unscale = [.. Enumerable.Range(0, w.Size).Select(vertex => 1 / (part.VertexScale?[vertex] ?? 1))];

        // The first coefficient is a mean of 1/f, which is as near to Q's diagonal as a preconditioner needs.
        ofReadings = new double[w.Size];
        inverseDiagonal = Array.ConvertAll(unscale, factor => 1 / (series[0] * factor * factor));
        foreach (var (vertex, noise) in sites.Vertices.Zip(sites.Noise))
        {
            // An exact reading gets no step, and so stays where it starts.
            ofReadings[vertex] = noise > 0 ? 1 / noise : 0;
            inverseDiagonal[vertex] *= noise / (noise + inverseDiagonal[vertex]);
        }
    }

    /// <summary>Whether the components are a single autoregression.</summary>
    public static bool Serves(SpectralPart[] parts) =>
        parts is [{ Density.Terms: [var term] } part] && term.Rational(part.Operator) is { Numerators.Length: 0 };

    /// <summary>Whether a trial converges soon enough to be repeated for hundreds of draws.</summary>
    public static bool IsQuick(SpectralPart part, Sites sites, IterativeLimits limits, CancellationToken cancellation)
    {
        var probe = new Panel(sites.Count).Load(new NormalStream(TrialSeed, 0).Next(sites.Count));
        var trial = new PrecisionKriging(part, sites, limits with { MaxIterations = TrialIterations });
        return trial.Means(probe, TrialTolerance, cancellation) is not null;
    }

    /// <summary>The posterior mean at every vertex, given each lane of readings; null if the iterations run out.</summary>
    public Panel? Means(Panel y, double tolerance, CancellationToken cancellation)
    {
        Panel spare = new(w.Size), otherSpare = new(w.Size), held = new(w.Size);
        void MultiplyPosterior(Panel x, CancellationToken token)
        {
            x.Values.CopyTo(held.Values);
            held.ScaleRows(ofReadings);
            MultiplyPrior(x, spare, otherSpare, token);
            x.Add(held);
        }

        // The unknown is the departure from the readings, which keeps the equations well scaled however small the noise.
        Panel means = y.Spread(sites.Vertices, w.Size), pull = means.Copy();
        MultiplyPrior(pull, spare, otherSpare, cancellation);
        var run = new ConjugateGradients(
            MultiplyPosterior, (x, _) => x.ScaleRows(inverseDiagonal), pull, tolerance, limits.MaxIterations, cancellation);
        means.Add(run.Solution, -1);
        return run.Converged ? means : null;
    }

    /// <summary>Replaces each lane y by C⁻¹y, which is Q times the means at the sites. False if the iterations run out.</summary>
    public bool TrySolve(Panel y, double tolerance, CancellationToken cancellation)
    {
        if (Means(y, tolerance, cancellation) is not { } means)
            return false;
        MultiplyPrior(means, new(w.Size), new(w.Size), cancellation);
        means.Pick(sites.Vertices).Values.CopyTo(y.Values);
        return true;
    }

    private void MultiplyPrior(Panel x, Panel spare, Panel otherSpare, CancellationToken cancellation)
    {
        x.ScaleRows(unscale);
        w.Chebyshev.Apply([series], x, spare, otherSpare, limits.Sharing(w.Size, cancellation).WithinPanel);
        x.ScaleRows(unscale);
    }
}
