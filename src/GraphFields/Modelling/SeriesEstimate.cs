namespace GraphFields;

/// <summary>Estimates at every vertex, for some rows.</summary>
public sealed class SeriesEstimate<TVertex>
    where TVertex : notnull
{
    private readonly FieldGraph<TVertex> graph;
    private readonly Func<int, Prediction>[] rows;

    internal SeriesEstimate(FieldGraph<TVertex> graph, Func<int, Prediction>[] rows, IEnumerable<string> warnings) =>
        (this.graph, this.rows, Warnings) = (graph, rows, [.. warnings]);

    /// <summary>The number of rows. A forecast's row 0 is one step ahead.</summary>
    public int RowCount => rows.Length;

    /// <summary>What a user should know about the readings and the accuracy.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// The estimate at one vertex, with its 95% interval. Under a temporal model a reading is its own estimate.
    /// </summary>
    public Prediction Predict(int row, TVertex vertex) => At(row, graph.IndexOf(vertex));

    /// <summary>The estimates at all the vertices, in the graph's order.</summary>
    public IReadOnlyList<Prediction> Predictions(int row)
    {
        var predictions = new Prediction[graph.VertexCount];
        for (int vertex = 0; vertex < predictions.Length; vertex++)
            predictions[vertex] = At(row, vertex);
        return predictions;
    }

    internal Prediction At(int row, int vertex)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, rows.Length);
        return rows[row](vertex);
    }
}
