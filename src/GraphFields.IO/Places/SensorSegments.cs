namespace GraphFields.IO;

/// <summary>Makes each sensor's id find the segment that it stands on.</summary>
internal static class SensorSegments
{
    public static (RoadNetwork Network, FieldGraph<string> Graph) Attach(
        RoadNetwork network, PointList list, Dictionary<string, RoadPlace> places)
    {
        string[] sensors = [.. list.Points.Keys, .. list.Unplaced];
        int SegmentOf(string id) => places.TryGetValue(id, out var place) ? network.Segments.SegmentOf[place.Road] : -1;
        bool Clashes(string id) => network.Segments.Graph.Index.Find(id) is >= 0 and int segment && segment != SegmentOf(id);

        HashSet<string> clashing = [.. sensors.Where(Clashes)];
        if (clashing.Count > 0)
        {
            var roads = network.Roads
                .Select(road => clashing.Contains(road.Id ?? "") ? road with { Id = "link:" + road.Id } : road);
            network = new(roads, network.Nodes, network.Positions, network.InDegrees);
            if (Array.Find(sensors, Clashes) is { } id)
                throw list.File.Error($"the sensor {InputFile.Quote(id)} has the name of a segment elsewhere. Rename it.");
            list.File.Warn(
                $"{list.Some(clashing.Count)} had the id of a link at another place: {PointList.Listed(clashing)}. "
                + $"The ids now mean the sensors, and the links are named like {InputFile.Quote("link:" + clashing.First())}.");
        }

        var graph = network.Segments.Graph;
        Dictionary<string, int> keys = new(((ListedVertices<string>)graph.Index).Positions, StringComparer.Ordinal);
        foreach (string id in places.Keys)
            keys[id] = SegmentOf(id);
        return (network, new(graph.Topology, new ListedVertices<string>([.. graph.Vertices], keys)));
    }
}
