using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads a model's document, checks it, and turns its parts into the library's.</summary>
internal static class ModelReader
{
    public static ISavedModel Read(InputFile file)
    {
        using var reader = file.OpenText();
        try
        {
            string text = reader.ReadToEnd();
            if (IsTemporal(file, text))
            {
                var temporal = JsonSerializer.Deserialize(text, ModelJson.Default.TemporalDocument)!;
                RequireNoFault(file, TemporalFaults.First(temporal));
                return new SavedTemporalField(temporal);
            }

            var document = JsonSerializer.Deserialize(text, ModelJson.Default.ModelDocument)!;
            RequireNoFault(file, Fault(document));
            return new SavedField(document);
        }
        catch (Exception failure) when (failure is JsonException or NotSupportedException or InvalidOperationException)
        {
            var json = failure as JsonException;
            string cause = json is { Path: null }
                ? Invariant($"it is not valid JSON, is cut short, or is nested more than {ModelDocument.MaxDepth} deep")
                : $"a member at {json?.Path ?? "$.components"} is missing, unknown or of the wrong type";
            string message = $"the model is damaged: {cause}. Fit and save it again.";
            throw json?.LineNumber is long line ? file.Error(line + 1, message) : file.Error(message);
        }
    }

    /// <param name="document">The component.</param>
    /// <param name="weighting">Its weighting, with the column as the graph spells it.</param>
    /// <param name="nodeCount">The number of the document's nodes, whose order the result follows.</param>
    public static FieldComponent Component(ComponentDocument document, EdgeWeighting weighting, int nodeCount)
    {
        if (document is SpectralDocument spectral)
        {
            return new SpectralComponent(
                new SpectralDensity(
                    [.. spectral.Density.Sum.Select(term =>
                        new DensityTerm(term.Scale, Array.ConvertAll(term.Product, Factor)))]))
            {
                Operator = Enum.Parse<GraphOperator>(spectral.Operator, ignoreCase: true),
                Weighting = weighting,
                EqualVariance = spectral.EqualVariance,
                VertexScale = spectral.VertexScale,
            };
        }

        if (document is Bym2Document(var sigma, var rho))
            return new Bym2Component(sigma, rho);
        if (document is StencilDocument lattice)
            return new MarkovComponent(lattice.ToStencil(), lattice.Rows, lattice.Columns);

        var markov = (MarkovDocument)document;
        var upper = markov.Rows.Zip(markov.Columns, markov.Values);
        var lower = upper.Where(entry => entry.First != entry.Second).Select(entry => (entry.Second, entry.First, entry.Third));
        return new MarkovComponent(Matrix<double>.Build.SparseOfIndexed(nodeCount, nodeCount, upper.Concat(lower)));
    }

    private static DensityFactor Factor(FactorDocument factor)
    {
        int Order(char letter) => factor.Parameters.Keys.Count(name => name.StartsWith(letter));
        var shape = DensityFamily.Parse(factor.Formula, Order('a'), Order('b')).Shapes[0];
        return shape.ParameterNames.ToHashSet().SetEquals(factor.Parameters.Keys)
            ? new(shape, [.. shape.ParameterNames.Select(name => factor.Parameters[name])])
            : throw new GraphFieldsException(
                $"The parameters of {factor.Formula} must be {string.Join(", ", shape.ParameterNames)}.");
    }

    private static void RequireNoFault(InputFile file, string? fault)
    {
        if (fault is not null)
            throw file.Error($"the model is damaged: {fault}. Fit and save it again.");
    }

    // The version comes first, since a newer file may have members that would otherwise pass for damage.
    private static bool IsTemporal(InputFile file, string text)
    {
        const string NotAModel = "this is not a GraphFields model. Make one with: graphfields fit --out model.json";
        if (!text.AsSpan().TrimStart().StartsWith('{'))
            throw file.Error(NotAModel);
        using var json = JsonDocument.Parse(text, new() { MaxDepth = ModelDocument.MaxDepth });
        if (!json.RootElement.TryGetProperty("format", out var format) || format.ToString() != ModelDocument.FormatName)
            throw file.Error(NotAModel);
        if (json.RootElement.TryGetProperty("version", out var version) && version.ValueKind == JsonValueKind.Number
            && version.GetDouble() > ModelDocument.CurrentVersion)
            throw file.Error(
                Invariant($"the model has format version {version}, ")
                + Invariant($"and this GraphFields reads up to {ModelDocument.CurrentVersion}. Update GraphFields."));
        return json.RootElement.TryGetProperty("time", out _);
    }

