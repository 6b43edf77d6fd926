namespace GraphFields.IO;

/// <summary>The readings in a snapshot, wide or long table, matched by id to the vertices of a graph.</summary>
public sealed class DataFile
{
    private readonly TableReader source;

    private DataFile(TableReader source, Readings readings)
    {
        (this.source, Readings) = (source, readings);
        Covariates = source.Covariates();
        Times = source.Layout.Shape == TableShape.Snapshot ? null : Array.AsReadOnly(source.Times(readings.RowCount));
        Warnings = Array.AsReadOnly([.. source.Table.File.Warnings]);
    }

    /// <summary>
    /// The graph that the readings lie on. It is the one given, but a bare matrix may have taken a wide table's ids.
    /// </summary>
    public FieldGraph<string> Graph => source.Graph;

    /// <summary>The readings, with a row for each time in the order in which the times first appear.</summary>
    public Readings Readings { get; }

    /// <summary>The covariates that were asked for, spelled as they were asked for.</summary>
    public Covariates Covariates { get; }

    /// <summary>Each row's time as the file spells it, or its number from 0; null for a snapshot.</summary>
    public IReadOnlyList<string>? Times { get; }

    /// <summary>What the table was taken for: "snapshot", "wide" or "long".</summary>
    public string Format => source.Layout.Shape.ToString().ToLowerInvariant();

    /// <summary>The column that the readings came from; null for a wide table, or one without a header.</summary>
    public string? ValueColumn =>
        source.Layout is { Shape: not TableShape.Wide, HasHeader: true } layout ? source.Table.FirstRow[layout.Value] : null;

    /// <summary>What was skipped or assumed, as sentences for the user.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a table, recognising its shape from its header and its ids.</summary>
    /// <exception cref="GraphFieldsException">It cannot be read; the message gives the file, the line and the cause.</exception>
    public static DataFile Read(
        string path, GraphFile graph, DataOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return Read(path, graph.Graph, graph.HasIds, options ?? new(), cancellation);
    }

    /// <inheritdoc cref="Read(string, GraphFile, DataOptions?, CancellationToken)"/>
    public static DataFile Read(
        string path, FieldGraph<string> graph, DataOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return Read(path, graph, graphHasIds: true, options ?? new(), cancellation);
    }

    /// <summary>A row's reading at each vertex: NaN where it has none, and their mean where it has several.</summary>
    public double[] Observed(int row)
    {
        var observed = new double[Graph.VertexCount];
        Array.Fill(observed, double.NaN);
        var vertices = Readings.Vertices(row);
        var values = Readings.Values(row);
        for (int i = 0, count = 0; i < vertices.Length; i++)
        {
            count = i > 0 && vertices[i] == vertices[i - 1] ? count + 1 : 1;
            observed[vertices[i]] = count == 1
                ? values[i]
                : observed[vertices[i]] + ((values[i] - observed[vertices[i]]) / count);
        }

        return observed;
    }

    /// <summary>
    /// Writes the table again in its own layout with its gaps filled. A snapshot gains a row for each vertex that it lacks, and a
    /// long table one for each time at which one of its vertices is absent. The file is read again, and must not have changed.
    /// </summary>
    /// <param name="output">Where to write.</param>
    /// <param name="estimate">The value for a row of <see cref="Readings"/> and a vertex's position.</param>
    /// <param name="cancellation">Stops the writing.</param>
    public void WriteFilled(TextWriter output, Func<int, int, double> estimate, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(estimate);
        new FilledTableWriter(source, output, estimate).Write(Readings.RowCount, cancellation);
    }

    private static DataFile Read(
        string path, FieldGraph<string> graph, bool graphHasIds, DataOptions options, CancellationToken cancellation)
    {
        var file = new InputFile(path);
        OtherFormats.Refuse(file, "Give the readings as a CSV table: node,value or time,node,value, or a column for each node.");
        var table = new TextTable(file, cancellation);
        if (!graphHasIds && options.NodeColumn is null)
            graph = WideColumns.LendIds(table, graph, options) ?? graph;
        var reader = new TableReader(table, graph, graphHasIds, options);
        return new(reader, reader.Read(cancellation));
    }
}
