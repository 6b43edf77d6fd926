using System.Collections.ObjectModel;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// All that a model of independent rows needs to predict. What the fit learned of the parameters stays as it is whatever readings
/// the model is given later, so on the fitted readings the predictions are the posterior's, and on others a little wider.
/// </summary>
/// <param name="Best">The best parameters, without the uncertainty of the coefficients.</param>
internal sealed record RowModel<TVertex>(Variant<TVertex> Best)
    where TVertex : notnull
{
    public ReadingLaw Law { get; init; } = ReadingLaw.Gaussian;

    /// <summary>The values that the parameters may have; none if the best are plugged in.</summary>
    public Variant<TVertex>[] Mixture { get; init; } = [];

    /// <summary>The degrees of freedom of each variant's common scale.</summary>
    public double Freedom { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether the mixture is moved so that its estimates are the best parameters', as a caller who describes a field expects.
    /// </summary>
    public bool KeepsEstimates { get; init; }

    /// <summary>How the covariates became the trend's; null if they are the trend's own, which must have no gaps.</summary>
    public MeanEncoding? Encoding { get; init; }

    /// <summary>The covariates before any encoding.</summary>
    public Covariates Covariates { get; init; } = Best.Field.Trend.Covariates;

    public IReadOnlyDictionary<string, PosteriorSummary> Summaries { get; init; } =
        ReadOnlyDictionary<string, PosteriorSummary>.Empty;

    /// <summary>What predictions are made from.</summary>
    public Variant<TVertex>[] Variants => Mixture.Length > 0 ? Mixture : [Best];

    /// <summary>Whether two readings of one cell may differ.</summary>
    public bool HasNoise => Best.Family is not null || Best.Field.NoiseVariance > 0;

    public RowModel<TVertex> PlugIn() =>
        new(Best) { Law = Law with { Tails = null }, Encoding = Encoding, Covariates = Covariates };

    /// <summary>
    /// The same model with each of its fields changed, perhaps to another graph. Fields that were one stay one.
    /// </summary>
    public RowModel<TOther> WithFields<TOther>(Func<GraphField<TVertex>, GraphField<TOther>> change, Covariates covariates)
        where TOther : notnull
    {
        var best = change(Best.Field);
        Variant<TOther> Changed(Variant<TVertex> variant) =>
            new(variant.Weight, variant.Field == Best.Field ? best : change(variant.Field))
            { Family = variant.Family, Loadings = variant.Loadings, Shift = variant.Shift };
        return new(Changed(Best))
        {
            Law = Law,
            Mixture = Array.ConvertAll(Mixture, Changed),
            Freedom = Freedom,
            KeepsEstimates = KeepsEstimates,
            Encoding = Encoding,
            Covariates = covariates,
            Summaries = Summaries,
        };
    }

    /// <summary>The model with the values of newer covariates of the same names, wherever those are known.</summary>
    public RowModel<TVertex> UpdatedBy(Covariates newer) =>
        Covariates.UpdatedBy(newer) is var updated && updated == Covariates ? this : WithCovariates(updated);

    /// <summary>The model with other values for all its covariates.</summary>
    public RowModel<TVertex> WithCovariates(Covariates covariates)
    {
        var columns = (Encoding?.Encode(covariates) ?? covariates).On(Best.Field.Graph);
        return WithFields(field => field.WithTrend(new(field.Trend.Intercept, field.Trend.Coefficients, columns)), covariates);
    }

    /// <summary>A reading's distribution, from what each variant says of the field there.</summary>
    public Prediction Predict(MixturePart[] parts, double size, bool isNonNegative)
    {
        bool hasFloor = isNonNegative && Law.Transform is null;
        var latent = MixtureReading.Of(parts, StudentT.Of(Freedom), hasFloor && Best.Family is null);
        if (Law.Family is LatentFamily family)
        {
            bool isTame = family.HasUnit || double.IsFinite(family.Range(size).Greatest);
            var body = isTame ? latent : latent.Distribution.ForMoments(latent, isLogarithm: true);
            var (mean, ofField, ofNoise) = family.Averaged(body.Mean, body.FieldVariance, size);
            ReadingDistribution form = new LatentReading(family, latent.Mean, latent.FieldStandardDeviation, size);
            return isNonNegative && !form.IsNonNegative
                ? Prediction.Of(Math.Max(mean, 0), ofField, ofNoise, new FlooredReading(form))
                : Prediction.Of(mean, ofField, ofNoise, form);
        }

        if (Best.Family is not null)
        {
            MixturePart[] noisy = [.. parts.Zip(Variants, (part, own) => WithNoise(part, own, size))];
            latent = MixtureReading.Of(noisy, StudentT.Of(Freedom), hasFloor);
        }

        return Law.Transform?.Back(latent) ?? (Law.Tails is { } tails ? Stretched(latent, tails) : latent);
    }

    /// <summary>The variance that a Gaussian reading adds to a variant's field.</summary>
    public static double NoiseOf(Variant<TVertex> variant, double size) =>
        variant.Family?.Moments(0, size).Variance ?? variant.Field.NoiseVariance;

    private static MixturePart WithNoise(MixturePart part, Variant<TVertex> variant, double size) =>
        part with { NoiseVariance = NoiseOf(variant, size) };

    private static Prediction Stretched(Prediction even, Tails tails)
    {
        double reach = Prediction.Quantile975 * even.StandardDeviation;
        if (reach == 0)
            return even;
        var skewed = SkewedReading.Of(even.Mean, tails.Below * reach, tails.Above * reach, even.IsNonNegative);
        double growth = skewed.FieldVariance / (even.FieldVariance + even.NoiseVariance);
        return skewed with { FieldVariance = growth * even.FieldVariance, NoiseVariance = growth * even.NoiseVariance };
    }
}
