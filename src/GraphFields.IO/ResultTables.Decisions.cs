namespace GraphFields.IO;

// Routes and sensor sites.
public static partial class ResultTables
{
    /// <summary>
    /// Writes <c>node,road,metres,seconds,median,lower,upper</c>, counted from the start, and then <c>lon,lat</c> or <c>x,y</c>
    /// if the network has positions.
    /// </summary>
    public static void WriteRoute(TextWriter output, RoadNetwork network, Route route)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(route);
        var cells = new CellWriter(output);
        string[] axes = Axes(network);
        cells.Texts(["node", "road", "metres", "seconds", "median", "lower", "upper", .. axes]);
        cells.EndRow();
        foreach (var stop in route.Stops)
        {
            cells.Texts(stop.Node, stop.Road?.Id ?? "");
            foreach (double value in (double[])[stop.Metres, stop.Seconds, stop.Median, stop.Lower, stop.Upper])
                cells.Rounded(value);
            EndRow(cells, axes, network.Positions.TryGetValue(stop.Node, out var place) ? place : null);
        }

        cells.Flush();
    }

    /// <summary>Writes <c>rank,node,gain,remaining</c> and any position, which for a segment is its middle.</summary>
    public static void WritePlacement(TextWriter output, GraphFile graph, IEnumerable<SensorSite<string>> sites)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(sites);
        var cells = new CellWriter(output);
        string[] axes = graph.IsMeasured ? Axes(graph.Network) : [];
        cells.Texts(["rank", "node", "gain", "remaining", .. axes]);
        cells.EndRow();
        foreach (var (i, site) in sites.Index())
        {
            cells.Exact(i + 1);
            cells.Text(site.Vertex);
            cells.Rounded(site.Gain);
            cells.Rounded(site.Remaining);
            EndRow(cells, axes, graph.PositionOf(site.Vertex));
        }

        cells.Flush();
    }

    private static string[] Axes(RoadNetwork network) =>
        network.Positions.Count == 0 ? [] : network.InDegrees ? ["lon", "lat"] : ["x", "y"];

    private static void EndRow(CellWriter cells, string[] axes, MapPoint? place)
    {
        if (axes.Length > 0)
        {
            cells.Rounded(place?.X ?? double.NaN);
            cells.Rounded(place?.Y ?? double.NaN);
        }

        cells.EndRow();
    }
}
