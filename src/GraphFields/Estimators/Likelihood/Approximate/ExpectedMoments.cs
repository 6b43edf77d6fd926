using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Whittle's score less its expectation under the gaps: Σ_j ∂c_j(1/F) (q_j − E q_j) = 0, where q_j = XᵀK_n(T_j)X. Cutting the sum
/// short costs some efficiency but adds no bias. The equations are no function's gradient, so a search on
/// <see cref="MomentBands"/> comes close, and Newton's method solves them from there.
/// </summary>
internal sealed class ExpectedMoments(
    SpectralStatistics statistics, ModelForm form, int degree, int probes, int? inverseDegree, MomentTable table)
    : WhittleLikelihood(statistics, form, Likelihood.Unbiased, degree, probes, inverseDegree, null)
{
    private MomentBands Bands =>
        field ??= new(table, Measure.Mean, Statistics.Moments(table.Low).Residuals([]));

    public override int Probes => table.Traces.Probes;

    public override Profile Evaluate(ModelPoint model, CancellationToken cancellation) =>
        BandSums(Grid.Values(model), model.Noise).ToProfile(Chart.ProfilesScale);

    public override double Truncation(ModelPoint model)
    {
        double[] values = Grid.Values(model);
        return Bands.Compare(ChebyshevSeries.Through(values)).Truncation + base.Truncation(model);
    }

    public override SpectralEstimate? Finish(FittedModel searched, ModelFitter fitter)
    {
        double[] start = Grid.Full(searched.Minimum.Point, fitter.Evaluate(Chart, searched.Minimum.Point).Scale);
        if (new ScoreRoot(Chart.Coordinates, Score).Solve(start) is not { } full)
            return null;

        // The equations have no likelihood of their own, so the bands' is reported.
        var (point, scale) = Grid.Split(full);
        var model = Chart.Model(point);
        double[] values = Grid.Values(model, scale);
        var mean = Sums(values, scale * model.Noise, isWary: false).ToProfile(profileScale: false);
        double logLikelihood = BandSums(values, scale * model.Noise).ToProfile(profileScale: false).LogLikelihood;
        return new(
            new(Chart, new(point, -logLikelihood, SearchEnd.Converged)),
            mean with { LogLikelihood = logLikelihood, Scale = scale });
    }

    public override double ValueError(double[] values) => Bands.Error(ChebyshevSeries.Through(values)) / 2;

    public override double[] ScoreError(DensitySlopes slopes, int replicate)
    {
        double[] series = ChebyshevSeries.Through(slopes.Values), error = table.Times(table.Traces.Mean, series);
        TensorPrimitives.Subtract(error, table.Times(table.Traces.Replicates[replicate], series), error);
        return [.. Enumerable.Range(0, slopes.Count).Select(axis => ChebyshevSeries.Integrate(slopes.OfInverse(axis), error))];
    }

    public override double[] Sensitivity(double[] full, DensitySlopes slopes, ModelFitter fitter)
    {
        double[] sensitivity = slopes.OfRepeats(Data.Repeats);
        for (int j = 0; j < slopes.Count; j++)
        {
            double[] change = table.Times(table.Traces.Mean, slopes.OfDensity(j));
            for (int i = 0; i < slopes.Count; i++)
                sensitivity[i + (j * slopes.Count)] -= ChebyshevSeries.Integrate(slopes.OfInverse(i), change);
        }

        return sensitivity;
    }

    public override ScoreForms Forms(int group, double[] full, DensitySlopes slopes) => new SeriesForms(
        Statistics,
        [.. Enumerable.Range(0, slopes.Count).Select(axis => slopes.OfInverse(axis)[..(Math.Min(table.Low, InverseDegree) + 1)])],
        DensityGrid.Series(slopes.Values, value => 1 / value)[..(InverseDegree + 1)],
        null);

    private LikelihoodSums BandSums(double[] values, double noise)
    {
        var (logs, ratios, truncation) = Bands.Compare(ChebyshevSeries.Through(values));
        var sums = new LikelihoodSums(Data, noise);
        sums.LogDeterminant += logs + truncation;
        sums.Squares += ratios;

        // The bands hold the residuals from least squares, so the mean has nothing to add.
        for (int at = 0; at < sums.Gram.Length; at += sums.Moments.Length + 1)
            sums.Gram[at] = 1;
        return sums;
    }

    /// <summary>The equations at a full point, and twice the Fisher information, which gives their rough size.</summary>
    private (double[] Score, double[] Information) Score(double[] full)
    {
        var slopes = Grid.Slopes(full);
        double[] corrections = Sums(slopes.Values, slopes.Noise, isWary: true).ToProfile(profileScale: false).Corrections;
        double[] excess = Statistics.Moments(table.Low).Residuals(corrections)[..(table.Low + 1)];
        TensorPrimitives.Subtract(excess, table.Times(table.Traces.Mean, ChebyshevSeries.Through(slopes.Values)), excess);
        double within = slopes.Noise > 0 ? Data.Repeats - (Data.Scatter / slopes.Noise) : 0;
        return ([.. Enumerable.Range(0, slopes.Count).Select(axis =>
            ChebyshevSeries.Integrate(slopes.OfInverse(axis), excess) + (within * slopes.OfLogNoise[axis]))],
            slopes.Information(Measure.Mean, Data.Repeats));
    }
}
