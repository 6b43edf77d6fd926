using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Makes one likelihood for one form of model, at a given resolution.</summary>
internal delegate SpectralLikelihood LikelihoodMaker(int degree, int probes);

/// <summary>
/// Maximises an approximate likelihood. It doubles the degree until the series' missing terms no longer matter at the estimate,
/// then adds probes until their noise is within the tolerance.
/// </summary>
internal sealed class Refinement(FitData data, ModelFitter fitter)
{
    private const int FirstDegree = 32;

    /// <summary>The matrix entries that the moments, and the probes, may visit: about a minute's worth, and 5 s.</summary>
    private const double DegreeWork = 4e10, ProbeWork = 3e9;

    private double Tolerance => data.Options.Tolerance;

    /// <summary>A rough fit, with the fewest probes.</summary>
    public FittedModel Rank(LikelihoodMaker make, FittedModel? near)
    {
        int maxDegree = Math.Min(MaxDegree(DegreeWork / 16), data.Coverage.HasBoundary ? 256 : 1024);
        return Resolve(make, FirstDegree, ProbeEstimate.Batch, maxDegree, near, isFinal: false).Searched;
    }

    /// <summary>The fit with its uncertainty, to the tolerance.</summary>
    /// <param name="make">Makes the likelihood.</param>
    /// <param name="correction">What it does about gaps.</param>
    /// <param name="near">A start.</param>
    /// <param name="needsAccuracy">Whether to give null, rather than a doubtful result, since another way remains.</param>
    public FinishedFit? Fit(LikelihoodMaker make, GapCorrection correction, FittedModel? near, bool needsAccuracy)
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

    private int MaxDegree(double work)
    {
        double panels = data.Groups.Sum(group => (double)group.Columns.Length / group.Total.Length) / Panel.Width;
        return (int)Math.Clamp(2 * work / (Math.Max(panels, 1) * data.Graph.Pattern.EntryCount), 128, 8192);
    }

    /// <summary>Fits at rising degrees, until the missing terms are negligible or the degree may rise no more.</summary>
    private (SpectralLikelihood Likelihood, FittedModel Searched, double Truncation) Resolve(
        LikelihoodMaker make, int degree, int probes, int maxDegree, FittedModel? near, bool isFinal)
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
