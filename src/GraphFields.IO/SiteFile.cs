namespace GraphFields.IO;

/// <summary>
/// Sites in the plane, from a table with the columns <c>x,y</c> and perhaps an id. Longitudes and latitudes become metres on a
/// flat map around their centre.
/// </summary>
public sealed class SiteFile
{
    private SiteFile(FieldGraph<string> graph, MapPoint[] sites, IReadOnlyList<string> warnings) =>
        (Graph, Sites, Warnings) = (graph, sites.AsReadOnly(), warnings);

    /// <summary>
    /// The graph that was given, or else one that joins nearest neighbours. Sites without ids are numbered from 0.
    /// </summary>
    public FieldGraph<string> Graph { get; }

    /// <summary>Where each of its vertices lies.</summary>
    public IReadOnlyList<MapPoint> Sites { get; }

    /// <summary>What was assumed, as sentences for the user.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads the sites.</summary>
    /// <param name="path">The file.</param>
    /// <param name="graph">A graph whose vertices they are, each once.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="GraphFieldsException">The file cannot be read; the message gives the line and the cause.</exception>
    public static SiteFile Read(string path, FieldGraph<string>? graph = null, CancellationToken cancellation = default)
    {
        var file = new InputFile(path);
        var (ids, sites) = SiteReader.Read(new(file, cancellation), cancellation);
        if (graph is null)
        {
            var topology = file.Make(() => SiteLayout.Of(sites).Neighbours());
            return new(ids?.Name(topology) ?? new(topology, new NumberedIds(sites.Length)), sites, file.Warnings);
        }

        var ordered = new MapPoint[sites.Length];
        foreach (var (row, vertex) in RowOrder.Vertices(file, ids?.Ids, sites.Length, graph).Index())
            ordered[vertex] = sites[row];
        return new(graph, ordered, file.Warnings);
    }

    /// <summary>
    /// Writes the graph as an edge list. A site without a neighbour is joined to itself, so that it is not lost.
    /// </summary>
    public void WriteGraph(TextWriter output)
    {
        ArgumentNullException.ThrowIfNull(output);
        var cells = new CellWriter(output);
        cells.Texts("from", "to");
        cells.EndRow();
        for (int vertex = 0; vertex < Graph.VertexCount; vertex++)
        {
            foreach (int other in Graph.Topology.Pattern.Row(vertex))
            {
                if (other <= vertex && Graph.Topology.Degree(vertex) > 0)
                    continue;
                cells.Texts(Graph.Vertices[vertex], Graph.Vertices[other]);
                cells.EndRow();
            }
        }

        cells.Flush();
    }
}
