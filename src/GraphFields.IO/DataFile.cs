using System.Globalization;

namespace GraphFields.IO;

/// <summary>The readings in a snapshot, wide or long table, matched by id to a graph's vertices; or in a raster.</summary>
public sealed partial class DataFile
{
    private readonly TableReader? source;
    private readonly RasterSource? raster;
    private readonly RegularSeries? series;
    private readonly ReadingSizes? sizes;

    private DataFile(TableReader source, Readings readings)
    {
        (this.source, Graph, Readings) = (source, source.Graph, readings.On(source.Graph));
        (Covariates, sizes) = (source.Covariates.On(Graph), source.Sizes);
        Times = source.Layout.Shape == TableShape.Snapshot ? null : Array.AsReadOnly(source.Times(readings.RowCount));
        Warnings = Array.AsReadOnly([.. source.Table.File.Warnings, .. source.Side.RoadWarnings]);
    }

    private DataFile(RasterSource raster, FieldGraph<string> graph, InputFile file)
    {
        (this.raster, Graph, Readings) = (raster, graph, raster.Readings.On(graph));
        sizes = raster.Sizes;
        (Covariates, Times, Warnings) = (raster.Covariates.On(graph), raster.Replicates, Array.AsReadOnly([.. file.Warnings]));
    }

    private DataFile(DataFile table, TableReader source, RegularSeries? series, CancellationToken cancellation)
    {
        (this.source, this.series, Graph, Covariates) = (source, series, table.Graph, table.Covariates);
        (Readings, sizes, Times, Warnings) = (table.Readings, table.sizes, table.Times, table.Warnings);
        Timeline = series?.Timeline ?? Timeline.Numbered();
        if (series is null)
            return;
        if (source.Side.Sized is { } sized)
            (Readings, sizes) = sized.Build(series.RowOf, series.RowCount);
        else
            Readings = series.Arrange(source, table.Readings, cancellation);
        Readings = Readings.On(Graph);
        Times = Array.AsReadOnly([.. Enumerable.Range(0, series.RowCount).Select(series.TimeAt)]);
        IEnumerable<string> Named(params IEnumerable<string?> messages) =>
            messages.OfType<string>().Select(message => $"{source.Table.File.Name}: {message}");
        Warnings = Array.AsReadOnly([
            .. table.Warnings.Except(Named(source.Repeats(table.Readings, table.Readings.RowCount))),
            .. Named([.. series.Warnings(), source.Repeats(Readings, series.PresentCount)])]);
    }

    /// <summary>
    /// The graph that the readings lie on. It is the one given, but a bare matrix may have taken a wide table's ids.
    /// </summary>
    public FieldGraph<string> Graph { get; }

    /// <summary>The grid, if the file is a raster; otherwise null.</summary>
    public Raster? Raster => raster?.Raster;

    /// <summary>
    /// The readings, with a row for each time in the order in which the times first appear, or for each step of the
    /// <see cref="Timeline"/> if there is one.
    /// </summary>
    public Readings Readings { get; }

    /// <summary>The covariates that were asked for, spelled as they were asked for.</summary>
    public Covariates Covariates { get; }

    /// <summary>
    /// The exposures, trials or known errors that were asked for, in the rows of <see cref="Readings"/>; otherwise null. A line
    /// without a reading keeps its own.
    /// </summary>
    public Readings? Sizes => sizes?.Table.On(Graph);

    /// <summary>Each row's time as the file spells it, or its number from 0; null for a snapshot.</summary>
    public IReadOnlyList<string>? Times { get; }

    /// <summary>When the rows were taken, on the result of <see cref="InTime"/>; otherwise null.</summary>
    public Timeline? Timeline { get; }

    /// <summary>What the table was taken for: "snapshot", "wide", "long", "ESRI ASCII grid", "matrix" or "cell table".</summary>
    public string Format => raster?.Format ?? source!.Layout.Shape.ToString().ToLowerInvariant();

    /// <summary>The column that the readings came from; null for a wide table, or one without a header.</summary>
    public string? ValueColumn => source?.Layout is { Shape: not TableShape.Wide, HasHeader: true } layout
        ? source.Table.FirstRow[layout.Value]
        : raster?.ValueColumn;

    /// <summary>What was skipped or assumed, as sentences for the user.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Reads a table, recognising its shape from its header and its ids. On a lattice or torus it may be a raster.
    /// </summary>
    /// <exception cref="GraphFieldsException">It cannot be read; the message gives the file, the line and the cause.</exception>
    public static DataFile Read(
        string path, GraphFile graph, DataOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        options = (options ?? new()) with { LeftOut = graph.LeftOut, Watched = graph.Watched, Coordinates = graph.Coordinates };
        options = options with { Roads = graph.Attributes, Segments = graph.Segments };
        return Read(path, graph.Graph, graph.HasIds, options, cancellation);
    }

