using System.Collections.ObjectModel;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Roads with their directions, lengths and courses, which a <see cref="FieldGraph{TVertex}"/> does not keep.</summary>
public sealed class RoadNetwork
{
    private readonly ListedVertices<string> index;
    private readonly Lazy<FieldGraph<string>> graph;
    private readonly Lazy<RoadSegments> segments;

    /// <summary>Copies a network.</summary>
    /// <param name="roads">The roads. A two-way road is one road, or two one-way ones.</param>
    /// <param name="nodes">Nodes in the order wanted, isolated ones included. The roads' other ends follow them.</param>
    /// <param name="positions">Where nodes lie, as far as that is known. Those of other ids are left out.</param>
    /// <param name="inDegrees">Whether positions and shapes are longitudes and latitudes, rather than planar.</param>
    /// <exception cref="GraphFieldsException">A length is negative or infinite, or a point is not on the map.</exception>
    public RoadNetwork(
        IEnumerable<Road> roads, IEnumerable<string>? nodes = null, IReadOnlyDictionary<string, MapPoint>? positions = null,
        bool inDegrees = false)
    {
        ArgumentNullException.ThrowIfNull(roads);
        (Roads, InDegrees) = ([.. roads], inDegrees);
        List<string> ids = [];
        Dictionary<string, int> numbers = new(StringComparer.Ordinal);
        int Number(string node)
        {
            if (numbers.TryAdd(node ?? throw new ArgumentException("A node's id cannot be null."), ids.Count))
                ids.Add(node);
            return numbers[node];
        }

        foreach (string node in nodes ?? [])
            Number(node);
        Ends = [.. Roads.Select(road => (Number(Checked(road).Source), Number(road.Target)))];
        index = new(ids, numbers);
        Positions = positions is null ? ReadOnlyDictionary<string, MapPoint>.Empty : Placed(positions);
        graph = new(() => new(RoadTopology.Of(this), index));
        segments = new(() => new(this));
    }

    /// <summary>The roads.</summary>
    public IReadOnlyList<Road> Roads { get; }

    /// <summary>The junctions and ends, in the order of the vertices of <see cref="Graph"/>.</summary>
    public IReadOnlyList<string> Nodes => index;

    /// <summary>Where the nodes lie. It is empty, or lacks some, where that is unknown.</summary>
    public IReadOnlyDictionary<string, MapPoint> Positions { get; }

    /// <summary>Whether positions and shapes are longitudes and latitudes, rather than planar.</summary>
    public bool InDegrees { get; }

    /// <summary>
    /// The graph of the nodes. Its edge columns are <c>length</c> and the others that every road has. A two-way road weighs what
    /// its two directions would as one-way roads.
    /// </summary>
    public FieldGraph<string> Graph => graph.Value;

    /// <summary>The network's undirected segments, for a field that lives on the roads rather than the nodes.</summary>
    /// <exception cref="GraphFieldsException">There is no road, or the line graph is too large.</exception>
    public RoadSegments Segments => segments.Value;

    /// <summary>Each road's ends, as positions in <see cref="Nodes"/>.</summary>
    internal (int Source, int Target)[] Ends { get; }

    /// <summary>The node's position in <see cref="Nodes"/>, or −1.</summary>
    internal int Find(string node) => index.Find(node);

    /// <summary>The road's shape, or else the line between its ends; empty if neither is known.</summary>
    internal IReadOnlyList<MapPoint> Course(Road road) => road.Shape.Count > 0 ? road.Shape
        : Positions.TryGetValue(road.Source, out var start) && Positions.TryGetValue(road.Target, out var end) ? [start, end]
        : [];

    private ReadOnlyDictionary<string, MapPoint> Placed(IReadOnlyDictionary<string, MapPoint> positions)
    {
        Dictionary<string, MapPoint> placed = new(Math.Min(positions.Count, index.Count), StringComparer.Ordinal);
        foreach (string node in index)
        {
            if (positions.TryGetValue(node, out var point))
                placed[node] = IsOnMap(point) ? point : throw OffMap(point, $"the node \"{node}\"");
        }

        return placed.AsReadOnly();
    }

    private Road Checked(Road road)
    {
        ArgumentNullException.ThrowIfNull(road);
        string Name() => $"the road from \"{road.Source}\" to \"{road.Target}\"";
        if (road.Length is < 0 or double.PositiveInfinity)
        {
            throw new GraphFieldsException(
                Invariant($"A length must be finite and at least zero, but that of {Name()} is {road.Length}. ")
                + "Correct it, or leave it unknown.");
        }

        if (road.Shape.Count == 1)
            throw new GraphFieldsException($"A shape needs both its ends, but {Name()} has one point. Add the other.");
        for (int i = 0; i < road.Shape.Count; i++)
        {
            if (!IsOnMap(road.Shape[i]))
                throw OffMap(road.Shape[i], Name());
        }

        return road;
    }

    // Some maps count longitudes from 0 to 360.
    private bool IsOnMap(MapPoint point) => InDegrees
        ? Math.Abs(point.X) <= 360 && Math.Abs(point.Y) <= 90
        : double.IsFinite(point.X) && double.IsFinite(point.Y);

    private GraphFieldsException OffMap(MapPoint point, string owner) => new(
        (InDegrees ? "A point must be a longitude and then a latitude" : "A point must be finite")
        + Invariant($", but {owner} has ({point.X}, {point.Y}). Correct it."));
}