    /// <summary>What is wrong with a field's document, as the end of a sentence; or null.</summary>
    public static string? Fault(ModelDocument document)
    {
        int count = document.Nodes?.Length ?? -1;
        if (document.Version < 1)
            return "its version is below 1";
        if (document is { Version: ModelDocument.FirstVersion, NonNegative: true })
            return "format 1 has no member nonNegative";
        if (document.Nodes is { } nodes
            && (count != document.Graph.NodeCount || HasNull(nodes) || nodes.Distinct().Count() != count))
            return "its nodes are not those of its graph, each once";
        if (HasNull(document.Trend.Covariates)
            || document.Trend.Covariates.Any(
                covariate => covariate.Values.Length != count || string.IsNullOrWhiteSpace(covariate.Name)))
            return "a covariate lacks its name, or a value for each node";
        if (document.Components.Length == 0 || document.Components.Length != document.Graph.WeightSums.Length)
            return "it needs at least one component, and a weight sum for each";
        return Fault(document.Outline, document.Graph) ?? IndependentFaults.First(document)
            ?? document.Components.Select(component => Fault(component, count)).FirstOrDefault(fault => fault is not null);
    }

    public static string? Fault(OutlineDocument? outline, GraphFingerprint graph) =>
        outline is var (nodes, signatures)
        && (HasNull(nodes) || nodes.Length != graph.NodeCount || nodes.Distinct().Count() != nodes.Length
            || signatures.Length != nodes.Length)
            ? "its outline does not have each node once, with a signature"
            : null;

    public static string? Fault(ComponentDocument? component, int count) => component switch
    {
        SpectralDocument { Operator: not ("symmetric" or "laplacian" or "adjacency") and var name } =>
            $"{InputFile.Quote(name)} is not an operator",
        SpectralDocument spectral when spectral.WeightColumn == "" || !double.IsFinite(spectral.WeightPower) =>
            "its weighting is not a column and a power",
        SpectralDocument { Frame: { } frame } spectral when frame is not
        { Divisor: >= 0 and <= double.MaxValue, Top: > 0 and <= 1, Variance: null or (> 0 and <= double.MaxValue) }
            || spectral.EqualVariance != frame.Variance.HasValue => "a component's frame is out of range",
        SpectralDocument { VertexScale: { } scale } when scale.Length != count => "a vertex scale lacks a value for each node",
        SpectralDocument { Density.Sum: var sum } when IsEmpty(sum) || sum.Any(term => IsEmpty(term.Product)) =>
            "a density is empty",
        SpectralDocument { Density.Sum: var sum } => sum.SelectMany(term => term.Product)
            .Where(factor => factor.Formula is not ("matern" or "heat" or "car" or "sar" or "sma" or "ar" or "ma" or "arma"))
            .Select(factor => $"{InputFile.Quote(factor.Formula)} is not a density")
            .FirstOrDefault(),
        MarkovDocument(var rows, var columns, var values) =>
            count < 0 || rows.Length != values.Length || columns.Length != values.Length
            || rows.Zip(columns).Any(entry => entry.First < 0 || entry.First > entry.Second || entry.Second >= count)
            || rows.Zip(columns).Distinct().Count() != values.Length
                ? "a precision must list each entry once, on or above the diagonal"
                : null,
        StencilDocument lattice => lattice.Rows < 1 || (long)lattice.Rows * lattice.Columns != count || count < 1
            ? "a stencil's rows and columns do not make up its nodes"
            : lattice.ToStencil().IsValid ? null : "a stencil's parameters are out of range",
        Bym2Document bym2 => bym2 is { Sigma: > 0, Rho: > 0 and < 1 } ? null : "BYM2's parameters are out of range",
        _ => "a component is null",
    };

    private static bool IsEmpty<T>(T[] items) => items.Length == 0 || HasNull(items);

    // The serializer checks that members are not null, but not the items of arrays.
    public static bool HasNull<T>(T[] items) => Array.Exists(items, item => item is null);
}