    /// <inheritdoc cref="Read(string, GraphFile, DataOptions?, CancellationToken)"/>
    public static DataFile Read(
        string path, FieldGraph<string> graph, DataOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return Read(path, graph, graphHasIds: true, options ?? new(), cancellation);
    }

    /// <summary>
    /// Reads an ESRI ASCII grid, a matrix of numbers, or a table with a line for each cell, such as <c>row,col,value</c>. The
    /// <see cref="Graph"/> is its lattice, and a replicate or time column makes independent rows.
    /// </summary>
    /// <exception cref="GraphFieldsException">It cannot be read, or is no raster.</exception>
    public static DataFile ReadRaster(string path, DataOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        var file = new InputFile(path);
        var table = new Lazy<TextTable>(() => DataTables.Open(file, options, cancellation));
        var read = RasterSource.Read(file, table, expected: null, options, cancellation) ?? throw file.Error(
            "this is not a raster (an ESRI ASCII grid, a matrix of numbers, or a row,col,value table), so it needs a graph. "
            + "Give one with --graph, or its sensors' coordinates with --sensors.");
        var lattice = FieldGraph.Lattice(read.Raster.Rows, read.Raster.Columns).Topology;
        return new(read, new(lattice, new NumberedIds(lattice.VertexCount)), file);
    }

    /// <summary>
    /// The same readings with one row for each step of a regular timeline, in time order. A time that the file lacks is a row
    /// without readings. If the clocks repeat an hour, the file is read again, and must not have changed.
    /// </summary>
    /// <param name="whyNot">If the result is null, the reason, as a short clause for the user; otherwise empty.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>
    /// Null for a snapshot, a raster, a single time, labels that are not times, and irregular or monthly dates.
    /// </returns>
    /// <exception cref="GraphFieldsException">The table is a series, but the row named is ambiguous or wrong.</exception>
    public DataFile? InTime(out string whyNot, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        whyNot = Times is null ? "the table is a snapshot, without times" : Times.Count == 1 ? RegularSeries.OneTime : "";
        if (whyNot.Length == 0 && source is null)
            whyNot = "the layers of a raster are replicates";
        if (whyNot.Length > 0 || source is null)
            return null;
        if (Timeline is not null)
            return this;
        if (source.Layout.IsTimedByPosition)
            return new(this, source, series: null, cancellation);
        return RegularSeries.Find(new(source), out whyNot, cancellation) is { } found
            ? new(this, source, found, cancellation)
            : null;
    }

    /// <summary>
    /// A row's time as the file spells it. For a row that the file lacks, or one beyond its end, a new label in that spelling.
    /// </summary>
    /// <exception cref="InvalidOperationException">This is not the result of <see cref="InTime"/>.</exception>
    public string TimeAt(int row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        return Timeline is null
            ? throw new InvalidOperationException("These rows have no timeline. Call TimeAt on the result of InTime.")
            : series?.TimeAt(row) ?? row.ToString(CultureInfo.InvariantCulture);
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
    /// long table one for each time at which one of its vertices is absent. A series gains its missing times: in place if the
    /// file is in time order, and otherwise at the end. The file is read again, and must not have changed.
    /// </summary>
    /// <param name="output">Where to write.</param>
    /// <param name="estimate">The value for a row of <see cref="Readings"/> and a vertex's position.</param>
    /// <param name="cancellation">Stops the writing.</param>
    public void WriteFilled(TextWriter output, Func<int, int, double> estimate, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(estimate);
        Fill(output, new(estimate, SetAside: []), cancellation);
    }

    private static DataFile Read(
        string path, FieldGraph<string> graph, bool graphHasIds, DataOptions options, CancellationToken cancellation)
    {
        var file = new InputFile(path);
        var opened = new Lazy<TextTable>(() => DataTables.Open(file, options, cancellation));
        if (Raster.From(graph) is { } shape && RasterSource.Read(file, opened, shape, options, cancellation) is { } read)
            return new(read, graph, file);
        if (AsciiGridHeader.Begins(file))
            throw file.Error("a raster lies on its own lattice, and this graph is none. Leave out --graph and --sensors.");
        var table = opened.Value;
        if (!graphHasIds && options.NodeColumn is null)
            graph = WideColumns.LendIds(table, graph, options) ?? graph;
        var reader = new TableReader(table, graph, graphHasIds, options, cancellation);
        return new(reader, reader.Read(cancellation));
    }
}
