using System.Text.Json;

namespace GraphFields.IO;

/// <summary>A saved field, as versioned JSON. It holds a fingerprint of its graph, not the graph itself.</summary>
public sealed class ModelFile
{
    private readonly string path;
    private readonly ModelDocument document;

    private ModelFile(string path, ModelDocument document) => (this.path, this.document) = (path, document);

    /// <summary>The covariates that its mean depends on.</summary>
    public IReadOnlyList<string> CovariateNames => [.. document.Trend.Covariates.Select(covariate => covariate.Name)];

    /// <summary>The edge columns that its weights come from.</summary>
    public IReadOnlyList<string> WeightColumns =>
        [.. document.Components.OfType<SpectralDocument>().Select(component => component.WeightColumn)
            .OfType<string>().Distinct()];

    /// <summary>Its densities' parameters and any <c>noise</c>, named as a fit names them.</summary>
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

    /// <summary>Writes a field. Vertices are identified by their text.</summary>
    /// <exception cref="GraphFieldsException">It is a posterior, or has a caller's own density.</exception>
    public static void Write<TVertex>(TextWriter output, GraphField<TVertex> field)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(field);
        output.Write(JsonSerializer.Serialize(ModelWriter.Describe(field), ModelJson.Default.ModelDocument));
        output.Write('\n');
    }

    /// <summary>Reads a saved field.</summary>
    /// <exception cref="GraphFieldsException">The file is not a model, is damaged, or has a newer version.</exception>
    public static ModelFile Read(string path) => new(path, ModelReader.Read(new InputFile(path)));

    /// <summary>
    /// The field on its graph, whose vertices and edges may be in any order. In the same order, it gives the same
    /// numbers to the bit.
    /// </summary>
    /// <param name="graph">The graph that it was saved with.</param>
    /// <param name="covariates">Values that replace the saved ones, wherever they are not NaN.</param>
    /// <param name="engine">Forces an engine.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">It is another graph; the message says what differs.</exception>
    public GraphField<TVertex> ToField<TVertex>(
        FieldGraph<TVertex> graph, Covariates? covariates = null, FieldEngine engine = FieldEngine.Automatic,
            CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        covariates ??= Covariates.None;
        covariates.RequireGraph(graph.VertexCount);
        var weightings = RequireSameGraph(graph);
        try
        {
            int[] positions = Positions(graph);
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

    private EdgeWeighting[] RequireSameGraph<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        GraphFieldsException Mismatch(string difference) =>
            new($"{path}: the model is for another graph: {difference}. Use its own graph, or fit again.");
        string? Spelled(string? column) =>
            column is not null && ColumnNames.Find(graph.EdgeColumns, column) is >= 0 and int at ? graph.EdgeColumns[at] : null;

        EdgeWeighting[] weightings = [.. document.Components.Select(component =>
            component is SpectralDocument spectral ? spectral.Weighting(Spelled(spectral.WeightColumn)) : EdgeWeighting.None)];
        var given = GraphFingerprint.Of(graph, weightings);
        if (graph.Index is NumberedIds && given.IdHash != document.Graph.IdHash
            && (given.NodeCount, given.EdgeCount) == (document.Graph.NodeCount, document.Graph.EdgeCount))
        {
            throw new GraphFieldsException(
                $"{path}: the model's nodes have ids, and this graph's are only numbered. If it is a bare matrix that took its "
                + "ids from a wide table for the fit, put that table's ids in a row above the matrix. If not, fit again.");
        }
        if (document.Graph.StructureDifference(given) is { } difference)
            throw Mismatch(difference);
        if (WeightColumns.FirstOrDefault(column => Spelled(column) is null) is { } absent)
            throw Mismatch($"its weights come from the column {InputFile.Quote(absent)}, which this graph lacks");
        for (int i = 0; i < weightings.Length; i++)
        {
            if (weightings[i].Column is { } column && !document.Graph.SharesWeights(given, i))
                throw Mismatch($"the edges are the same, but their {column} differs");
        }

        return weightings;
    }

    private int[] Positions<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        if (document.Nodes is null)
            return [];
        var ids = new IdList();
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
            ids.Add(graph.Index.IdOf(vertex));
        return Array.ConvertAll(document.Nodes, id => ids.Find(id) is >= 0 and int position
            ? position
            : throw new GraphFieldsException($"The model is damaged: its node {InputFile.Quote(id)} is not in its graph."));
    }

    private Trend Trend(Covariates given, int[] positions)
    {
        var covariates = Covariates.None;
        var coefficients = new OrderedDictionary<string, double>();
        foreach (var (name, coefficient, saved) in document.Trend.Covariates)
        {
            double[] values = ModelReader.Reordered(saved.Select(value => value ?? double.NaN), positions);
            double[] newer = given.Names.Contains(name) ? given.Column(name) : [];
            for (int vertex = 0; vertex < newer.Length; vertex++)
                values[vertex] = double.IsNaN(newer[vertex]) ? values[vertex] : newer[vertex];
            covariates = covariates.With(name, values);
            coefficients[name] = coefficient;
        }

        return new(document.Trend.Intercept, coefficients, covariates);
    }
}
