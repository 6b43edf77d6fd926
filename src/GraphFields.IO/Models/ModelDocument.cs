using System.Text.Json.Serialization;

namespace GraphFields.IO;

/// <summary>A saved model, member for member as its JSON has it. Per-vertex arrays follow the order of <c>Nodes</c>.</summary>
internal sealed record ModelDocument(
    string Format,
    int Version,
    GraphFingerprint Graph,
    TrendDocument Trend,
    double NoiseVariance,
    ComponentDocument[] Components,
    string[]? Nodes = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool NonNegative = false,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] OutlineDocument? Outline = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] FamilyDocument? Family = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] EncodingDocument? Encoding = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] UncertaintyDocument? Uncertainty = null)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ScreenDocument? Outliers { get; init; }

    public const string FormatName = "graphfields-model";

    /// <summary>
    /// Format 2 is format 1, and adds <c>nonNegative</c>, <c>family</c>, <c>encoding</c> and <c>uncertainty</c> to a model of
    /// independent rows, and what carrying needs: the graph's <c>outline</c>, and each spectral component's <c>frame</c>.
    /// Its <c>outliers</c> say how new readings are screened.
    /// </summary>
    public const int FirstVersion = 1, CurrentVersion = 2;

    public const int MaxDepth = 64;
}

/// <summary>A <see cref="GraphOutline"/>. It only serves to name what differs, so a large graph does without.</summary>
internal sealed record OutlineDocument(string[] Nodes, [property: JsonConverter(typeof(Packed<double>))] double[] Signatures);

/// <summary>A <see cref="ReadingScreen"/>.</summary>
internal sealed record ScreenDocument(bool SetAside, ReadingRange? Range);

/// <summary>A <see cref="SpectralFrame"/>.</summary>
internal sealed record FrameDocument(double Divisor, double Top, double? Variance);

internal sealed record TrendDocument(double Intercept, CovariateDocument[] Covariates);

/// <summary>A term of the mean. A value is null where it is unknown.</summary>
internal sealed record CovariateDocument(string Name, double Coefficient, double?[] Values);

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(SpectralDocument), "spectral")]
[JsonDerivedType(typeof(MarkovDocument), "markov")]
[JsonDerivedType(typeof(StencilDocument), "stencil")]
[JsonDerivedType(typeof(Bym2Document), "bym2")]
internal abstract record ComponentDocument;

internal sealed record Bym2Document(double Sigma, double Rho) : ComponentDocument;

internal sealed record SpectralDocument(
    string Operator, string? WeightColumn, double WeightPower, bool EqualVariance, DensityDocument Density,
    double[]? VertexScale = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] FrameDocument? Frame = null)
    : ComponentDocument
{
    public EdgeWeighting Weighting(string? column) =>
        column is null ? EdgeWeighting.None : EdgeWeighting.From(column, WeightPower);
}

/// <summary>The entries of a precision on and above its diagonal.</summary>
internal sealed record MarkovDocument(int[] Rows, int[] Columns, double[] Values) : ComponentDocument;

/// <summary>A precision that a stencil gives on a lattice, whose cells are the nodes row by row.</summary>
internal sealed record StencilDocument(
    int Rows, int Columns, double Scale, double Kappa, double Shift, double Smoothing, double Stretch, double Shear, double Twist)
    : ComponentDocument
{
    public DiffusionStencil ToStencil() => new(Scale, Kappa, Shift, Smoothing, Stretch, Shear, Twist);
}

internal sealed record DensityDocument(TermDocument[] Sum);

internal sealed record TermDocument(double Scale, FactorDocument[] Product);

internal sealed record FactorDocument(string Formula, Dictionary<string, double> Parameters);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowOutOfOrderMetadataProperties = true,
    AllowDuplicateProperties = false,
    MaxDepth = IO.ModelDocument.MaxDepth,
    WriteIndented = true,
    NewLine = "\n")]
[JsonSerializable(typeof(ModelDocument))]
[JsonSerializable(typeof(TemporalDocument))]
internal sealed partial class ModelJson : JsonSerializerContext;
