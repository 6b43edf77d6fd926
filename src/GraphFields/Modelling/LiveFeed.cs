namespace GraphFields;

/// <summary>
/// A model that follows readings as they arrive. <see cref="Add(Readings, CancellationToken)"/> gives a new feed and leaves this
/// one as it is. Its cost and its memory do not grow with the rows that have passed, and its forecasts are those of a
/// <see cref="Posterior{TVertex}"/> given them all.
/// </summary>
public sealed class LiveFeed<TVertex>
    where TVertex : notnull
{
    private readonly FieldGraph<TVertex> graph;
    private readonly IFeed<TVertex> feed;

    internal LiveFeed(FieldGraph<TVertex> graph, IFeed<TVertex> feed) => (this.graph, this.feed) = (graph, feed);

    private bool HasRows { get; init; }

    /// <summary>The feed after the next row. Pass no readings for a row in which none arrived.</summary>
    public LiveFeed<TVertex> Add(IEnumerable<KeyValuePair<TVertex, double>> row, CancellationToken cancellation = default) =>
        Add(Readings.From(graph, row), cancellation);

    /// <summary>The feed after the next rows.</summary>
    public LiveFeed<TVertex> Add(Readings rows, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(rows);
        rows = rows.On(graph);
        return rows.RowCount == 0 ? this : new(graph, feed.Add(rows, cancellation)) { HasRows = true };
    }

    /// <summary>The latest row at every vertex, in the graph's order, with its gaps estimated from the readings so far.</summary>
    /// <exception cref="InvalidOperationException">No row has been added.</exception>
    public IReadOnlyList<Prediction> Latest(CancellationToken cancellation = default) => HasRows
        ? feed.Latest(cancellation).Predictions(0)
        : throw new InvalidOperationException("The feed has no row yet. Add one, or ask for a forecast.");

    /// <summary>The next rows at every vertex.</summary>
    public SeriesEstimate<TVertex> Forecast(int steps, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        SeriesPosterior.RequireSteps(graph.VertexCount, steps);
        return feed.Forecast(steps, cancellation);
    }
}
