namespace GraphFields.IO;

/// <summary>Describes a model of independent rows as a document.</summary>
internal static class IndependentWriter
{
    public static ModelDocument Describe<TVertex>(IndependentModel<TVertex> model, int version)
        where TVertex : notnull
    {
        var rows = model.Rows;
        var document = ModelWriter.Describe(model.Field, version) with { NonNegative = model.IsNonNegative };
        return version == ModelDocument.FirstVersion ? document : document with
        {
            Nodes = document.Nodes ?? (rows.Encoding is null ? null : ModelWriter.Ids(model.Graph)),
            Family = rows.Law.IsGaussian && rows.Best.Family is null ? null : Describe(rows.Law, rows.Best),
            Encoding = rows.Encoding is var (terms, spread)
                ? new(spread, Array.ConvertAll(terms, term => Describe(term, rows.Covariates)))
                : null,
            Uncertainty = rows.Mixture.Length + rows.Summaries.Count == 0 ? null : new(
                double.IsFinite(rows.Freedom) ? rows.Freedom : null, rows.KeepsEstimates, new(rows.Summaries),
                Array.ConvertAll(rows.Mixture, variant => Describe(variant, isBest: variant.Field == model.Field))),
        };
    }

    private static FamilyDocument Describe<TVertex>(ReadingLaw law, Variant<TVertex> best)
        where TVertex : notnull => Family.BuiltIn.Any(known => known.GetType() == law.Family.GetType())
        ? new(
            law.Family.Name, Values(best.Family), best.Shift, law.Transform, law.Sizes,
            law.Tails is { } tails ? [tails.Below, tails.Above] : null)
        : throw new GraphFieldsException(
            $"The family \"{law.Family}\" is your own class, which a file cannot hold. Fit the model again in code.");

    private static EncodedDocument Describe(EncodedCovariate term, Covariates covariates) => new(
        term.Name, term.Levels, term.Typical, term.Variance, term.HasBase, covariates.Levels(term.Name)?.ToArray(),
        Array.ConvertAll(covariates.Values(term.Name).ToArray(), value => double.IsNaN(value) ? null : (double?)value));

    private static VariantDocument Describe<TVertex>(Variant<TVertex> variant, bool isBest)
        where TVertex : notnull => new(
        variant.Weight,
        isBest ? null : ModelWriter.Components(variant.Field, ModelDocument.CurrentVersion),
        variant.Field.NoiseVariance,
        [variant.Field.Trend.Intercept, .. variant.Field.Trend.Coefficients.Values],
        Values(variant.Family), variant.Loadings, variant.Shift);

    private static double[]? Values(LatentFamily? family) => family?.Parameters.Select(range => range.Start).ToArray();
}
