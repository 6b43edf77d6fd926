using NetTopologySuite.IO;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads GraphML, with the attributes that OSMnx, NetworkX and igraph give a road network.</summary>
internal static class GraphMlReader
{
    private static readonly (string X, string Y)[] Axes =
        [("x", "y"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"), ("longitude", "latitude")];

    public static GraphFile Read(InputFile file, string? weightColumn, CancellationToken cancellation)
    {
        var document = GraphMlDocument.Read(file, cancellation);
        if (document.Nodes.Count + document.Edges.Count == 0)
            throw file.Error("there are no nodes in it.");
        var names = Names(document);
        var (positions, system) = Positions(file, document, names);

        // OSMnx gives as an edge's id its place among parallel edges.
        if (document.Edges.CountBy(edge => edge.Data.GetValueOrDefault(LinkNames.FeatureId, "")).Any(id => id.Value > 1))
            document.Edges.ForEach(edge => edge.Data.Remove(LinkNames.FeatureId));
        var attributes = new RoadAttributes(file, document.Edges.ConvertAll(edge => edge.Data), weightColumn);
        var (ids, marks, length) = (attributes.Ids(), attributes.Marks(), LinkNames.FindLength(attributes.Names));
        var columns = attributes.Columns(name => name == length?.Name || name is "u" or "v");
        List<Road> roads = [];
        foreach (var (i, (one, other, isDirected, data)) in document.Edges.Index())
        {
            cancellation.ThrowIfCancellationRequested();

            // An undirected graph of OSMnx keeps each road's own direction in from and to.
            var (from, to) = !isDirected && data.GetValueOrDefault("from") == other && data.GetValueOrDefault("to") == one
                ? (other, one)
                : (one, other);
            var (source, target) = (names.GetValueOrDefault(from, from), names.GetValueOrDefault(to, to));
            MapPoint[] ends = positions.TryGetValue(source, out var start) && positions.TryGetValue(target, out var end)
                ? [start, end]
                : [];
            var shape = ends.Length > 0 && data.TryGetValue("geometry", out string? text) ? Shape(file, i, text, ends) : [];
            double stated = length is var (name, metres)
                ? metres * RoadAttributes.Number(data.GetValueOrDefault(name, ""))
                : double.NaN;
            var road = new Road(source, target)
            {
                Id = ids?[i] is { Length: > 0 } id ? id : null,
                Shape = [.. shape],
                Length = RoadAttributes.IsWeight(stated)
                    ? stated
                    : ends.Length == 0 ? double.NaN : system.Length(shape is [] ? ends : shape),
                Columns = columns[i],
                Origin = new(i + 1),
            };
            roads.Add(Directions.Mark(road, isDirected ? Direction.Forward : marks?[i] ?? Direction.Both));
        }

        if (length is not null && roads.FindIndex(road => double.IsNaN(road.Length)) is >= 0 and int lacking)
            file.Warn(
                Invariant($"{length.Value.Name} is missing, negative or not a number on edge {lacking + 1}, ")
                + "and cannot weight the edges.");
        return RoadFile.From(
            file, "GraphML", roads, RoadTable.Of(file, "edge", document.Edges.ConvertAll(edge => edge.Data)),
            document.Nodes.Keys.Select(id => names[id]), positions, system.InDegrees, weightColumn,
            document.GraphData.GetValueOrDefault("crs"));
    }

    /// <summary>Each node's id. igraph numbers its nodes n0, n1…, and keeps their own ids as names.</summary>
    private static Dictionary<string, string> Names(GraphMlDocument document)
    {
        var nodes = document.Nodes;
        bool areNamed = nodes.Index()
            .All(node => node.Item.Key == Invariant($"n{node.Index}") && node.Item.Value.ContainsKey("name"))
            && nodes.Values.DistinctBy(data => data["name"]).Count() == nodes.Count;
        return nodes.ToDictionary(node => node.Key, node => areNamed ? node.Value["name"] : node.Key);
    }

    private static (Dictionary<string, MapPoint> Positions, CoordinateSystem System) Positions(
        InputFile file, GraphMlDocument document, Dictionary<string, string> names)
    {
        string[] known = [.. document.Nodes.Values.SelectMany(data => data.Keys).Distinct()];
        foreach (var (x, y) in Axes)
        {
            if ((ColumnNames.Find(known, x), ColumnNames.Find(known, y)) is not ( >= 0 and int east, >= 0 and int north))
                continue;
            double Axis(Dictionary<string, string> data, int axis) =>
                RoadAttributes.Number(data.GetValueOrDefault(known[axis], ""));
            var positions = document.Nodes.Select(node =>
                (names[node.Key], Place: new MapPoint(Axis(node.Value, east), Axis(node.Value, north))))
                .Where(node => CoordinateSystem.IsSound(node.Place)).ToDictionary();
            if (positions.Count < names.Count)
                file.Warn(
                    Invariant($"only {positions.Count} of its {names.Count} nodes have numbers for {known[east]} ")
                    + Invariant($"and {known[north]}."));
            if (positions.Count == 0)
                continue;
            string? crs = document.GraphData.GetValueOrDefault("crs");
            var stated = x != "x" ? CoordinateSystem.Degrees : crs is null ? null : CoordinateSystemNames.Parse(crs);
            string silence = crs is null ? "it has no crs" : $"the unit of its crs {InputFile.Quote(crs)} is not known";
            return (positions, CoordinateSystem.Settle(stated, positions.Values, silence, file.Warn));
        }

        return ([], CoordinateSystem.Metres);
    }

    /// <summary>An edge's course from its well-known text, turned to run from its source.</summary>
    private static MapPoint[] Shape(InputFile file, int edge, string text, MapPoint[] ends)
    {
        if (!text.StartsWith("LINESTRING", StringComparison.OrdinalIgnoreCase))
            return [];
        GraphFieldsException Fault() =>
            file.Error(Invariant($"the geometry of edge {edge + 1}, {InputFile.Quote(text)}, is not a valid line. Correct it."));
        MapPoint[] shape;
        try
        {
            shape = NtsLines.Of(new WKTReader().Read(text)).FirstOrDefault([]);
        }
        catch (Exception failure) when (failure is ParseException or ArgumentException or FormatException or OverflowException
            or IndexOutOfRangeException)
        {
            // The last comes of points with different numbers of coordinates.
            throw Fault();
        }

        double Gap(MapPoint point, int end) => MapDistance.Between(point, ends[end], inDegrees: false);
        if (shape is [var first, .., var last] && Gap(first, 1) + Gap(last, 0) < Gap(first, 0) + Gap(last, 1))
            Array.Reverse(shape);
        return shape.All(CoordinateSystem.IsSound) ? shape : throw Fault();
    }
}
