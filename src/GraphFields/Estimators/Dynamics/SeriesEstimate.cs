namespace GraphFields;

/// <summary>Estimates at every vertex, for some rows.</summary>
public sealed class SeriesEstimate<TVertex>
    where TVertex : notnull
{
    private readonly FieldGraph<TVertex> graph;
    private readonly EstimateTable table;

    internal SeriesEstimate(FieldGraph<TVertex> graph, EstimateTable table) =>
        (this.graph, this.table, Warnings) = (graph, table, [.. table.Warnings.Distinct()]);

    /// <summary>The number of rows. A forecast's row 0 is one step ahead.</summary>
    public int RowCount => table.RowCount;

    /// <summary>What a user should know about the readings and the accuracy.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// The estimate at one vertex, with its 95% interval. Under a temporal model a reading is its own estimate.
    /// </summary>
    public Prediction Predict(int row, TVertex vertex) => table.At(row, graph.IndexOf(vertex));

    /// <summary>The estimates at all the vertices, in the graph's order.</summary>
    public IReadOnlyList<Prediction> Predictions(int row)
    {
        var predictions = new Prediction[graph.VertexCount];
        for (int vertex = 0; vertex < predictions.Length; vertex++)
            predictions[vertex] = table.At(row, vertex);
        return predictions;
    }

    internal Prediction At(int row, int vertex) => table.At(row, vertex);
}

/// <summary>Means and variances by row and vertex.</summary>
/// <param name="rows">The number of rows.</param>
/// <param name="noise">The variance that a new reading adds.</param>
/// <param name="isNonNegative">Whether estimates and intervals stop at 0.</param>
internal sealed class EstimateTable(int rows, double noise, bool isNonNegative)
{
    public (double[] Means, double[] Variances)[] Rows { get; } = new (double[], double[])[rows];

    public int RowCount => rows;

    public List<string> Warnings { get; } = [];

    public Prediction At(int row, int vertex)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, rows);
        double mean = Rows[row].Means[vertex];
        return new(
            isNonNegative ? Math.Max(mean, 0) : mean, Rows[row].Variances[vertex], noise)
        { IsNonNegative = isNonNegative };
    }
}
