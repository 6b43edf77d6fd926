namespace GraphFields.IO;

/// <summary>Describes a field as a document.</summary>
internal static class ModelWriter
{
    /// <summary>An outline takes some 25 bytes for each vertex, so this keeps it near a megabyte.</summary>
    private const int MaxOutlinedVertices = 50_000;

    public static ModelDocument Describe<TVertex>(GraphField<TVertex> field, int version)
        where TVertex : notnull
    {
        if (field.IsPosterior)
        {
            throw new GraphFieldsException(
                "A posterior cannot be saved. Save the field before Given, and condition it again after loading.");
        }

        var components = Components(field, version);
        var trend = new TrendDocument(field.Trend.Intercept, [.. field.Trend.Coefficients.Select(term => new CovariateDocument(
            term.Key, term.Value, Array.ConvertAll(
                field.Trend.Covariates.Column(term.Key), value => double.IsNaN(value) ? null : (double?)value)))]);

        string[]? nodes = null;
        if (trend.Covariates.Length > 0
            || components.Any(component => component is not (SpectralDocument { VertexScale: null } or Bym2Document)))
            nodes = Ids(field.Graph);

        var graph = GraphFingerprint.Of(
            field.Graph, field.Components.Select(component => (component as SpectralComponent)?.Weighting ?? EdgeWeighting.None));
        return new(ModelDocument.FormatName, version, graph, trend, field.NoiseVariance, components, nodes);
    }

    public static ComponentDocument[] Components<TVertex>(GraphField<TVertex> field, int version)
        where TVertex : notnull => [.. field.Components.Select(component =>
            Describe(component, version == ModelDocument.FirstVersion ? null : SpectralFrame.Of(component, field, default)))];

    /// <summary>Every vertex's id, in the graph's order.</summary>
    public static string[] Ids<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        string[] ids = [.. Enumerable.Range(0, graph.VertexCount).Select(graph.Index.IdOf)];
        return ids.Distinct().Count() == ids.Length ? ids : throw new GraphFieldsException(
            "A saved model names vertices by their ToString, and two of these give the same text. Make it distinct.");
    }

    /// <summary>The outline of a model's graph; null in format 1, or if its vertices are too many or share their ids.</summary>
    public static OutlineDocument? Outline<TVertex>(Model<TVertex> model, int version)
        where TVertex : notnull
    {
        if (version == ModelDocument.FirstVersion || model.Graph.VertexCount > MaxOutlinedVertices)
            return null;
        var outline = GraphOutline.Of(model);
        string[] ids = [.. Enumerable.Range(0, model.Graph.VertexCount).Select(outline.IdOf)];
        return ids.Distinct().Count() == ids.Length ? new(ids, outline.Signatures) : null;
    }

    private static ComponentDocument Describe(FieldComponent component, SpectralFrame? frame)
    {
        if (component is SpectralComponent spectral)
        {
            return new SpectralDocument(
                spectral.Operator.ToString().ToLowerInvariant(),
                spectral.Weighting!.Column,
                spectral.Weighting.Power,
                spectral.EqualVariance,
                new([.. spectral.Density.Terms.Select(term =>
                    new TermDocument(term.Scale, Array.ConvertAll(term.Factors, Describe)))]),
                spectral.VertexScale?.ToArray(),
                frame is null ? null : new(frame.Divisor, frame.Top, frame.Variance));
        }

        if (component is Bym2Component bym2)
            return new Bym2Document(bym2.Sigma, bym2.Rho);
        if (component is MarkovComponent { Origin: var (stencil, rows, columns) })
        {
            return new StencilDocument(
                rows, columns, stencil.Scale, stencil.Kappa, stencil.Shift, stencil.Smoothing, stencil.Stretch, stencil.Shear,
                stencil.Twist);
        }

        var entries = ((MarkovComponent)component).Precision().EnumerateIndexed(MathNet.Numerics.LinearAlgebra.Zeros.AllowSkip)
            .Where(entry => entry.Item1 <= entry.Item2 && entry.Item3 != 0)
            .ToArray();
        return new MarkovDocument(
            [.. entries.Select(entry => entry.Item1)], [.. entries.Select(entry => entry.Item2)],
            [.. entries.Select(entry => entry.Item3)]);
    }

    private static FactorDocument Describe(DensityFactor factor) => factor.Shape.IsCustom
        ? throw new GraphFieldsException(
            $"The density \"{factor.Shape.Name}\" is your own function, which a file cannot hold. "
            + "Keep its parameters, and make the field again in code.")
        : new(factor.Shape.Name, factor.Shape.ParameterNames.Zip(factor.Parameters).ToDictionary());
}
