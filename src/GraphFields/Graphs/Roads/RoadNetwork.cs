namespace GraphFields;

/// <summary>Roads with their directions, lengths and courses, which a <see cref="FieldGraph{TVertex}"/> does not keep.</summary>
public sealed class RoadNetwork
{
    private const string LengthColumn = "length";

    private readonly Lazy<FieldGraph<string>> graph;

    /// <summary>Copies a network.</summary>
    /// <param name="roads">The roads. A two-way road is one road, or two one-way ones.</param>
    /// <param name="nodes">Nodes in the order wanted, isolated ones included. The roads' other ends follow them.</param>
    /// <param name="positions">Where nodes lie, as far as that is known.</param>
    /// <param name="inDegrees">Whether positions and shapes are longitudes and latitudes, rather than planar.</param>
    public RoadNetwork(
        IEnumerable<Road> roads, IEnumerable<string>? nodes = null, IReadOnlyDictionary<string, MapPoint>? positions = null,
        bool inDegrees = false)
    {
        ArgumentNullException.ThrowIfNull(roads);
        Roads = [.. roads];
        Nodes = [.. (nodes ?? []).Concat(Roads.SelectMany(road => new[] { road.Source, road.Target })).Distinct()];
        Positions = new Dictionary<string, MapPoint>(positions ?? new Dictionary<string, MapPoint>()).AsReadOnly();
        InDegrees = inDegrees;
        graph = new(ToGraph);
    }

    /// <summary>The roads.</summary>
    public IReadOnlyList<Road> Roads { get; }

    /// <summary>The junctions and ends, in the order of the vertices of <see cref="Graph"/>.</summary>
    public IReadOnlyList<string> Nodes { get; }

    /// <summary>Where the nodes lie. It is empty, or lacks some, where that is unknown.</summary>
    public IReadOnlyDictionary<string, MapPoint> Positions { get; }

    /// <summary>Whether positions and shapes are longitudes and latitudes, rather than planar.</summary>
    public bool InDegrees { get; }

    /// <summary>The graph of the nodes. Its edge columns are <c>length</c> and the others that every road has.</summary>
    public FieldGraph<string> Graph => graph.Value;

    private FieldGraph<string> ToGraph()
    {
        static bool IsWeight(double value) => double.IsFinite(value) && value >= 0;
        bool hasLengths = Roads.Count > 0 && Roads.All(road => IsWeight(road.Length));
        string[] others = [.. Roads.Take(1).SelectMany(road => road.Columns.Keys).Where(name => name != LengthColumn
            && Roads.All(road => IsWeight(road.Columns.GetValueOrDefault(name, double.NaN))))];
        var builder = new TopologyBuilder(hasLengths ? [LengthColumn, .. others] : others);
        var positions = Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        foreach (var road in Roads)
        {
            double[] values = [road.Length, .. others.Select(name => road.Columns[name])];
            var (source, target) = (positions[road.Source], positions[road.Target]);
            bool turns = !road.IsOneWay && source > target;
            builder.Add(turns ? target : source, turns ? source : target, values.AsSpan(hasLengths ? 0 : 1));
        }

        return new(builder.Build(Nodes.Count, directed: true), new ListedVertices<string>([.. Nodes], positions));
    }
}
