using System.Text.Json.Serialization;

namespace GraphFields.IO;

/// <summary>A <see cref="ReadingLaw"/>, with the best variant's part in it.</summary>
/// <param name="Name">The family.</param>
/// <param name="Parameters">The latent family's parameters; null unless the model was fitted by Laplace's method.</param>
/// <param name="MeanShift">A <see cref="Variant{TVertex}.Shift"/>.</param>
/// <param name="Transform">The power and its shift.</param>
/// <param name="Sizes">What went with each reading.</param>
/// <param name="Tails">The factors on the lower and the upper side of an interval.</param>
internal sealed record FamilyDocument(
    string Name, double[]? Parameters, double[]? MeanShift, PowerTransform? Transform,
    [property: JsonConverter(typeof(JsonStringEnumConverter<SizeKind>))] SizeKind? Sizes, float[]? Tails);

/// <summary>A <see cref="MeanEncoding"/>, with the covariates as they were given.</summary>
internal sealed record EncodingDocument(double Spread, EncodedDocument[] Terms);

/// <summary>
/// An <see cref="EncodedCovariate"/>. A value is null where it is unknown, and a category's is its place among the labels.
/// </summary>
internal sealed record EncodedDocument(
    string Name, string[]? Levels, double[] Typical, double Variance, bool HasBase, string[]? Labels, double?[] Values);

/// <summary>The uncertainty of the parameters. The degrees of freedom are null where they are infinite.</summary>
internal sealed record UncertaintyDocument(
    double? Freedom, bool KeepsEstimates, Dictionary<string, PosteriorSummary> Summaries, VariantDocument[] Variants);

/// <summary>A <see cref="Variant{TVertex}"/>. Its components are null where its field is the best one.</summary>
internal sealed record VariantDocument(
    double Weight, ComponentDocument[]? Components, double NoiseVariance, double[] Coefficients, double[]? FamilyParameters,
    double[][] Loadings, double[]? MeanShift);
