namespace GraphFields.IO;

/// <summary>A sensor, and where on the network it was put.</summary>
/// <param name="Id">Its id, by which the graph finds its vertex.</param>
/// <param name="Position">Where it is, in the network's coordinates; null if the file does not say.</param>
/// <param name="Distance">The metres from there to the nearest road; NaN without a position.</param>
/// <param name="Vertex">The vertex that it reads; null if it was left out.</param>
/// <param name="IsSwapped">Whether its two coordinates were the wrong way round.</param>
public sealed record SnappedSensor(string Id, MapPoint? Position, double Distance, string? Vertex, bool IsSwapped);

/// <summary>Sensors that were read from a list of coordinates, and snapped to the nearest roads.</summary>
public sealed class SensorFile
{
    private SensorFile(GraphFile graph, SnappedSensor[] sensors) => (Graph, Sensors) = (graph, Array.AsReadOnly(sensors));

    /// <summary>The metres from a road beyond which a sensor is left out, unless another limit is given.</summary>
    public static double DefaultMaxDistance => 200;

    /// <summary>The graph with the sensors on it. Its warnings include those about them.</summary>
    public GraphFile Graph { get; }

    /// <summary>The sensors in the file's order, and then any that have no coordinates.</summary>
    public IReadOnlyList<SnappedSensor> Sensors { get; }

    /// <summary>
    /// Reads sensors, and splits the nearest road at each, in a new vertex with the sensor's id. If the graph's vertices are
    /// segments, nothing is split, and each sensor's id finds the nearest one.
    /// </summary>
    /// <param name="path">A table of id,lat,lon or id,x,y, in any order and with or without a header; or GeoJSON points.</param>
    /// <param name="graph">A graph with coordinates.</param>
    /// <param name="maxDistance">The metres from a road beyond which a sensor and its readings are left out.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">The file cannot be read, or none of its sensors is near a road.</exception>
    public static SensorFile Read(
        string path, GraphFile graph, double? maxDistance = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        double reach = maxDistance ?? DefaultMaxDistance;
        if (!(reach > 0))
            throw new ArgumentOutOfRangeException(nameof(maxDistance), reach, "The distance must be above 0.");
        var (list, network) = (PointList.Read(path, "sensor", cancellation), graph.Network);
        var index = new RoadIndex(
            network, road => graph.Segments is null || network.Segments.SegmentOf[road] >= 0, cancellation);
        if (index.Bounds.IsNull)
        {
            throw list.File.Error(
                "sensors are snapped to roads on a map, and the graph has no coordinates. Give them with --nodes.");
        }

        var found = new SensorSearch(list, index, network.InDegrees, reach).Run(cancellation);
        var places = found.Where(sensor => sensor.Place.Metres <= reach)
            .ToDictionary(sensor => sensor.Id, sensor => sensor.Place);
        var (snapped, vertices) = graph.Segments is null
            ? new SensorNodes(network, index, list).Insert(places)
            : SensorSegments.Attach(network, list, places);
        string? Vertex(string id) => places.ContainsKey(id) ? vertices.Vertices[vertices.IndexOf(id)] : null;
        var result = new GraphFile(
            snapped, vertices, graph.Format, [.. graph.Warnings, .. graph.NetworkWarnings, .. list.File.Warnings])
        {
            LeftOut = list.Points.Keys.Concat(list.Unplaced).Except(places.Keys).ToHashSet(),
            Watched = places.Keys.Select(vertices.IndexOf).ToHashSet(),
            Segments = graph.Segments is null ? null : snapped.Segments.Roads,
            Attributes = graph.Attributes,
            Projection = graph.Projection,
        };
        return new(result,
        [
            .. found.Select(sensor =>
                new SnappedSensor(sensor.Id, sensor.Position, sensor.Place.Metres, Vertex(sensor.Id), sensor.IsSwapped)),
            .. list.Unplaced.Select(id => new SnappedSensor(id, null, double.NaN, null, IsSwapped: false)),
        ]);
    }
}
