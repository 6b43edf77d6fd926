namespace GraphFields.IO;

/// <summary>Turns a checked document into a model of independent rows.</summary>
internal static class IndependentReader
{
    public static EncodedCovariate Term(EncodedDocument term) =>
        new(term.Name, term.Levels, term.Typical, term.Variance, term.HasBase);

    /// <summary>The latent family with some values of its parameters; null if there are none.</summary>
    public static LatentFamily? Latent(FamilyDocument? saved, double[]? values) => values is null ? null
        : Named(saved) is LatentFamily family ? family.WithParameters(values)
        : new KnownErrorFamily(values.FirstOrDefault());

    public static RowModel<TVertex> Read<TVertex>(ModelDocument document, SavedField saved, CarryTarget<TVertex> target)
        where TVertex : notnull
    {
        var portable = saved.Portable(target);
        MeanEncoding? encoding = document.Encoding is var (spread, terms) ? new(Array.ConvertAll(terms, Term), spread) : null;
        var covariates = PortableField.Carried(Given(document.Encoding) ?? portable.Trend.Covariates, portable.Positions, target);
        var columns = (encoding?.Encode(covariates) ?? covariates).On(target.Graph);
        var family = document.Family;
        var best = new Variant<TVertex>(1, portable.On(target, columns))
        {
            Family = Latent(family, family?.Parameters),
            Shift = family?.MeanShift,
        };

        GraphField<TVertex> FieldOf(VariantDocument variant) => variant.Components is null ? best.Field : SavedField.Portable(
            variant.Components, variant.NoiseVariance,
            new(
                variant.Coefficients[0],
                new OrderedDictionary<string, double>(
                    portable.Trend.Coefficients.Keys.Zip(variant.Coefficients[1..], KeyValuePair.Create)),
                portable.Trend.Covariates),
            portable.Positions, target.Graph).On(target, columns);
        var rows = new RowModel<TVertex>(best)
        {
            Law = new(Named(family) is LatentFamily ? best.Family! : Named(family))
            {
                Transform = family?.Transform,
                Sizes = family?.Sizes,
                Tails = family?.Tails is [var below, var above] ? new(below, above) : null,
            },
            Encoding = encoding,
            Covariates = covariates,
        };
        return document.Uncertainty is not { } uncertainty ? rows : rows with
        {
            Freedom = uncertainty.Freedom ?? double.PositiveInfinity,
            KeepsEstimates = uncertainty.KeepsEstimates,
            Summaries = uncertainty.Summaries.AsReadOnly(),
            Mixture = Array.ConvertAll(uncertainty.Variants, variant => new Variant<TVertex>(variant.Weight, FieldOf(variant))
            {
                Family = Latent(family, variant.FamilyParameters),
                Loadings = variant.Loadings,
                Shift = variant.MeanShift,
            }),
        };
    }

    private static Family Named(FamilyDocument? saved) =>
        saved is null ? Family.Gaussian : Family.BuiltIn.First(known => known.Name == saved.Name);

    private static Covariates? Given(EncodingDocument? encoding) => encoding?.Terms.Aggregate(
        Covariates.None, (covariates, term) =>
        term.Labels is { } labels
            ? covariates.WithCategory(term.Name, Array.ConvertAll(term.Values, place => place is { } at ? labels[(int)at] : null))
            : covariates.With(term.Name, Array.ConvertAll(term.Values, value => value ?? double.NaN)));
}
