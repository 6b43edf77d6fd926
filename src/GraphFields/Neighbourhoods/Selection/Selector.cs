using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Fits each neighbourhood of a family on common sites, chooses one by a penalty, and fits that on all its own sites.
/// </summary>
internal sealed class Selector
{
    /// <summary>Neighbourhoods with less of the largest weight than this stay out of an average, which keeps it sparse.</summary>
    private const double LeastWeight = 1e-4;

    private readonly List<string> warnings = [];
    private readonly double cap;
    private readonly CancellationToken cancellation;

    public Selector(
        NeighbourhoodFamily family, IEnumerable<double[]> rows, SelectionOptions options, CancellationToken cancellation)
    {
        (Family, cap, this.cancellation) = (family, options.EigenvalueCap ?? double.PositiveInfinity, cancellation);
        var workers = new Workers(Environment.ProcessorCount, cancellation);
        var regressions = family.Regress(rows, workers);
        int last = UsableModels.Largest(family.Dimensions, regressions, options.MaxDimension is not null, warnings);
        SiteCount = regressions[last].Count;
        var (fits, criteria) = options.UsesLikelihood
            ? ByLikelihood(rows, last, workers)
            : ByLeastSquares(regressions[last], last);
        int[] dimensions = family.Dimensions[..fits.Length];
        double[] totals = Array.ConvertAll(criteria, criterion => criterion * (options.UsesLikelihood ? 1 : SiteCount));

        Path = new(dimensions, totals);
        if (options.Rule is SelectionRule.GuardedSlope or SelectionRule.Slope)
            MinimalPenalty = SlopeHeuristic.MinimalPenalty(
                Path, criteria[^1], options.Rule == SelectionRule.GuardedSlope, warnings);
        Penalty = 2 * MinimalPenalty ?? options.Rule switch
        {
            SelectionRule.Aic => 2,
            SelectionRule.Bic => Math.Log(SiteCount),
            _ => options.PenaltyScale!.Value * cap * cap,
        };
        Dimension = Path.DimensionAt(Penalty);

        int chosen = Array.IndexOf(dimensions, Dimension);
        double[] weights = options.Average
            ? Weights(dimensions, totals, chosen)
            : [.. dimensions.Select(d => d == Dimension ? 1.0 : 0)];
        Result = Combine(weights, regressions, model =>
            regressions[model].Count == SiteCount ? fits[model] : Fit(regressions[model], model));
        Models = [.. fits.Select((fit, model) => new NeighbourhoodModel(family, fit, criteria[model], weights[model]))];
        if (Result.IsIntrinsic)
        {
            warnings.Add(
                "The fit is intrinsic: it lies on the boundary of the valid fields, as a trend or a very long range makes it. "
                + "It can fill gaps, but has no stationary distribution.");
        }
    }

    public NeighbourhoodFamily Family { get; }

    public long SiteCount { get; }

    public IReadOnlyList<NeighbourhoodModel> Models { get; }

    public PenaltyPath Path { get; }

    public double? MinimalPenalty { get; }

    public double Penalty { get; }

    public int Dimension { get; }

    public ClassFit Result { get; }

    public IReadOnlyList<string> Warnings => warnings.AsReadOnly();

    private ClassFit Fit(Regression regression, int model) =>
        regression.Fit(Family.Dimensions[model], Family.Spectrum, cap, cancellation);

    private (ClassFit[] Fits, double[] Criteria) ByLeastSquares(Regression common, int last)
    {
        ClassFit[] fits = [.. Enumerable.Range(0, last + 1).Select(model => Fit(common, model))];
        return (fits, Array.ConvertAll(fits, fit => fit.Variance));
    }

    private (ClassFit[] Fits, double[] Criteria) ByLikelihood(IEnumerable<double[]> rows, int last, Workers workers)
    {
        var (power, count) = (Family as LatticeFamily)?.Periodogram(rows, workers) ?? throw new GraphFieldsException(
            "AIC and BIC need the likelihood, which is at hand only for offsets on a torus without gaps. Use a slope rule.");
        var likelihood = new TorusLikelihood((TorusSpectrum)Family.Spectrum, power, count);
        var fits = Family.Dimensions[..(last + 1)].Select(dimension => likelihood.Maximise(dimension, cancellation))
            .TakeWhile(fit => fit is not null).Select(fit => fit!.Value).ToArray();
        if (fits.Length <= last)
            warnings.Add(Invariant($"The likelihood has no maximum from dimension {Family.Dimensions[fits.Length]} on."));
        return (Array.ConvertAll(fits, fit => fit.Fit), Array.ConvertAll(fits, fit => fit.Deviance));
    }

    // exp(−penalised criterion / 4 N_min), where the penalty is 2 N_min.
    private double[] Weights(int[] dimensions, double[] totals, int chosen)
    {
        double[] weights = [.. totals.Select((total, model) =>
            Math.Exp((totals[chosen] - total + (Penalty * (Dimension - dimensions[model]))) / (2 * Penalty)))
            .Select(weight => weight < LeastWeight ? 0 : weight)];
        Loops.Scale(1 / weights.Sum(), weights);
        return weights;
    }

    // The valid set is convex, so an average is valid.
    private ClassFit Combine(double[] weights, Regression[] regressions, Func<int, ClassFit> fit)
    {
        int widest = Array.FindLastIndex(weights, weight => weight > 0);
        if (weights[widest] == 1)
            return fit(widest);
        var theta = new double[Family.Dimensions[widest]];
        for (int model = 0; model <= widest; model++)
        {
            if (weights[model] > 0)
                Loops.AddScaled(weights[model], fit(model).Theta, theta.AsSpan(0, Family.Dimensions[model]));
        }

        return regressions[widest].Settle(theta, Family.Spectrum);
    }
}
