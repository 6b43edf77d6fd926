namespace GraphFields.IO;

/// <summary>Gives each sensor a node: the junction that it stands on, or a new one that splits its road.</summary>
internal sealed class SensorNodes(RoadNetwork network, RoadIndex index, PointList list)
{
    /// <summary>Places this close along a road are one. It is the rounding of a sixth decimal of a degree.</summary>
    private const double SameSpotMetres = 0.1;

    /// <summary>Roads between the same nodes that keep this close are one line on the map.</summary>
    private const double SameCourseMetres = 2;

    private readonly List<string> names = [.. network.Nodes];
    private readonly RoadCuts cutter = new(network);
    private readonly List<MapPoint> added = [];
    private readonly Dictionary<int, List<(double Share, int Node)>> cuts = [];
    private readonly Dictionary<string, int> nodeOf = new(StringComparer.Ordinal);

    /// <summary>The split network, and its graph, which also finds a vertex by the other ids that belong there.</summary>
    public (RoadNetwork Network, FieldGraph<string> Graph) Insert(Dictionary<string, RoadPlace> places)
    {
        HashSet<(int, int)> wanted = [.. places.Values.Select(place => EndsOf(place.Road))];
        var between = Enumerable.Range(0, network.Roads.Count).Where(road => wanted.Contains(EndsOf(road))).ToLookup(EndsOf);
        foreach (var beside in places.GroupBy(sensor => EndsOf(sensor.Value.Road)).OrderBy(group => group.Key))
        {
            foreach (var line in Lines(between[beside.Key]))
            {
                Cut(line, beside.Where(sensor => line.ContainsKey(sensor.Value.Road))
                    .Select(sensor => (sensor.Key, line[sensor.Value.Road] ? 1 - sensor.Value.Share : sensor.Value.Share)));
            }
        }

        var keys = Name();
        var positions = network.Positions.ToDictionary(node => names[network.Find(node.Key)], node => node.Value);
        foreach (var (i, point) in added.Index())
            positions[names[network.Nodes.Count + i]] = point;
        var split = new RoadNetwork(network.Roads.SelectMany(Pieces), names, positions, network.InDegrees);
        return (split, new(split.Graph.Topology, new ListedVertices<string>(names, keys)));
    }

    private (int, int) EndsOf(int road) => RoadTopology.Unordered(network.Ends[road]);

    /// <summary>Groups roads that share a course, as two directions do. Each says whether it runs against the first.</summary>
    private List<OrderedDictionary<int, bool>> Lines(IEnumerable<int> roads)
    {
        List<OrderedDictionary<int, bool>> lines = [];
        bool Joins(OrderedDictionary<int, bool> line, int road, bool backwards) => line.GetAt(0).Key is int first
            && network.Ends[first].Source == (backwards ? network.Ends[road].Target : network.Ends[road].Source)
            && index.CourseOf(first).Follows(index.CourseOf(road), backwards, SameCourseMetres / index.MetresPerUnit)
            && line.TryAdd(road, backwards);
        foreach (int road in roads.Where(road => network.Course(network.Roads[road]).Count > 0))
        {
            if (!lines.Exists(line => Joins(line, road, backwards: false) || Joins(line, road, backwards: true)))
                lines.Add(new() { [road] = false });
        }

        return lines;
    }

    private void Cut(OrderedDictionary<int, bool> line, IEnumerable<(string Id, double Share)> sensors)
    {
        int first = line.GetAt(0).Key;
        var course = index.CourseOf(first);
        double tolerance = SameSpotMetres / (course.Length * index.MetresPerUnit);
        var last = (Share: 0.0, Node: network.Ends[first].Source);
        foreach (var (id, share) in sensors.OrderBy(sensor => sensor.Share))
        {
            if (1 - share <= Math.Min(tolerance, share))
            {
                last = (1, network.Ends[first].Target);
            }
            else if (share - last.Share > tolerance)
            {
                last = (share, names.Count);
                names.Add(id);
                added.Add(course.At(share));
                foreach (var (road, backwards) in line)
                {
                    cuts.TryAdd(road, []);
                    cuts[road].Add((backwards ? 1 - share : share, last.Node));
                }
            }

            nodeOf[id] = last.Node;
        }
    }

    /// <summary>Names each sensor's node after it, and returns every id with the node that it finds.</summary>
    private Dictionary<string, int> Name()
    {
        // The readings of a sensor, even of one that was left out, must never go to a junction elsewhere that has its id.
        HashSet<string> sensors = [.. list.Points.Keys, .. list.Unplaced];
        Dictionary<string, int> keys = new(nodeOf, StringComparer.Ordinal);
        List<string> renamed = [];
        foreach (var (node, id) in network.Nodes.Index())
        {
            if (sensors.Contains(id) && nodeOf.GetValueOrDefault(id, -1) != node)
            {
                renamed.Add(id);
                while (sensors.Contains(names[node]) || network.Find(names[node]) >= 0 || keys.ContainsKey(names[node]))
                    names[node] = "node:" + names[node];
            }

            keys[names[node]] = node;
        }

        if (renamed.Count > 0)
        {
            list.File.Warn(
                $"{list.Some(renamed.Count)} had the id of a node at another place: {PointList.Listed(renamed)}. "
                + "The ids now mean the sensors, and the nodes are named like "
                + $"{InputFile.Quote(names[network.Find(renamed[0])])}.");
        }

        foreach (var there in nodeOf.GroupBy(sensor => sensor.Value, sensor => sensor.Key))
        {
            if (there.Key >= network.Nodes.Count || !there.Contains(names[there.Key]))
                names[there.Key] = there.Min(StringComparer.Ordinal)!;
        }

        return keys;
    }

    private IEnumerable<Road> Pieces(Road road, int position)
    {
        var whole = road with { Source = names[network.Ends[position].Source], Target = names[network.Ends[position].Target] };
        return cuts.TryGetValue(position, out var made)
            ? cutter.Pieces(whole, index.CourseOf(position), made.Order().Select(cut => (cut.Share, names[cut.Node])))
            : [whole];
    }
}
