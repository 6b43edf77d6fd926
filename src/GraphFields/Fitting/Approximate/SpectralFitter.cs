using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Fits by the approximate likelihoods. It doubles the degree until the series' missing terms no longer matter at the estimate,
/// then adds probes until their noise is within the tolerance. It is not safe to share between threads.
/// </summary>
internal sealed class SpectralFitter(FitData data, ModelFitter fitter)
{
    private const int FirstDegree = 32;

    /// <summary>
    /// The matrix entries that one set of moments, and one set of probes, may visit: about a minute, and 5 s.
    /// </summary>
    private const double DegreeWork = 4e10, ProbeWork = 3e9;

    private readonly Dictionary<(GraphOperator, EdgeWeighting), SpectralStatistics> statistics = [];

    private delegate SpectralLikelihood Maker(int degree, int probes);

    private double Tolerance => data.Options.Tolerance;

    /// <summary>
    /// Fits well enough to rank the model, or to start an exact fit: by Whittle's likelihood, or with gaps by bands.
    /// </summary>
    /// <exception cref="InvalidModelException">No starting point gives a usable covariance.</exception>
    public FittedModel Rank(ModelForm form, FittedModel? near)
    {
        var own = StatisticsOf(form);
        int? inverseDegree = PolynomialDegrees(form).Inverse;
        Maker make = data.Coverage.HasBoundary
            ? (degree, probes) => Expected(own, form, degree, probes, inverseDegree, isRanking: true)
            : (degree, probes) => new WhittleLikelihood(own, form, Likelihood.Whittle, degree, probes, inverseDegree, null);
        int maxDegree = Math.Min(MaxDegree(DegreeWork / 16), data.Coverage.HasBoundary ? 256 : 1024);
        return Resolve(make, FirstDegree, ProbeEstimate.Batch, maxDegree, near, isFinal: false).Searched;
    }

