using GraphFields.Numerics;

namespace GraphFields;

/// <summary>m∫log F dμ + XᵀK_n(1/F)X, or with tapers m∫log F dμ + Xᵀ(B ⊙ K_n(1/F))X. It never touches the graph.</summary>
/// <param name="statistics">The readings on the operator.</param>
/// <param name="form">The model.</param>
/// <param name="kind">The name that it goes by.</param>
/// <param name="degree">The degree of the series.</param>
/// <param name="probes">The probes for μ.</param>
/// <param name="inverseDegree">The degree of 1/F, if it is a polynomial.</param>
/// <param name="tapers">B for each group of rows, if any.</param>
internal class WhittleLikelihood(
    SpectralStatistics statistics, ModelForm form, Likelihood kind, int degree, int probes, int? inverseDegree, Taper[]? tapers)
    : SpectralLikelihood(statistics, form, kind, degree, statistics.Measure(degree, probes))
{
    private readonly DataMoments? tapered = tapers is null ? null : statistics.Moments(inverseDegree ?? degree, tapers);

    protected int InverseDegree => inverseDegree ?? Degree;

    protected DataMoments Moments { get; } = statistics.Moments(inverseDegree ?? degree);

    public override Profile Evaluate(ModelPoint model, CancellationToken cancellation) =>
        Sums(Grid.Values(model), model.Noise, isWary: true).ToProfile(Chart.ProfilesScale);

    public override double Truncation(ModelPoint model)
    {
        double[] values = Grid.Values(model);
        LikelihoodSums wary = Sums(values, model.Noise, isWary: true), plain = Sums(values, model.Noise, isWary: false);
        double error = wary.LogDeterminant - plain.LogDeterminant
            + ((wary.Squares - plain.Squares) / wary.ToProfile(Chart.ProfilesScale).Scale);

        // The mean's standard errors need the terms' own forms to be right too.
        for (int at = 0; at < wary.Gram.Length; at += wary.Moments.Length + 1)
            error += 1 - (plain.Gram[at] / wary.Gram[at]);
        return error;
    }

    public override ScoreForms Forms(int group, double[] full, DensitySlopes slopes) => new SeriesForms(
        Statistics,
        [.. Enumerable.Range(0, slopes.Count).Select(axis => slopes.OfInverse(axis)[..(InverseDegree + 1)])],
        DensityGrid.Series(slopes.Values, value => 1 / value)[..(InverseDegree + 1)],
        tapers?[group]);

    /// <summary>The sums for F at the nodes; if wary, with the missing terms at their worst.</summary>
    protected LikelihoodSums Sums(double[] values, double noise, bool isWary)
    {
        var sums = new LikelihoodSums(Data, noise);
        var (logDeterminant, error) = LogDeterminant(values);
        sums.LogDeterminant += logDeterminant + (isWary ? error : 0);
        double[] inverse = DensityGrid.Series(values, value => 1 / value);
        var kept = inverse.AsSpan(0, InverseDegree + 1);
        Moments.AddTo(sums, kept, isWary && inverseDegree is null ? DensityGrid.Tail(inverse, Degree) : 0);
        if (tapered is not null)
        {
            // The mean is fitted without the taper. With it, a constant's own form vanishes as the range grows, and a runaway
            // mean makes a false maximum.
            double[] corrections = sums.ToProfile(profileScale: false).Corrections;
            sums.Squares += ChebyshevSeries.Integrate(kept, tapered.Residuals(corrections))
                - ChebyshevSeries.Integrate(kept, Moments.Residuals(corrections));
        }

        return sums;
    }
}
