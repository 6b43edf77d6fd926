namespace GraphFields.IO;

/// <summary>A checked document of a field, which becomes the field when it is given its graph.</summary>
internal sealed class SavedField(string path, ModelDocument document) : ISavedModel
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

    public GraphField<TVertex> ToField<TVertex>(
        FieldGraph<TVertex> graph, Covariates covariates, FieldEngine engine, CancellationToken cancellation)
        where TVertex : notnull
    {
        var weightings = RequireSameGraph(graph);
        try
        {
            int[] positions = GraphMatch.Positions(graph, document.Nodes);
            var components = document.Components.Select(
                (component, i) => ModelReader.Component(component, weightings[i], positions));
            return GraphField.Create(
                graph, components, Trend(covariates, positions), document.NoiseVariance, engine, cancellation);
        }
        catch (GraphFieldsException failure)
        {
            throw new GraphFieldsException($"{path}: {failure.Message}", failure);
        }
    }

    public Model<TVertex> ToModel<TVertex>(
        FieldGraph<TVertex> graph, Covariates covariates, FieldEngine engine, CancellationToken cancellation)
        where TVertex : notnull =>
        new IndependentModel<TVertex>(ToField(graph, covariates, engine, cancellation), document.NonNegative);

    private EdgeWeighting[] RequireSameGraph<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        string? Spelled(string? column) =>
            column is not null && ColumnNames.Find(graph.EdgeColumns, column) is >= 0 and int at ? graph.EdgeColumns[at] : null;

        EdgeWeighting[] weightings = [.. document.Components.Select(component =>
            component is SpectralDocument spectral ? spectral.Weighting(Spelled(spectral.WeightColumn)) : EdgeWeighting.None)];
        var given = GraphFingerprint.Of(graph, weightings);
        GraphMatch.RequireStructure(path, document.Graph, graph, given);
        if (WeightColumns.FirstOrDefault(column => Spelled(column) is null) is { } absent)
            throw GraphMatch.Mismatch(
                path, $"its weights come from the column {InputFile.Quote(absent)}, which this graph lacks");
        for (int i = 0; i < weightings.Length; i++)
        {
            if (weightings[i].Column is { } column && !document.Graph.SharesWeights(given, i))
                throw GraphMatch.Mismatch(path, $"the edges are the same, but their {column} differs");
        }

        return weightings;
    }

    private Trend Trend(Covariates given, int[] positions)
    {
        var covariates = Covariates.None;
        var coefficients = new OrderedDictionary<string, double>();
        foreach (var (name, coefficient, saved) in document.Trend.Covariates)
        {
            covariates = covariates.With(name, ModelReader.Reordered(saved.Select(value => value ?? double.NaN), positions));
            coefficients[name] = coefficient;
        }

        return new(document.Trend.Intercept, coefficients, covariates.UpdatedBy(given));
    }
}
