using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The uncertainty of a fit by an approximate likelihood. With H the derivative of the gradient of −2 log L and V its covariance,
/// the estimates' is H⁻¹VH⁻ᵀ. Where the boundary is slight, V = 2H, and that is the inverse of the Fisher information. The
/// probes' noise in the gradient is added to V.
/// </summary>
internal sealed class SpectralInference
{
    private readonly ScoreVariance? middle;
    private readonly double[] full;

    /// <param name="likelihood">The likelihood.</param>
    /// <param name="estimate">Its estimate.</param>
    /// <param name="fitter">Evaluates it.</param>
    /// <param name="earlier">The same with fewer probes. Its V is kept if the estimate has hardly moved.</param>
    public SpectralInference(
        SpectralLikelihood likelihood, SpectralEstimate estimate, ModelFitter fitter, SpectralInference? earlier)
    {
        var (data, chart, (fitted, profile)) = (likelihood.Data, likelihood.Chart, estimate);
        double[] point = fitted.Minimum.Point, measure = likelihood.Measure.Mean;
        full = likelihood.Grid.Full(point, profile.Scale);
        var slopes = likelihood.Grid.Slopes(full);
        double Mean(Func<double, double> function) =>
            ChebyshevSeries.Integrate(DensityGrid.Series(slopes.Values, function), measure) / data.Coverage.Sites;
        Contrast = Math.Max(Mean(value => value) * Mean(value => 1 / value), 1);
        UsesSandwich = data.Coverage.BoundaryShare * Contrast * Contrast > 0.05;
        LogLikelihoodError = likelihood.ValueError(slopes.Values);

        double[] information = slopes.Information(measure, data.Repeats);
        double[] sensitivity = information, variance = Array.ConvertAll(information, value => 2 * value);
        double[] meanCovariance = profile.Covariance;
        if (UsesSandwich)
        {
            bool isKept = earlier?.middle is not null
                && earlier.full.Zip(full).All(pair => Math.Abs(pair.First - pair.Second) < 0.005);
            middle = isKept ? earlier!.middle! : new ScoreVariance(likelihood, full, slopes);
            (variance, meanCovariance) =
                (middle.Scores, SmallMatrix.Sandwich(profile.Covariance, middle.Mean, data.Design.Count));
            try
            {
                sensitivity = likelihood.Sensitivity(full, slopes, fitter);
            }
            catch (InvalidModelException)
            {
                sensitivity = new double[information.Length];
            }
        }

        double[] coefficientVariances = data.Design.Variances(meanCovariance);
        int[] curved = [.. Enumerable.Range(0, full.Length).Where(i => i == point.Length
            || (!chart.IsOnBound(point, i) && information[i * (full.Length + 1)] > 2 * Uncertainty.Flat))];
        int size = curved.Length;
        double[] Part(double[] matrix) => SmallMatrix.Select(matrix, full.Length, curved);
        if (SmallMatrix.PositiveInverse(Part(information), size) is not { } fisher
            || Enumerable.Range(0, size).Any(i => 2 * fisher[i * (size + 1)] > 1 / Uncertainty.Flat)
            || SmallMatrix.Inverse(Part(sensitivity), size) is not { } bread)
        {
            Uncertainty = new(profile, null, coefficientVariances, []);
            return;
        }

        double[] covariance = SmallMatrix.Sandwich(bread, Part(variance), size), probed = new double[covariance.Length];
        for (int replicate = 0; likelihood.Probes > 0 && replicate < ProbeEstimate.Batch; replicate++)
        {
            double[] error = likelihood.ScoreError(slopes, replicate);
            double[] shift = SmallMatrix.Multiply(bread, Array.ConvertAll(curved, axis => error[axis]), size);
            for (int at = 0; at < probed.Length; at++)
                probed[at] += shift[at % size] * shift[at / size] / (ProbeEstimate.Batch * (ProbeEstimate.Batch - 1));
        }

        for (int at = 0; at < covariance.Length; at++)
        {
            if (at % (size + 1) == 0)
                ProbeError = Math.Max(ProbeError, Math.Sqrt(probed[at] / covariance[at]));
            covariance[at] += probed[at];
        }

        Uncertainty = new(profile, Variances(likelihood.Grid, full, curved, covariance), coefficientVariances, curved);
    }

    public Uncertainty Uncertainty { get; }

    /// <summary>∫F dμ · ∫1/F dμ, which is 1 for white noise. Gaps do harm in proportion to it.</summary>
    public double Contrast { get; }

    public bool UsesSandwich { get; }

    /// <summary>The largest error that the probes leave in an estimate, over its standard error.</summary>
    public double ProbeError { get; }

    /// <summary>The standard error that the probes leave in log L.</summary>
    public double LogLikelihoodError { get; }

    /// <summary>The variances of the named parameters, by the delta method.</summary>
    private static double[] Variances(DensityGrid grid, double[] full, int[] axes, double[] covariance)
    {
        double[] Parameters(int axis, double move)
        {
            var (point, scale) = grid.Split([.. full.Select((x, i) => i == axis ? x + move : x)]);
            return [.. grid.Chart.Parameters(point, scale).Values];
        }

        var ends = Array.ConvertAll(axes, axis => (Up: Parameters(axis, Stencil.Step), Down: Parameters(axis, -Stencil.Step)));
        var variances = new double[Parameters(-1, 0).Length];
        for (int j = 0; j < variances.Length && axes.Length > 0; j++)
        {
            double[] slopes = Array.ConvertAll(ends, end => (end.Up[j] - end.Down[j]) / (2 * Stencil.Step));
            variances[j] = SmallMatrix.Sandwich(slopes, covariance, 1)[0];
        }

        return variances;
    }
}
