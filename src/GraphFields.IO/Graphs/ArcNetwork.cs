using System.Collections.ObjectModel;

namespace GraphFields.IO;

/// <summary>What it takes to make the roads of a list of arcs, which is put off until somebody asks for them.</summary>
internal sealed class ArcNetwork(InputFile file, FieldGraph<string> graph, ArcList arcs)
{
    // Not the file itself, which may hold all its bytes.
    private readonly string fileName = file.Name;
    private readonly IReadOnlyList<string> fileWarnings = file.Warnings;

    public TextColumn? Ids { get; init; }

    public TextColumn? OneWay { get; init; }

    /// <summary>The file's columns, if it names any besides the ends.</summary>
    public RoadTable? Attributes { get; init; }

    /// <summary>The line of each arc in <see cref="Attributes"/>.</summary>
    public IReadOnlyList<int>? Lines { get; init; }

    /// <summary>The direction of every arc, if the format fixes it.</summary>
    public Direction? Direction { get; init; }

    public IReadOnlyDictionary<string, MapPoint> Positions { get; init; } = ReadOnlyDictionary<string, MapPoint>.Empty;

    public bool InDegrees { get; init; }

    /// <summary>
    /// Given the roads and a way to warn, gives each road's metres. By default they are a column named as a length.
    /// </summary>
    public Func<Road[], Action<string>, Func<Road, double>>? Measure { get; init; }

    public GraphFile ToFile(string format, bool hasIds = true) => new(graph, format, fileWarnings, hasIds, Build)
    {
        IsMeasured = Positions.Count > 0 || Measure is not null || LinkNames.FindLength(graph.EdgeColumns) is not null,
        Attributes = Attributes,
    };

    private (RoadNetwork, IReadOnlyList<string>) Build()
    {
        List<string> warnings = [];
        void Warn(string message) => warnings.Add($"{fileName}: {message}");

        var roads = arcs.Roads(graph);
        var metres = Measure?.Invoke(roads, Warn) ?? ByColumn();
        string[]? ids = Ids?.Cells();
        roads = [.. roads.Select((road, i) => road with
        {
            Length = metres(road),
            Id = ids?[i] is { Length: > 0 } id ? id : null,
            Origin = new(Lines?[i] ?? 0),
        })];
        roads = Direction is { } direction
            ? Array.ConvertAll(roads, road => Directions.Mark(road, direction))
            : Directions.Settle(
                roads, OneWay is null ? null : Directions.Parse(OneWay.Name, OneWay.Cells(), Warn), areDrawn: false, Warn);
        return (new(roads, graph.Vertices, Positions, InDegrees), warnings.AsReadOnly());
    }

    private Func<Road, double> ByColumn() =>
        LinkNames.FindLength(graph.EdgeColumns) is var (name, metres) ? road => metres * road.Columns[name] : _ => double.NaN;
}
