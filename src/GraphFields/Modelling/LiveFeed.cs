namespace GraphFields;

/// <summary>
/// A model that follows readings as they arrive. <see cref="Add(Readings, CancellationToken)"/> gives a new feed and leaves this
/// one as it is. Its cost and its memory do not grow with the rows that have passed, and its forecasts are those of a
/// <see cref="Posterior{TVertex}"/> given them all. Rows are screened as they are added, so it sets aside wild readings as the
/// model does, but not faults that only many rows show.
/// </summary>
public sealed class LiveFeed<TVertex>
    where TVertex : notnull
{
    private readonly Model<TVertex> model;
    private readonly IFeed<TVertex> feed;

    internal LiveFeed(Model<TVertex> model, IFeed<TVertex> feed) => (this.model, this.feed) = (model, feed);

    /// <summary>What the model's screen found in the rows that were added last; null before any.</summary>
    public ScreenedData<TVertex>? LastAdded { get; private init; }

    /// <summary>The feed after the next row. Pass no readings for a row in which none arrived.</summary>
    public LiveFeed<TVertex> Add(IEnumerable<KeyValuePair<TVertex, double>> row, CancellationToken cancellation = default) =>
        Add(Readings.From(model.Graph, row), cancellation);

    /// <summary>The feed after the next rows.</summary>
    public LiveFeed<TVertex> Add(Readings rows, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(rows);
        var data = Dataset.From(model.Graph, rows);
        if (rows.RowCount == 0)
            return this;
        var screened = model.ReadingScreen?.Apply(data, model) ?? new(data);
        return new(model, feed.Add(screened.Kept.Readings, cancellation)) { LastAdded = screened };
    }

    /// <summary>The latest row at every vertex, in the graph's order, with its gaps estimated from the readings so far.</summary>
    /// <exception cref="InvalidOperationException">No row has been added.</exception>
    public IReadOnlyList<Prediction> Latest(CancellationToken cancellation = default) => LastAdded is not null
        ? feed.Latest(cancellation).Predictions(0)
        : throw new InvalidOperationException("The feed has no row yet. Add one, or ask for a forecast.");

    /// <summary>The next rows at every vertex.</summary>
    public SeriesEstimate<TVertex> Forecast(int steps, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        SeriesPosterior.RequireSteps(model.Graph.VertexCount, steps);
        return feed.Forecast(steps, cancellation);
    }
}
