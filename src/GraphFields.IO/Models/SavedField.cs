namespace GraphFields.IO;

/// <summary>A checked document of a field, which becomes the field when it is given its graph.</summary>
internal sealed class SavedField(ModelDocument document) : ISavedModel
{
    public IReadOnlyList<string> CovariateNames =>
        [.. document.Encoding?.Terms.Select(term => term.Name) ?? document.Trend.Covariates.Select(covariate => covariate.Name)];

    public IReadOnlyList<string> CategoryNames =>
        [.. document.Encoding?.Terms.Where(term => term.Levels is not null).Select(term => term.Name) ?? []];

    public IReadOnlyList<string> WeightColumns =>
        [.. document.Components.OfType<SpectralDocument>().Select(component => component.WeightColumn)
            .OfType<string>().Distinct()];

    public IReadOnlyDictionary<string, double> Parameters
    {
        get
        {
            var parameters = new OrderedDictionary<string, double>();
            int formula = 0;
            foreach (var (index, term) in document.Components.OfType<SpectralDocument>()
                .SelectMany(component => component.Density.Sum).Index())
            {
                foreach (var factor in term.Product)
                {
                    foreach (var (name, value) in factor.Parameters)
                        parameters[DensityFamily.Numbered(formula, name)] = value;
                    formula++;
                }

                parameters[DensityFamily.Numbered(index, DensityFamily.ScaleName)] = term.Scale;
            }

            if (document.Components is [Bym2Document(var sigma, var rho)])
                (parameters[Bym2Component.SigmaName], parameters[Bym2Component.RhoName]) = (sigma, rho);
            if (document.NoiseVariance > 0)
                parameters["noise"] = document.NoiseVariance;
            foreach (var range in IndependentReader.Latent(document.Family, document.Family?.Parameters)?.Parameters ?? [])
                parameters[range.Name] = range.Start;
            return parameters;
        }
    }

    public GraphFingerprint Graph => document.Graph;

    public OutlineDocument? Outline => document.Outline;

    public ScreenDocument? Outliers => document.Outliers;

    public EdgeWeighting[] Weightings<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull => Weightings(document.Components, graph);

    private static EdgeWeighting[] Weightings<TVertex>(ComponentDocument[] components, FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        string? Spelled(string? column) => column is null ? null
            : ColumnNames.Find(graph.EdgeColumns, column) is >= 0 and int at ? graph.EdgeColumns[at]
            : throw GraphOutline.MissingColumn(column);

        return [.. components.Select(component =>
            component is SpectralDocument spectral ? spectral.Weighting(Spelled(spectral.WeightColumn)) : EdgeWeighting.None)];
    }

    public string? Difference<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        if (Graph.StructureDifference(GraphFingerprint.Of(graph, [])) is { } difference)
            return difference;
        var weightings = Weightings(graph);
        var given = GraphFingerprint.Of(graph, weightings);
        return weightings.Where((weighting, i) => weighting.Column is not null && !Graph.SharesWeights(given, i))
            .Select(weighting => $"the edges are the same, but their {weighting.Column} differs")
            .FirstOrDefault();
    }

    public Model<TVertex> ToModel<TVertex>(CarryTarget<TVertex> target)
        where TVertex : notnull =>
            new IndependentModel<TVertex>(IndependentReader.Read(document, this, target), document.NonNegative);

    public PortableField Portable<TVertex>(CarryTarget<TVertex> target)
        where TVertex : notnull =>
        Portable(
            document.Components, document.NoiseVariance, Trend(),
            GraphMatch.Positions(target, document.Nodes ?? []), target.Graph);

    /// <summary>A field whose tables follow the document's nodes, which have these positions in the graph.</summary>
    public static PortableField Portable<TVertex>(
        ComponentDocument[] saved, double noiseVariance, Trend trend, int[] positions, FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        var components = saved.Zip(
            Weightings(saved, graph), (component, weighting) => ModelReader.Component(component, weighting, positions.Length));
        var frames = saved.Select(component => component is SpectralDocument { Frame: { } frame }
            ? new SpectralFrame(frame.Divisor, frame.Top, frame.Variance)
            : null);
        return new([.. components], [.. frames], trend, noiseVariance, positions);
    }

    private Trend Trend()
    {
        var covariates = Covariates.None;
        var coefficients = new OrderedDictionary<string, double>();
        foreach (var (name, coefficient, saved) in document.Trend.Covariates)
        {
            covariates = covariates.With(name, Array.ConvertAll(saved, value => value ?? double.NaN));
            coefficients[name] = coefficient;
        }

        return new(document.Trend.Intercept, coefficients, covariates);
    }
}
