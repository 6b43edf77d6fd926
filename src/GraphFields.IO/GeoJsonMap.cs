namespace GraphFields.IO;

/// <summary>
/// Writes estimates as a GeoJSON feature collection (RFC 7946). A node is a point with the columns of
/// a table of estimates, and a road a line with the mean of its ends' means. If the vertices are segments,
/// each is a line with those columns. With several times, every feature is repeated for each, as GIS tools expect.
/// Planar coordinates are not reprojected. If the graph's file names their system, so does the older member <c>crs</c>.
/// </summary>
public sealed class GeoJsonMap
{
    private readonly GraphFile graph;

    private GeoJsonMap(GraphFile graph, IReadOnlyList<string> warnings) => (this.graph, Warnings) = (graph, warnings);

    /// <summary>What a user should know about the coordinates, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private EstimateColumns Columns { get; init; } = EstimateColumns.Standard;

    /// <summary>Checks that a graph can be mapped, which is best done before long work.</summary>
    /// <exception cref="GraphFieldsException">It has no coordinates.</exception>
    public static GeoJsonMap From(GraphFile graph)
    {
        ArgumentNullException.ThrowIfNull(graph);
        var network = graph.Network;
        if (network.Positions.Count == 0)
        {
            throw new GraphFieldsException("GeoJSON needs coordinates, and the graph has none. "
                + (Raster.From(graph.Graph) is null
                ? "Give them with --nodes FILE, or write a CSV file."
                : "Write a raster's estimates as an .asc or a CSV file."));
        }

        List<string> warnings = [];
        if (!network.InDegrees)
        {
            warnings.Add("The coordinates are planar, where GeoJSON expects longitude and latitude. They are written as they are"
                + (graph.Projection is null
                    ? ": in a GIS, set the layer's coordinate system to the network's."
                    : ", with the name of their system, which QGIS and GDAL read and most web maps do not."));
        }

        if (network.Nodes.Count(node => !network.Positions.ContainsKey(node)) is > 0 and int missing)
        {
            warnings.Add(FormattableString.Invariant($"There are no coordinates for {missing} of the nodes, ")
                + "so their features have estimates but no geometry.");
        }

        return new(graph, warnings.AsReadOnly());
    }

    /// <summary>The same map, with other columns for each vertex.</summary>
    public GeoJsonMap WithColumns(EstimateColumns columns) =>
        new(graph, Warnings) { Columns = columns ?? throw new ArgumentNullException(nameof(columns)) };

    /// <summary>Writes the estimates for a table's rows.</summary>
    /// <inheritdoc cref="ResultTables.WriteEstimates(TextWriter, DataFile, IEnumerable{IReadOnlyList{Prediction}})"/>
    public void WriteEstimates(TextWriter output, DataFile data, IEnumerable<IReadOnlyList<Prediction>> predictions)
    {
        ArgumentNullException.ThrowIfNull(data);
        Write(output, data.Graph, row => data.Times?[row], data.Observed, predictions);
    }

    /// <summary>Writes the estimates for the rows that follow a series.</summary>
    /// <inheritdoc cref="ResultTables.WriteForecast(TextWriter, DataFile, IEnumerable{IReadOnlyList{Prediction}})"/>
    public void WriteForecast(TextWriter output, DataFile series, IEnumerable<IReadOnlyList<Prediction>> predictions)
    {
        ArgumentNullException.ThrowIfNull(series);
        Write(output, series.Graph, step => series.TimeAt(series.Readings.RowCount + step), _ => null, predictions);
    }

    private void Write(
        TextWriter output, FieldGraph<string> named, Func<int, string?> times, Func<int, double[]?> readings,
        IEnumerable<IReadOnlyList<Prediction>> predictions)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(predictions);
        var (network, ids) = (graph.Network, named.Vertices);
        ArgumentOutOfRangeException.ThrowIfNotEqual(ids.Count, graph.Graph.VertexCount, nameof(named));
        MapPoint[] Place(string node) => network.Positions.TryGetValue(node, out var point) ? [point] : [];
        IReadOnlyList<MapPoint> Course(Road road) => road.Shape.Count > 1 ? road.Shape
            : (MapPoint[])[.. Place(road.Source), .. Place(road.Target)] is { Length: 2 } ends ? ends
            : [];

        var numbers = new (string Name, double Value)[Columns.Names.Count + 1];
        using var features = new FeatureWriter(output, network.InDegrees, graph.Projection);
        foreach (var (row, atVertices) in predictions.Index())
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(atVertices.Count, ids.Count, nameof(predictions));
            var (time, observed) = (times(row), readings(row));
            foreach (var (vertex, at) in atVertices.Index())
            {
                numbers[0] = ("observed", observed?[vertex] ?? double.NaN);
                for (int column = 0; column < Columns.Names.Count; column++)
                    numbers[column + 1] = (Columns.Names[column], Columns.Value(column, at));
                features.Write(
                    graph.Segments is { } segments ? Course(segments[vertex]) : Place(graph.Graph.Vertices[vertex]),
                    [("node", ids[vertex]), ("time", time)], numbers);
            }

            foreach (var road in graph.Segments is null ? network.Roads : [])
            {
                var (from, to) = (graph.Graph.IndexOf(road.Source), graph.Graph.IndexOf(road.Target));
                features.Write(
                    Course(road), [("road", road.Id), ("from", ids[from]), ("to", ids[to]), ("time", time)],
                    [("mean", (atVertices[from].Mean + atVertices[to].Mean) / 2)]);
            }
        }

        features.End();
    }
}
