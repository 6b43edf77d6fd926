namespace GraphFields.IO;

/// <summary>
/// A graph as it was read from a map, a list of edges or a matrix, or made from a name such as <c>lattice:3x4</c>. The formats
/// are shapefile, GeoJSON, OpenStreetMap XML and PBF, GraphML, TNTP, DIMACS, Matrix Market, GAL, GWT, edge list and matrix.
/// </summary>
public sealed class GraphFile
{
    private readonly Lazy<(RoadNetwork Network, IReadOnlyList<string> Warnings)> roads;

    internal GraphFile(
        FieldGraph<string> graph, string format, IReadOnlyList<string> warnings, bool hasIds = true,
        Func<(RoadNetwork Network, IReadOnlyList<string> Warnings)>? makeRoads = null)
    {
        (Graph, Format, Warnings, HasIds) = (graph, format, Array.AsReadOnly([.. warnings]), hasIds);
        roads = new(
            makeRoads ?? (() => (new(graph.Edges.Select(edge => new Road(edge.Source, edge.Target)), graph.Vertices), [])));
    }

    internal GraphFile(RoadNetwork network, FieldGraph<string> graph, string format, IReadOnlyList<string> warnings)
        : this(graph, format, warnings, makeRoads: () => (network, [])) =>
        IsMeasured = network.Positions.Count > 0 || network.Roads.Any(road => road.Length >= 0);

    /// <summary>Whether the source gives lengths or positions. Asking does not build the <see cref="Network"/>.</summary>
    public bool IsMeasured { get; internal init; }

    /// <summary>The same network with its directions, lengths and geometry, as far as the file has them.</summary>
    public RoadNetwork Network => roads.Value.Network;

    /// <summary>What was assumed for <see cref="Network"/> alone, such as the unit of its lengths, as sentences.</summary>
    public IReadOnlyList<string> NetworkWarnings => roads.Value.Warnings;

    /// <summary>
    /// If the vertices of <see cref="Graph"/> are the segments of <see cref="Network"/>, a road for each; otherwise null.
    /// </summary>
    public IReadOnlyList<Road>? Segments { get; internal init; }

    /// <summary>
    /// The graph. Its vertices are the file's ids, in the order in which they first appear; numbered nodes are ascending.
    /// </summary>
    public FieldGraph<string> Graph { get; }

    /// <summary>What the source was taken for, in words, such as "edge list".</summary>
    public string Format { get; }

    /// <summary>What was skipped or assumed, as sentences for the user.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The system of planar coordinates, as the file names it; null if it does not, or they are degrees.</summary>
    internal string? Projection { get; init; }

    /// <summary>The attributes of the roads, as the file has them; null if its format has none.</summary>
    internal RoadTable? Attributes { get; init; }

    /// <summary>False for a bare matrix, whose vertices a wide table may name.</summary>
    internal bool HasIds { get; }

    /// <summary>The sensors that could not be put on the graph, whose readings go with them.</summary>
    internal IReadOnlySet<string>? LeftOut { get; init; }

    /// <summary>The positions of the vertices that sensors were put on; null if none were given.</summary>
    internal IReadOnlySet<int>? Watched { get; init; }

    /// <summary>The columns that placed the vertices, if the graph was made from a table of points with a header.</summary>
    internal CoordinateColumns? Coordinates { get; init; }

    /// <summary>Reads a graph, recognising its format from its content.</summary>
    /// <param name="source">A file, or <c>lattice:RxC</c>, <c>torus:RxC</c>, <c>path:N</c> or <c>rhombus:N</c>.</param>
    /// <param name="weightColumn">
    /// A column that the graph must have, in any letter case; it is then spelled as given. A bad cell in it is an error, where
    /// any other column would only be left out.
    /// </param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="GraphFieldsException">
    /// The source cannot be read; the message gives the file, the line and the cause.
    /// </exception>
    public static GraphFile Read(string source, string? weightColumn = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        var read = NamedGraphs.Make(source) ?? ReadFile(new InputFile(source), weightColumn, cancellation);
        return weightColumn is null || read.Graph.EdgeColumns.Contains(weightColumn)
            ? read
            : throw new GraphFieldsException(
                $"{source}: there is no column \"{weightColumn}\" to take weights from. Its numeric edge columns are: "
                + $"{ColumnNames.List(read.Graph.EdgeColumns)}.");
    }

    /// <summary>
    /// Reads points that have no network, and joins them as <see cref="FieldGraph.FromPoints"/> does. A point without
    /// coordinates is left out with its readings. The <see cref="Network"/> has the positions and the links, to draw; these are
    /// not roads, so there they have no length, and give no route.
    /// </summary>
    /// <param name="path">
    /// A table of id,lat,lon or id,x,y, or GeoJSON points. The table may hold the readings too. If it has no ids, a table of
    /// readings names each point by the same two columns.
    /// </param>
    /// <param name="neighbours">How many neighbours each has; by default <see cref="FieldGraph.DefaultNeighbours"/>.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">The file cannot be read, or does not say which degrees are latitudes.</exception>
    public static GraphFile FromPoints(string path, int? neighbours = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return PointGraph.Read(path, neighbours, cancellation);
    }

    private static GraphFile ReadFile(InputFile file, string? weightColumn, CancellationToken cancellation)
    {
        if (file.Length == 0)
            throw file.Error("the file is empty.");
        if (NetworkFormats.Read(file, weightColumn, cancellation) is { } network)
            return network;
        if (TntpReader.Recognises(file))
            return TntpReader.Read(file, weightColumn, cancellation);
        if (MatrixMarketReader.Recognises(file))
            return MatrixMarketReader.Read(file, weightColumn, cancellation);
        if (DimacsReader.Recognises(file))
            return DimacsReader.Read(file, weightColumn, cancellation);
        if (GwtReader.Recognises(file))
            return GwtReader.Read(file, weightColumn, cancellation);
        OtherFormats.Refuse(
            file,
            "Give the graph as an edge list (from,to), a matrix, or a shapefile, GeoJSON, OpenStreetMap, GraphML, TNTP, DIMACS, "
            + "Matrix Market, GAL or GWT file, gzipped or not.");
        if (GalReader.Recognises(file))
            return GalReader.Read(file, cancellation);
        if (NetworkxReader.Recognises(file))
            return NetworkxReader.Read(file, weightColumn, cancellation);
        var table = new TextTable(file, cancellation);
        return MatrixLayout.Recognise(table) is { } layout
            ? MatrixReader.Read(table, layout, weightColumn, cancellation)
            : EdgeListReader.Read(table, weightColumn, cancellation);
    }
}
