namespace GraphFields.IO;

/// <summary>Checks what format 2 adds to a field's document: its family, its encoding and its uncertainty.</summary>
internal static class IndependentFaults
{
    /// <summary>What is wrong, as the end of a sentence; or null.</summary>
    public static string? First(ModelDocument document)
    {
        if (document is { Family: null, Encoding: null, Uncertainty: null })
            return null;
        int width = document.Trend.Covariates.Length + 1;
        return document.Version == ModelDocument.FirstVersion ? "format 1 has no family, encoding or uncertainty"
            : Fault(document.Family, width) ?? Fault(document.Encoding, document) ?? Fault(document.Uncertainty, document, width);
    }

    private static string? Fault(FamilyDocument? saved, int width)
    {
        if (saved is null)
            return null;
        if (Family.BuiltIn.FirstOrDefault(known => known.Name == saved.Name) is not { } family)
            return $"{InputFile.Quote(saved.Name)} is not a family";
        bool hasPower = family is GaussianFamily && family != Family.Gaussian;
        bool isWhole = hasPower == saved.Transform is not null && saved.Transform is null or { Power: >= 0, Shift: >= 0 }
            && (family is not LatentFamily || saved.Parameters is not null) && Suits(saved.Parameters, saved)
            && (saved.MeanShift?.Length ?? width) == width && saved.Tails is null or [> 0, > 0]
            && (saved.Sizes is null || (Enum.IsDefined(saved.Sizes.Value) && saved.Parameters is not null));
        return isWhole ? null : "its family's parameters are missing or out of range";
    }

    /// <summary>Whether a variant's values are those of the document's latent family, or absent as that is.</summary>
    private static bool Suits(double[]? values, FamilyDocument? saved) => (values, saved?.Parameters) switch
    {
        (null, null) => true,
        ({ } own, { } best) when own.Length == best.Length => IsInRange(own, saved!),
        _ => false,
    };

    private static bool IsInRange(double[] values, FamilyDocument saved)
    {
        if (Family.BuiltIn.First(known => known.Name == saved.Name) is not LatentFamily family)
            return values is [> 0] || (values is [] && saved.Sizes == SizeKind.KnownError);
        return values.Length == family.Parameters.Count
            && family.Parameters.Zip(values).All(value => value.First.Fault(value.Second) is null);
    }

    private static string? Fault(EncodingDocument? encoding, ModelDocument document)
    {
        bool IsWhole(EncodedDocument? term) => term is { Variance: >= 0 } && !string.IsNullOrWhiteSpace(term.Name)
            && term.Values.Length == document.Nodes?.Length && term.Typical.Length == (term.Levels?.Length ?? 1)
            && (term is { Levels: { Length: > 0 } levels, Labels: { } labels }
                ? !ModelReader.HasNull(labels) && !ModelReader.HasNull(levels) && levels.Distinct().Count() == levels.Length
                    && term.Values.All(place => place is null || (place >= 0 && place < labels.Length))
                : term is { Levels: null, Labels: null, HasBase: false });
        return encoding is null || (encoding.Spread >= 0 && encoding.Terms.All(IsWhole)
            && encoding.Terms.SelectMany(term => IndependentReader.Term(term).Columns)
                .SequenceEqual(document.Trend.Covariates.Select(term => term.Name)))
            ? null
            : "its encoding does not give the trend's covariates, with a value for each node";
    }

    private static string? Fault(UncertaintyDocument? uncertainty, ModelDocument document, int width)
    {
        if (uncertainty is null)
            return null;
        bool IsWhole(VariantDocument? variant) =>
            variant is { Weight: > 0, NoiseVariance: >= 0, Components: null or { Length: > 0 } }
            && variant.Coefficients.Length == width && (variant.MeanShift?.Length ?? width) == width
            && variant.Loadings.All(loading => loading?.Length == width) && Suits(variant.FamilyParameters, document.Family);
        var variants = uncertainty.Variants;
        if (uncertainty.Freedom < 1 || ModelReader.HasNull([.. uncertainty.Summaries.Values]) || !variants.All(IsWhole)
            || (variants.Length > 0 && Math.Abs(variants.Sum(variant => variant.Weight) - 1) > 1e-9))
            return "its uncertainty lacks a value, or its weights do not add up to 1";
        return variants.SelectMany(variant => variant.Components ?? [])
            .Select(component => ModelReader.Fault(component, document.Nodes?.Length ?? -1))
            .FirstOrDefault(fault => fault is not null);
    }
}
