namespace GraphFields.IO;

/// <summary>A checked document of a field, which becomes the field when it is given its graph.</summary>
internal sealed class SavedField(ModelDocument document) : ISavedModel
{
    public IReadOnlyList<string> CovariateNames => [.. document.Trend.Covariates.Select(covariate => covariate.Name)];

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

            if (document.NoiseVariance > 0)
                parameters["noise"] = document.NoiseVariance;
            return parameters;
        }
    }

    public GraphFingerprint Graph => document.Graph;

    public OutlineDocument? Outline => document.Outline;

    public ScreenDocument? Outliers => document.Outliers;

    public EdgeWeighting[] Weightings<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        string? Spelled(string? column) => column is null ? null
            : ColumnNames.Find(graph.EdgeColumns, column) is >= 0 and int at ? graph.EdgeColumns[at]
            : throw GraphOutline.MissingColumn(column);

        return [.. document.Components.Select(component =>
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
        where TVertex : notnull => new IndependentModel<TVertex>(Portable(target).On(target), document.NonNegative);

    public PortableField Portable<TVertex>(CarryTarget<TVertex> target)
        where TVertex : notnull
    {
        int[] positions = GraphMatch.Positions(target, document.Nodes ?? []);
        var components = document.Components.Zip(
            Weightings(target.Graph), (component, weighting) => ModelReader.Component(component, weighting, positions.Length));
        var frames = document.Components.Select(component => component is SpectralDocument { Frame: { } frame }
            ? new SpectralFrame(frame.Divisor, frame.Top, frame.Variance)
            : null);
        return new([.. components], [.. frames], Trend(), document.NoiseVariance, positions);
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
