using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// A graph, readings on it, and what is known about their rows and vertices. It may be a snapshot, replicates, a raster or a
/// series. It is immutable.
/// </summary>
public sealed class Dataset<TVertex>
    where TVertex : notnull
{
    internal Dataset(FieldGraph<TVertex> graph, Readings readings) => (Graph, Readings) = (graph, readings.On(graph));

    private Dataset(Dataset<TVertex> other) =>
        (Graph, Readings, Covariates, Timeline, RowNames, IsRaster, Sizes, Source) =
        (other.Graph, other.Readings, other.Covariates, other.Timeline,
        other.RowNames, other.IsRaster, other.Sizes, other.Source);

    /// <summary>The graph.</summary>
    public FieldGraph<TVertex> Graph { get; private init; }

    /// <summary>The readings, in the order of the graph's vertices.</summary>
    public Readings Readings { get; private init; }

    /// <summary>The numbers at the vertices that the mean depends on, in that order too.</summary>
    public Covariates Covariates { get; private init; } = Covariates.None;

    /// <summary>When the rows were taken; null if they are independent replicates.</summary>
    public Timeline? Timeline { get; private init; }

    /// <summary>Whether the vertices are the cells of an image, whose gaps are holes.</summary>
    public bool IsRaster { get; private init; }

    /// <summary>How messages name each row; null to number them.</summary>
    internal IReadOnlyList<string>? RowNames { get; private init; }

    /// <summary>Says where in its file a snapshot has a value at a vertex, if that can be found.</summary>
    internal Func<TVertex, double, string?>? Source { get; private init; }

    /// <summary>Each reading's exposure, trials or known error; null if they have none.</summary>
    internal ReadingSizes? Sizes { get; private init; }

    /// <summary>
    /// Saves screening the data again when they are given to the model that was fitted to them. A copy starts without.
    /// </summary>
    internal ScreenResult<TVertex>? LastScreened { get; set; }

    /// <summary>The timeline, or else rows that are only numbered.</summary>
    internal Timeline Times => Timeline ?? Timeline.Numbered();

    /// <summary>The same readings as a series, whose rows a model may relate to each other.</summary>
    public Dataset<TVertex> WithTimeline(Timeline timeline) =>
        new(this) { Timeline = timeline ?? throw new ArgumentNullException(nameof(timeline)) };

    /// <summary>The same readings, with covariates for the mean in the place of any earlier ones.</summary>
    public Dataset<TVertex> WithCovariates(Covariates covariates)
    {
        ArgumentNullException.ThrowIfNull(covariates);
        return new(this) { Covariates = covariates.On(Graph) };
    }

    /// <summary>The same counts, each with its expected size, such as a population or a road's traffic.</summary>
    /// <param name="exposures">
    /// One row for all the data's, or one for each. Give them also where there is no count: elsewhere the estimate is a rate.
    /// </param>
    public Dataset<TVertex> WithExposures(Readings exposures) => WithSizes(SizeKind.Exposure, exposures);

    /// <summary>The same counts as successes, each among some trials.</summary>
    /// <param name="trials">One row for all the data's, or one for each. Where there are none, there is one trial.</param>
    public Dataset<TVertex> WithTrials(Readings trials) => WithSizes(SizeKind.Trials, trials);

    /// <summary>The same readings, each with the standard deviation of its own error.</summary>
    /// <param name="deviations">One row for all the data's, or one for each. Where there is none, it is their median.</param>
    public Dataset<TVertex> WithKnownErrors(Readings deviations) => WithSizes(SizeKind.KnownError, deviations);

    /// <summary>The same readings as an image, whose model is chosen and scored by how it fills holes like its gaps.</summary>
    /// <exception cref="GraphFieldsException">The graph is not a lattice or a torus of two dimensions.</exception>
    public Dataset<TVertex> AsRaster() => Graph.Topology.Grid is { Dimension: 2 }
        ? new(this) { IsRaster = true }
        : throw new GraphFieldsException("A raster needs a lattice or a torus of two dimensions, and this graph is neither.");

    /// <summary>How <see cref="Fit"/> would go about it. This fits nothing.</summary>
    /// <exception cref="GraphFieldsException">The options describe no valid model of these readings.</exception>
    public FitPlan Plan(ModelOptions? options = null, CancellationToken cancellation = default) =>
        FitPlan.For(this, options ?? new(), cancellation);

    /// <summary>Finds the wild readings and wrong sensors that <see cref="Fit"/> would name. This fits nothing.</summary>
    public ScreenedData<TVertex> Screen(ModelOptions? options = null)
    {
        options ??= new();
        return ReadingScreen.For(this, options)?.Apply(this, options.FieldFor(this).Covariates) ?? new(this);
    }

    /// <summary>
    /// Fits a model, choosing whatever the options leave open exactly as the command-line tool does. Wild readings are found
    /// first.
    /// </summary>
    /// <exception cref="GraphFieldsException">The readings cannot be fitted, or the options describe no valid model.</exception>
    public Model<TVertex> Fit(
        ModelOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new();
        Model<TVertex> FitTo(Dataset<TVertex> kept) => new ModelFitting<TVertex>(kept, options, progress, cancellation).Run();
        return ReadingScreen.For(this, options)?.Fit(this, options.FieldFor(this).Covariates, FitTo) ?? FitTo(this);
    }

    /// <summary>
    /// Hides readings, chooses and fits a model without them, and scores its predictions beside simple baselines.
    /// </summary>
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
        return Evaluator.Run(
            masks, Evaluator.Refitting<TVertex>(options, progress, cancellation), cancellation, all => all.Screen(options));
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
            MaskDesign.Own(this, [.. masks], options),
            Evaluator.Refitting<TVertex>(options, progress, cancellation), cancellation,
            all => all.Screen(options));
    }

    /// <summary>The size and kind of the data.</summary>
    public override string ToString() =>
        Invariant($"{Readings}{(Timeline is null ? "" : " through time")}, ")
        + Invariant($"on {Graph.VertexCount} {(IsRaster ? "cells" : "vertices")}");

    internal Dataset<TVertex> WithRowNames(IReadOnlyList<string>? names) => new(this) { RowNames = names };

    internal Dataset<TVertex> WithSource(Func<TVertex, double, string?> source) => new(this) { Source = source };

    /// <summary>Other readings of the same rows, or of the first of them.</summary>
    internal Dataset<TVertex> WithReadings(Readings readings) => new(this) { Readings = readings.On(Graph) };

    internal Dataset<TVertex> WithoutTimeline() => new(this) { Timeline = null };

    /// <summary>Some of the rows, as independent ones.</summary>
    internal Dataset<TVertex> Rows(IReadOnlyList<int> rows) => new(this)
    {
        Readings = Readings.Select(rows).On(Graph),
        Timeline = null,
        RowNames = RowNames is null ? null : [.. rows.Select(row => RowNames[row])],
        Sizes = Sizes is { Table.RowCount: > 1 } ? new(Sizes.Kind, Sizes.Table.Select(rows).On(Graph)) : Sizes,
    };

    /// <summary>The same data in the order of another graph that has its vertices.</summary>
    internal Dataset<TVertex> On(FieldGraph<TVertex> graph) => graph == Graph ? this : new(this)
    {
        Graph = graph,
        Readings = Readings.On(graph),
        Covariates = Covariates.On(graph),
        IsRaster = IsRaster && graph.Topology.Grid is { Dimension: 2 },
        Sizes = Sizes is null ? null : new(Sizes.Kind, Sizes.Table.On(graph)),
    };

    internal string NameOf(int row) => RowNames is null ? Invariant($"row {row}") : $"time \"{RowNames[row]}\"";

    internal Dataset<TVertex> WithSizes(SizeKind kind, Readings table)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (table.RowCount != 1 && table.RowCount != Readings.RowCount)
        {
            throw new ArgumentException(
                Invariant($"There must be 1 row or {Readings.RowCount}, and there are {table.RowCount}."), nameof(table));
        }
        return new(this) { Sizes = new(kind, table.On(Graph)) };
    }
}
