using System.Text.Json;

namespace GraphFields.IO;

/// <summary>A saved field, as versioned JSON. It holds a fingerprint of its graph, not the graph itself.</summary>
public sealed class ModelFile
{
    private readonly ISavedModel model;

    private ModelFile(ISavedModel model) => this.model = model;

    /// <summary>Whether it is a stationary or learned model, which only <see cref="ToTemporalField"/> can load.</summary>
    public bool IsTemporal => model is SavedTemporalField;

    /// <summary>The covariates that its mean depends on. A temporal model has none.</summary>
    public IReadOnlyList<string> CovariateNames => model.CovariateNames;

    /// <summary>
    /// The edge columns that its graph must have. A temporal model needs them only for the vertices that are not sensors.
    /// </summary>
    public IReadOnlyList<string> WeightColumns => model.WeightColumns;

    /// <summary>
    /// Its densities' parameters and any <c>noise</c>, named as a fit names them; or a temporal model's
    /// <see cref="TemporalField{TVertex}.Parameters"/>.
    /// </summary>
    public IReadOnlyDictionary<string, double> Parameters => model.Parameters;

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

    /// <summary>Writes a field through time. One of independent rows is written as the field of each row.</summary>
    /// <exception cref="GraphFieldsException">It has a posterior, or a caller's own density.</exception>
    public static void Write<TVertex>(TextWriter output, TemporalField<TVertex> field)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(field);
        if (field.Independent is { } independent)
        {
            Write(output, independent);
            return;
        }

        output.Write(JsonSerializer.Serialize(TemporalWriter.Describe(field), ModelJson.Default.TemporalDocument));
        output.Write('\n');
    }

    /// <summary>Reads a saved field.</summary>
    /// <exception cref="GraphFieldsException">The file is not a model, is damaged, or has a newer version.</exception>
    public static ModelFile Read(string path) => new(ModelReader.Read(new InputFile(path)));

    /// <summary>
    /// The field on its graph, whose vertices and edges may be in any order. In the same order, it gives the same
    /// numbers to the bit.
    /// </summary>
    /// <param name="graph">The graph that it was saved with.</param>
    /// <param name="covariates">Values that replace the saved ones, wherever they are not NaN.</param>
    /// <param name="engine">Forces an engine.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">The model is temporal, or is for another graph.</exception>
    public GraphField<TVertex> ToField<TVertex>(
        FieldGraph<TVertex> graph, Covariates? covariates = null, FieldEngine engine = FieldEngine.Automatic,
        CancellationToken cancellation = default)
        where TVertex : notnull => model.ToField(graph, Checked(graph, covariates), engine, cancellation);

    /// <summary>
    /// Any saved model as a field through time, on its graph, whose vertices and edges may be in any order. One that is not
    /// temporal has independent rows.
    /// </summary>
    /// <param name="graph">The graph that it was saved with.</param>
    /// <param name="covariates">Values that replace the saved ones, wherever they are not NaN.</param>
    /// <param name="engine">Forces the engine of independent rows, or of the vertices that are not sensors.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">It is another graph; the message says what differs.</exception>
    public TemporalField<TVertex> ToTemporalField<TVertex>(
        FieldGraph<TVertex> graph, Covariates? covariates = null, FieldEngine engine = FieldEngine.Automatic,
        CancellationToken cancellation = default)
        where TVertex : notnull => model.ToTemporalField(graph, Checked(graph, covariates), engine, cancellation);

    private static Covariates Checked<TVertex>(FieldGraph<TVertex> graph, Covariates? covariates)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        covariates ??= Covariates.None;
        covariates = covariates.On(graph);
        return covariates;
    }
}
