using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// A graph, readings on it, and what is known about their rows and vertices. It may be a snapshot, replicates, a raster or a
/// series. It is immutable.
/// </summary>
public sealed class Dataset<TVertex>
    where TVertex : notnull
{
    internal Dataset(
        FieldGraph<TVertex> graph, Readings readings, Covariates covariates, Timeline? timeline, IReadOnlyList<string>? rowNames,
        bool isRaster) =>
        (Graph, Readings, Covariates, Timeline, RowNames, IsRaster) = (graph, readings, covariates, timeline, rowNames, isRaster);

    /// <summary>The graph.</summary>
    public FieldGraph<TVertex> Graph { get; }

    /// <summary>The readings, in the order of the graph's vertices.</summary>
    public Readings Readings { get; }

    /// <summary>The numbers at the vertices that the mean depends on, in that order too.</summary>
    public Covariates Covariates { get; }

    /// <summary>When the rows were taken; null if they are independent replicates.</summary>
    public Timeline? Timeline { get; }

    /// <summary>Whether the vertices are the cells of an image, whose gaps are holes.</summary>
    public bool IsRaster { get; }

    /// <summary>How messages name each row; null to number them.</summary>
    internal IReadOnlyList<string>? RowNames { get; }

    /// <summary>The timeline, or else rows that are only numbered.</summary>
    internal Timeline Times => Timeline ?? Timeline.Numbered();

    /// <summary>The same readings as a series, whose rows a model may relate to each other.</summary>
    public Dataset<TVertex> WithTimeline(Timeline timeline) =>
        new(Graph, Readings, Covariates, timeline ?? throw new ArgumentNullException(nameof(timeline)), RowNames, IsRaster);

    /// <summary>The same readings, with covariates for the mean in the place of any earlier ones.</summary>
    public Dataset<TVertex> WithCovariates(Covariates covariates)
    {
        ArgumentNullException.ThrowIfNull(covariates);
        return new(Graph, Readings, covariates.On(Graph), Timeline, RowNames, IsRaster);
    }

    /// <summary>The same readings as an image, whose model is chosen and scored by how it fills holes like its gaps.</summary>
    /// <exception cref="GraphFieldsException">The graph is not a lattice or a torus of two dimensions.</exception>
    public Dataset<TVertex> AsRaster() => Graph.Topology.Grid is { Dimension: 2 }
        ? new(Graph, Readings, Covariates, Timeline, RowNames, isRaster: true)
        : throw new GraphFieldsException("A raster needs a lattice or a torus of two dimensions, and this graph is neither.");

    /// <summary>How <see cref="Fit"/> would go about it. This fits nothing.</summary>
    /// <exception cref="GraphFieldsException">The options describe no valid model of these readings.</exception>
    public FitPlan Plan(ModelOptions? options = null, CancellationToken cancellation = default) =>
        FitPlan.For(this, options ?? new(), cancellation);

    /// <summary>Fits a model, choosing whatever the options leave open exactly as the command-line tool does.</summary>
    /// <exception cref="GraphFieldsException">The readings cannot be fitted, or the options describe no valid model.</exception>
    public Model<TVertex> Fit(
        ModelOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default) =>
        new ModelFitting<TVertex>(this, options ?? new(), progress, cancellation).Run();

    /// <summary>Hides readings, chooses and fits a model without them, and scores its predictions beside simple baselines.</summary>
    /// <param name="plan">What to hide; by default what suits the data.</param>
    /// <param name="options">What each fit is told.</param>
    /// <param name="progress">Receives each fit's progress.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">There are too few readings to hide some, or the rest cannot be fitted.</exception>
    public Evaluation Evaluate(
        EvaluationPlan? plan = null, ModelOptions? options = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new();
        var masks = MaskDesign.For(this, plan ?? new(), options, cancellation);
        return Evaluator.Run(masks, Evaluator.Refitting<TVertex>(options, progress, cancellation), cancellation);
    }

    /// <summary>The same with masks of your own. Each says, for a row and a vertex, whether its readings are hidden.</summary>
    /// <exception cref="GraphFieldsException">The masks hide nothing, or the rest cannot be fitted.</exception>
    public Evaluation Evaluate(
        IEnumerable<Func<int, TVertex, bool>> masks, ModelOptions? options = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(masks);
        options ??= new();
        return Evaluator.Run(
            MaskDesign.Own(this, [.. masks], options), Evaluator.Refitting<TVertex>(options, progress, cancellation), cancellation);
    }

    /// <summary>The size and kind of the data.</summary>
    public override string ToString() =>
        Invariant($"{Readings}{(Timeline is null ? "" : " through time")}, on {Graph.VertexCount} {(IsRaster ? "cells" : "vertices")}");

    internal Dataset<TVertex> WithRowNames(IReadOnlyList<string>? names) => new(Graph, Readings, Covariates, Timeline, names, IsRaster);

    /// <summary>Other readings of the same rows, or of the first of them.</summary>
    internal Dataset<TVertex> WithReadings(Readings readings) => new(Graph, readings.On(Graph), Covariates, Timeline, RowNames, IsRaster);

    internal Dataset<TVertex> WithoutTimeline() => new(Graph, Readings, Covariates, null, RowNames, IsRaster);

    /// <summary>Some of the rows, as independent ones.</summary>
    internal Dataset<TVertex> Rows(IReadOnlyList<int> rows) =>
        new(Graph, Readings.Select(rows).On(Graph), Covariates, null, null, IsRaster);

    /// <summary>The same data in the order of another graph that has its vertices.</summary>
    internal Dataset<TVertex> On(FieldGraph<TVertex> graph) => graph == Graph ? this
        : new(graph, Readings.On(graph), Covariates.On(graph), Timeline, RowNames, IsRaster && graph.Topology.Grid is { Dimension: 2 });

    internal string NameOf(int row) => RowNames is null ? Invariant($"row {row}") : $"time \"{RowNames[row]}\"";
}
