using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Fits by the approximate likelihoods, and decides how the unbiased one corrects for gaps. It is not safe to share between
/// threads.
/// </summary>
internal sealed class SpectralFitter(FitData data, ModelFitter fitter)
{
    private readonly Dictionary<(GraphOperator, EdgeWeighting), SpectralStatistics> statistics = [];
    private readonly Refinement refinement = new(data, fitter);

    /// <summary>
    /// Fits well enough to rank the model, or to start an exact fit: by Whittle's likelihood, or with gaps by bands.
    /// </summary>
    /// <exception cref="InvalidModelException">No starting point gives a usable covariance.</exception>
    public FittedModel Rank(ModelForm form, FittedModel? near)
    {
        var own = StatisticsOf(form);
        int? inverseDegree = PolynomialDegrees(form).Inverse;
        LikelihoodMaker make = data.Coverage.HasBoundary
            ? (degree, probes) => Expected(own, form, degree, probes, inverseDegree, isRanking: true)
            : (degree, probes) => new WhittleLikelihood(own, form, Likelihood.Whittle, degree, probes, inverseDegree, null);
        return refinement.Rank(make, near);
    }

    /// <summary>The fit with its uncertainty; null if the exact likelihood must take over, for a reason that is noted.</summary>
    /// <exception cref="InvalidModelException">No starting point gives a usable covariance.</exception>
    public FinishedFit? Fit(ModelForm form, Likelihood kind, FittedModel? near)
    {
        var own = StatisticsOf(form);
        var (inverseDegree, densityDegree) = PolynomialDegrees(form);
        LikelihoodMaker Whittle(Taper[]? tapers) => (degree, probes) =>
            new WhittleLikelihood(own, form, kind, degree, probes, inverseDegree, tapers);
        if (!data.Coverage.HasBoundary)
        {
            bool mayBeExact = new GraphCost(data.Graph).AllowsExactLikelihood;
            return refinement.Fit(Whittle(null), GapCorrection.None, near, needsAccuracy: mayBeExact) ?? GiveUp(
                "The range is too long for Chebyshev series. Without gaps the likelihoods are equal, so the fit is exact.");
        }

        if (kind != Likelihood.Unbiased)
        {
            return refinement.Fit(
                kind == Likelihood.Whittle ? Whittle(null) : (degree, probes) => new SzegoLikelihood(own, form, degree, probes),
                GapCorrection.None, near, needsAccuracy: false);
        }

        string failure = "neither the density, with its noise, nor its inverse is a polynomial";
        if ((inverseDegree ?? densityDegree) is int hops && Tapers(own, hops, out failure) is { } tapers)
        {
            if (refinement.Fit(Whittle(tapers), GapCorrection.Taper, near, needsAccuracy: true) is { } tapered)
            {
                fitter.Notes.Add(Invariant($"Gaps are corrected by the tapered periodogram, over pairs within {hops} hop")
                    + Invariant($"{(hops == 1 ? "" : "s")}; the largest entry of B is {tapers.Max(taper => taper.Largest):G4}."));
                return tapered;
            }

            failure = "the tapered likelihood has no maximum among the valid models";
        }

        var fit = refinement.Fit(
            (degree, probes) => Expected(own, form, degree, probes, inverseDegree, isRanking: false),
            GapCorrection.ExpectedMoments, near, needsAccuracy: true);
        if (fit is null)
            return GiveUp(
                "The unbiased likelihood's equations have no root among the models that it can compute, "
                + "so the fit is by the exact likelihood.");
        fitter.Notes.Add($"Gaps are corrected by expected moments. The tapered periodogram does not apply: {failure}.");
        return fit;
    }

    private FinishedFit? GiveUp(string reason)
    {
        fitter.Warnings.Add(reason);
        return null;
    }

    private SpectralStatistics StatisticsOf(ModelForm form)
    {
        if (!statistics.TryGetValue((form.Operator, form.Weighting), out var own))
        {
            // Each holds its operator, and a search may try dozens.
            if (statistics.Count >= 6)
                statistics.Clear();
            statistics[(form.Operator, form.Weighting)] = own =
                new(data, data.Graph.Operator(form.Operator, form.Weighting), fitter.AllWorkers);
        }

        return own;
    }

    /// <summary>The degree of 1/F in the AR case, and of F in the MA case.</summary>
    private (int? Inverse, int? Density) PolynomialDegrees(ModelForm form)
    {
        if (!form.Density.IsRational)
            return (null, null);
        var degrees = form.Density.Degrees(StatisticsOf(form).Operator);
        return (degrees is [(0, var inverse)] && data.Options.NoiseVariance == 0 ? inverse : null,
            Array.TrueForAll(degrees, term => term.Denominator == 0) ? degrees.Max(term => term.Numerator) : null);
    }

    private Taper[]? Tapers(SpectralStatistics own, int hops, out string failure)
    {
        fitter.Stage = "classing pairs of vertices";
        var tapers = new Taper[data.Groups.Length];
        failure = "";
        for (int group = 0; group < tapers.Length; group++)
        {
            if (Taper.Find(own.Operator, data.Groups[group].Mask.Vertices, hops, own.Workers, out failure) is not { } taper)
                return null;
            tapers[group] = taper;
        }

        return tapers;
    }

    private ExpectedMoments Expected(
        SpectralStatistics own, ModelForm form, int degree, int probes, int? inverseDegree, bool isRanking)
    {
        int wanted = isRanking ? 0 : Math.Min(Math.Min(inverseDegree ?? 64, degree), Leakage.AffordableDegree(data));
        var table = own.Table(Math.Max(wanted + (wanted % 2), MomentBands.Degree), degree, probes);
        return new(own, form, table.High, probes, inverseDegree, table);
    }
}