    /// <summary>The fit with its uncertainty; null if the exact likelihood must take over, for a reason that is noted.</summary>
    /// <exception cref="InvalidModelException">No starting point gives a usable covariance.</exception>
    public FinishedFit? Fit(ModelForm form, Likelihood kind, FittedModel? near)
    {
        var own = StatisticsOf(form);
        var (inverseDegree, densityDegree) = PolynomialDegrees(form);
        Maker Whittle(Taper[]? tapers) => (degree, probes) =>
            new WhittleLikelihood(own, form, kind, degree, probes, inverseDegree, tapers);
        if (!data.Coverage.HasBoundary)
        {
            return Fit(Whittle(null), GapCorrection.None, near, needsAccuracy: data.Graph.VertexCount <= ModelChoice.ExactSize)
                ?? GiveUp(
                    "The range is too long for Chebyshev series. Without gaps the likelihoods are equal, so the fit is exact.");
        }

        if (kind != Likelihood.Unbiased)
        {
            return Fit(
                kind == Likelihood.Whittle ? Whittle(null) : (degree, probes) => new SzegoLikelihood(own, form, degree, probes),
                GapCorrection.None, near, needsAccuracy: false);
        }

        string failure = "neither the density, with its noise, nor its inverse is a polynomial";
        if ((inverseDegree ?? densityDegree) is int hops && Tapers(own, hops, out failure) is { } tapers)
        {
            if (Fit(Whittle(tapers), GapCorrection.Taper, near, needsAccuracy: true) is { } tapered)
            {
                fitter.Notes.Add(Invariant($"Gaps are corrected by the tapered periodogram, over pairs within {hops} hop")
                    + Invariant($"{(hops == 1 ? "" : "s")}; the largest entry of B is {tapers.Max(taper => taper.Largest):G4}."));
                return tapered;
            }

            failure = "the tapered likelihood has no maximum among the valid models";
        }

        var fit = Fit(
            (degree, probes) => Expected(own, form, degree, probes, inverseDegree, isRanking: false),
                GapCorrection.ExpectedMoments, near, needsAccuracy: true);
        if (fit is null)
            return GiveUp(
                "The unbiased likelihood's equations have no root among the valid models, "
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

    private int MaxDegree(double work)
    {
        double panels = data.Groups.Sum(group => (double)group.Columns.Length / group.Total.Length) / Panel.Width;
        return (int)Math.Clamp(2 * work / (Math.Max(panels, 1) * data.Graph.Pattern.EntryCount), 128, 8192);
    }

    /// <summary>Fits at rising degrees, until the missing terms are negligible or the degree may rise no more.</summary>
    private (SpectralLikelihood Likelihood, FittedModel Searched, double Truncation) Resolve(
        Maker make, int degree, int probes, int maxDegree, FittedModel? near, bool isFinal)
    {
        for (FittedModel? last = null; ; degree *= 2)
        {
            var likelihood = make(degree, probes);
            degree = likelihood.Degree;
            try
            {
                // What was out of reach at the last degree may be the better hill.
                last = likelihood.IsCostly && last is not null ? last : fitter.Rank(data, likelihood.Chart, last ?? near);
                last = isFinal ? fitter.Polish(data, likelihood.Chart, last) : last;
            }
            catch (InvalidModelException) when (2 * degree <= maxDegree)
            {
                continue;
            }

            // An error of e in −2 log L moves an estimate by at most √e standard errors. Where it costs nothing, ask for far
            // less.
            double truncation = likelihood.Truncation(likelihood.Chart.Model(last.Minimum.Point));
            bool isCheap = !likelihood.IsCostly && degree < 1024
                && Work(likelihood) * Math.Max(likelihood.Probes, 64) < SpectralTraces.CheapWork * 4;
            double allowed = !isFinal ? 0.1 : isCheap ? Math.Min(1e-7, Tolerance * Tolerance) : Tolerance * Tolerance / 2;
            if (truncation <= allowed || 2 * degree > maxDegree)
                return (likelihood, last, truncation);
        }
    }

    /// <summary>The matrix entries, or the like of them, that one panel of probes visits.</summary>
    private double Work(SpectralLikelihood likelihood) =>
        (likelihood is ExpectedMoments ? 3.0 : 0.5) * likelihood.Degree * data.Graph.Pattern.EntryCount;

    /// <param name="make">Makes the likelihood.</param>
    /// <param name="correction">What it does about gaps.</param>
    /// <param name="near">A start.</param>
    /// <param name="needsAccuracy">Whether to give null, rather than a doubtful result, since another way remains.</param>
    private FinishedFit? Fit(Maker make, GapCorrection correction, FittedModel? near, bool needsAccuracy)
    {
        int maxDegree = correction == GapCorrection.ExpectedMoments
            ? Math.Min(MaxDegree(DegreeWork / 6), 1024)
            : MaxDegree(DegreeWork);
        SpectralInference? inference = null;
        for (int degree = FirstDegree, probes = ProbeEstimate.Batch; ;)
        {
            fitter.Stage = "fitting";
            SpectralLikelihood likelihood;
            double truncation;
            try
            {
                (likelihood, near, truncation) = Resolve(make, degree, probes, maxDegree, near, isFinal: true);
            }
            catch (InvalidModelException) when (needsAccuracy)
            {
                return null;
            }

            bool isDoubtful = truncation > Math.Max(Tolerance * Tolerance, 0.01)
                || (correction == GapCorrection.Taper && near.Minimum.End != SearchEnd.Converged);
            if ((isDoubtful && needsAccuracy) || likelihood.Finish(near, fitter) is not { } estimate)
                return null;
            fitter.Stage = "finding standard errors";
            inference = new SpectralInference(likelihood, estimate, fitter, inference);

            // The error falls as the root of the number of probes. That of log L is cut too, while it is cheap.
            double Affordable(double work) => Panel.Width * work / Work(likelihood);
            double Needed(double error) => 1.3 * probes * Math.Pow(error / Tolerance, 2);
            double forEstimates = inference.ProbeError > Tolerance * Math.Sqrt(0.9) ? Needed(inference.ProbeError) : 0;
            double wanted = Math.Max(
                Math.Min(forEstimates, Affordable(ProbeWork * Math.Max(1, 0.01 / (Tolerance * Tolerance)))),
                Math.Min(Needed(inference.LogLikelihoodError), Affordable(4 * SpectralTraces.CheapWork)));
            if (likelihood.Probes > 0 && wanted >= 1.25 * probes + 4)
            {
                (degree, probes) =
                    (likelihood.Degree, ProbeEstimate.Batch * (int)Math.Ceiling(Math.Min(wanted, 1 << 24) / ProbeEstimate.Batch));
                continue;
            }

            var approximation = new LikelihoodApproximation
            {
                Correction = correction,
                Degree = likelihood.Degree,
                Probes = likelihood.Probes,
                EstimateError = Math.Sqrt(Math.Pow(inference.ProbeError, 2) + Math.Max(truncation, 0)),
                LogLikelihoodError = inference.LogLikelihoodError + (Math.Max(truncation, 0) / 2),
                UsesSandwich = inference.UsesSandwich,
            };
            Warn(likelihood.Chart.Likelihood, inference, isDoubtful);
            return new(estimate.Fitted, inference.Uncertainty, approximation);
        }
    }

    private void Warn(Likelihood kind, SpectralInference inference, bool isDoubtful)
    {
        if (isDoubtful)
        {
            fitter.Warnings.Add(
                "The range is too long for Chebyshev series of any affordable degree, so the fitted one may be too short. "
                + "Use the exact likelihood.");
        }

        // Zeros in the gaps inflate the quadratic form by about the share of cut edges times the density's contrast.
        var coverage = data.Coverage;
        double bias = coverage.CutShare * (inference.Contrast - 1) * Math.Sqrt(coverage.Sites / 2);
        if (kind != Likelihood.Unbiased && (coverage.CutShare >= 0.05 || bias > 0.5))
        {
            fitter.Warnings.Add(
                $"The {kind.ToString().ToLowerInvariant()} likelihood is biased here: "
                + Invariant($"{100 * coverage.CutShare:G2}% of the read vertices' edges lead to a gap, ")
                + "and the standard errors do not cover that bias. Use the unbiased or the exact likelihood.");
        }
    }
}
