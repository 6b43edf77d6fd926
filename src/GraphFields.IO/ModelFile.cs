using System.ComponentModel;
using System.Text.Json;

namespace GraphFields.IO;

/// <summary>A saved model, as versioned JSON. It holds a fingerprint of its graph, not the graph itself.</summary>
public sealed class ModelFile
{
    /// <summary>
    /// A model that does not say what it does with wild readings, as none in format 1 does, names and keeps them.
    /// </summary>
    private static readonly ReadingScreen UnsavedScreen = new(SetsAside: false);

    private readonly string name;
    private readonly ISavedModel model;

    private ModelFile(InputFile file)
    {
        (name, model) = (file.Name, ModelReader.Read(file));
        if (model.Outliers?.Range?.IsOrdered() == false)
            throw file.Error("the model is damaged: the range of its readings is out of order. Fit and save it again.");
    }

    /// <summary>Whether it is a stationary or learned model, which <see cref="ToField"/> cannot load.</summary>
    public bool IsTemporal => model is SavedTemporalField;

    /// <summary>The covariates that its mean depends on. A temporal model has none.</summary>
    public IReadOnlyList<string> CovariateNames => model.CovariateNames;

    /// <summary>Those of them that are categories, whatever their levels look like.</summary>
    public IReadOnlyList<string> CategoryNames => (model as SavedField)?.CategoryNames ?? [];

    /// <summary>
    /// The edge columns that its graph must have. A temporal model needs them only for the vertices that are not sensors.
    /// </summary>
    public IReadOnlyList<string> WeightColumns => model.WeightColumns;

    /// <summary>
    /// Its densities' parameters and any <c>noise</c>, named as a fit names them; or a temporal model's
    /// <see cref="TemporalModel{TVertex}.Parameters"/>.
    /// </summary>
    public IReadOnlyDictionary<string, double> Parameters => model.Parameters;

    /// <summary>Writes a model, in the current format. Vertices are identified by their text.</summary>
    /// <exception cref="GraphFieldsException">Its field is a posterior, or has a caller's own density.</exception>
    public static void Write<TVertex>(TextWriter output, Model<TVertex> model)
        where TVertex : notnull => Write(output, model, ModelDocument.CurrentVersion);

    /// <summary>Writes a field, in format 1. Vertices are identified by their text.</summary>
    /// <exception cref="GraphFieldsException">It is a posterior, or has a caller's own density.</exception>
    public static void Write<TVertex>(TextWriter output, GraphField<TVertex> field)
        where TVertex : notnull => Write(output, Model.From(field), ModelDocument.FirstVersion);

    /// <summary>Writes a field through time, in format 1 unless that would lose its floor at 0.</summary>
    /// <exception cref="GraphFieldsException">It has a posterior, or a caller's own density.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void Write<TVertex>(TextWriter output, TemporalField<TVertex> field)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        bool needsMore = field.Inner is IndependentModel<TVertex> { IsNonNegative: true };
        Write(output, field.Inner, needsMore ? ModelDocument.CurrentVersion : ModelDocument.FirstVersion);
    }

    /// <summary>Reads a saved model.</summary>
    /// <exception cref="GraphFieldsException">The file is not a model, is damaged, or has a newer version.</exception>
    public static ModelFile Read(string path) => new(new InputFile(path));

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
        where TVertex : notnull => model is SavedTemporalField temporal
            ? throw new GraphFieldsException(
                $"{name}: this is a {temporal.Time} model of readings through time, and has no field of a single row. "
                + "Use it to fill or forecast a series (ToModel), or fit a model of independent rows.")
            : ToModel(graph, covariates, engine, cancellation)
                is IndependentModel<TVertex> { Rows: { Best.Family: null, Law.Transform: null } } rows
            ? rows.Field
            : throw new GraphFieldsException(
                $"{name}: this model's readings are not its field plus one Gaussian noise, so the field alone would mislead. "
                + "Use ToModel.");

    /// <summary>
    /// The model on its graph, whose vertices and edges may be in any order. In the same order, it gives the same numbers to the
    /// bit.
    /// </summary>
    /// <param name="graph">The graph that it was saved with.</param>
    /// <param name="covariates">Values that replace the saved ones, wherever they are not NaN.</param>
    /// <param name="engine">Forces the engine of independent rows, or of the vertices that are not sensors.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">It is another graph; the message says what differs.</exception>
    public Model<TVertex> ToModel<TVertex>(
        FieldGraph<TVertex> graph, Covariates? covariates = null, FieldEngine engine = FieldEngine.Automatic,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        return NamingTheFile(() =>
        {
            GraphMatch.RequireSame(model, graph);
            return Load(new CarryTarget<TVertex>(graph, [], covariates, engine, cancellation));
        });
    }

    /// <summary>
    /// The model on a graph that may have changed since it was saved, as <see cref="ModelCarrying.CarryTo"/> describes. Vertices
    /// are matched by their text.
    /// </summary>
    /// <param name="graph">The graph as it is now.</param>
    /// <param name="covariates">Values for the new vertices, which also replace the saved ones wherever they are not NaN.</param>
    /// <param name="engine">Forces the engine of independent rows, or of the vertices that are not sensors.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">
    /// The model has no meaning on this graph, or its file is in format 1 and lacks what is needed.
    /// </exception>
    public CarriedModel<TVertex> CarryTo<TVertex>(
        FieldGraph<TVertex> graph, Covariates? covariates = null, FieldEngine engine = FieldEngine.Automatic,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        return NamingTheFile(() =>
        {
            var target = new CarryTarget<TVertex>(graph, GraphMatch.Differences(model, graph), covariates, engine, cancellation);
            return target.Result(Load(target));
        });
    }

    /// <inheritdoc cref="ToModel"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TemporalField<TVertex> ToTemporalField<TVertex>(
        FieldGraph<TVertex> graph, Covariates? covariates = null, FieldEngine engine = FieldEngine.Automatic,
        CancellationToken cancellation = default)
        where TVertex : notnull => new(ToModel(graph, covariates, engine, cancellation));

    private static void Write<TVertex>(TextWriter output, Model<TVertex> model, int version)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(model);
        var outline = ModelWriter.Outline(model, version);
        var outliers = version > ModelDocument.FirstVersion && model.ReadingScreen is { } screen && screen != UnsavedScreen
            ? new ScreenDocument(screen.SetsAside, screen.Range)
            : null;
        output.Write(model is IndependentModel<TVertex> rows
            ? JsonSerializer.Serialize(
                IndependentWriter.Describe(rows, version) with { Outline = outline, Outliers = outliers },
                ModelJson.Default.ModelDocument)
            : JsonSerializer.Serialize(
                TemporalWriter.Describe(((TemporalModel<TVertex>)model).Fit, version)
                    with
                { Outline = outline, Outliers = outliers },
                ModelJson.Default.TemporalDocument));
        output.Write('\n');
    }

    private Model<TVertex> Load<TVertex>(CarryTarget<TVertex> target)
        where TVertex : notnull => model.ToModel(target).WithScreen(
            model.Outliers is var (setAside, range) ? new(setAside, range) : UnsavedScreen);

    private T NamingTheFile<T>(Func<T> load)
    {
        try
        {
            return load();
        }
        catch (GraphFieldsException failure)
        {
            throw new GraphFieldsException($"{name}: {failure.Message}", failure);
        }
    }
}
