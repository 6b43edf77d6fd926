namespace GraphFields.IO;

/// <summary>Gives a graph's nodes their places, and moves its field to the roads.</summary>
public static class GraphPlaces
{
    /// <summary>The same graph with coordinates, and with straight-line lengths if it has none.</summary>
    /// <param name="graph">A graph whose roads have no shapes, such as an edge list.</param>
    /// <param name="path">A table of id,lon,lat or id,x,y, a TNTP or DIMACS node file, or GeoJSON points.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="GraphFieldsException">The file cannot be read, or has none of the graph's nodes.</exception>
    public static GraphFile WithNodes(this GraphFile graph, string path, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        var (list, network) = (PointList.Read(path, "node", cancellation), graph.Network);
        if (network.Roads.Any(road => road.Shape.Count > 0))
            throw list.File.Error("the graph's roads already have coordinates. Leave out --nodes; sensors go in --sensors.");
        string[] lacking = [.. network.Nodes.Where(node => !list.Points.ContainsKey(node))];
        string[] strangers = [.. list.Points.Keys.Where(id => network.Find(id) < 0)];
        if (lacking.Length == network.Nodes.Count)
        {
            throw list.File.Error(
                $"none of its ids is a node of the graph. It has {PointList.Listed(strangers)}, and the graph has "
                + $"{PointList.Listed(lacking)}. Name the column of node ids \"node\"; sensors go in --sensors.");
        }

        if (lacking.Length > 0)
            list.File.Warn($"it does not place {list.Some(lacking.Length)} of the graph: {PointList.Listed(lacking)}.");
        if (strangers.Length > 0)
            list.File.Warn($"it has {list.Some(strangers.Length)} that the graph lacks: {PointList.Listed(strangers)}.");
        var (positions, inDegrees) = NodeAxes.Settle(list, network);
        if (inDegrees)
            NodeAxes.CheckLengths(list, network, positions);
        bool measures = lacking.Length == 0 && network.Roads.All(road => double.IsNaN(road.Length));
        var roads = network.Roads.Select(road => measures
            ? road with { Length = MapDistance.Between(positions[road.Source], positions[road.Target], inDegrees) }
            : road);
        var placed = new RoadNetwork(roads, network.Nodes, positions, inDegrees);
        var result = new GraphFile(
            placed, measures ? placed.Graph : graph.Graph, graph.Format,
            [.. graph.Warnings, .. graph.NetworkWarnings, .. list.File.Warnings])
        {
            Attributes = graph.Attributes,
        };
        return graph.Segments is null ? result : result.OnEdges();
    }

    /// <summary>The same network with a vertex for each of its <see cref="RoadNetwork.Segments"/>.</summary>
    /// <exception cref="GraphFieldsException">There is no edge, or hubs make the line graph too large.</exception>
    public static GraphFile OnEdges(this GraphFile graph)
    {
        ArgumentNullException.ThrowIfNull(graph);
        var segments = graph.Network.Segments;
        string[] warnings = [.. graph.Warnings.Union(graph.NetworkWarnings).Union(segments.Warnings)];
        return new(graph.Network, segments.Graph, graph.Format, warnings)
        {
            Segments = segments.Roads,
            Attributes = graph.Attributes,
            Projection = graph.Projection,
        };
    }

    /// <summary>Where a vertex lies, which for a segment is halfway along it; null if that is unknown.</summary>
    public static MapPoint? PositionOf(this GraphFile graph, string vertex)
    {
        ArgumentNullException.ThrowIfNull(graph);
        int position = graph.Graph.IndexOf(vertex);
        if (!graph.IsMeasured)
            return null;
        var network = graph.Network;
        if (graph.Segments is null)
            return network.Positions.TryGetValue(graph.Graph.Vertices[position], out var point) ? point : null;
        return network.Course(graph.Segments[position]) is [_, ..] line ? new Course(line, network.InDegrees).At(0.5) : null;
    }

    /// <summary>The node of <see cref="GraphFile.Network"/> that an id names, be it a junction's or a sensor's.</summary>
    /// <exception cref="GraphFieldsException">There is none; the message gives the nearest id.</exception>
    public static string FindNode(this GraphFile graph, string id)
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(id);
        var nodes = graph.Segments is null ? graph.Graph : graph.Network.Graph;
        if (nodes.ContainsVertex(id))
            return nodes.Vertices[nodes.IndexOf(id)];
        throw new GraphFieldsException(
            graph.Segments is not null && graph.Graph.ContainsVertex(id) && graph.Segments[graph.Graph.IndexOf(id)] is var road
                ? $"{InputFile.Quote(id)} is on a segment, and a node is needed. Its ends are {InputFile.Quote(road.Source)} and "
                    + $"{InputFile.Quote(road.Target)}."
                : $"The node {InputFile.Quote(id)} is not in the graph. The nearest id is "
                    + $"{InputFile.Quote(new VertexFinder(nodes).Nearest(id))}.");
    }
}
