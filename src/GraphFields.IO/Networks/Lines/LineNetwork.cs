using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Makes a road network of a GIS layer's lines.</summary>
/// <param name="File">The file.</param>
/// <param name="Format">Its format, in words.</param>
/// <param name="Stated">The coordinate system that it states, or null.</param>
/// <param name="Silence">Why it states none, as the start of a sentence.</param>
internal sealed record LineNetwork(InputFile File, string Format, CoordinateSystem? Stated, string Silence)
{
    /// <summary>The file's own words for its coordinate system, understood or not.</summary>
    public string? SystemName { get; init; }

    public GraphFile Build(IReadOnlyList<LineFeature> features, string? weightColumn, CancellationToken cancellation)
    {
        var points = features.SelectMany(feature => feature.Parts).SelectMany(part => part);
        if (!points.Any())
            throw File.Error("there are no lines in it. A network needs a layer of lines, such as road centre lines.");
        foreach (var point in points.Where(point => !CoordinateSystem.IsSound(point)))
            throw File.Error(Invariant($"{point.X}, {point.Y} is not a place. Correct the line that has these coordinates."));
        if (Stated is not { InDegrees: false }
            && points.All(point => Math.Abs(point.X) <= 90 && Math.Abs(point.Y) is > 90 and <= 180))
        {
            File.Warn("no latitude is above 90, so the coordinates were taken as latitude first, and swapped.");
            return (this with { Stated = CoordinateSystem.Degrees })
                .Build([.. features.Select(Swap)], weightColumn, cancellation);
        }

        var system = CoordinateSystem.Settle(Stated, points, Silence, File.Warn);
        var attributes = new RoadAttributes(File, [.. features.Select(feature => feature.Attributes)], weightColumn);
        var table = RoadTable.Of(File, "feature", [.. features.Select(feature => feature.Attributes)]);
        int[] origins = [.. Enumerable.Range(1, features.Count)];
        var ends = NamedEnds.Find(File, attributes, features, system);
        if (ends is null && features.Count(feature => feature.Parts.Length == 0) is > 0 and int empty)
        {
            File.Warn(Invariant($"features without a line were left out: {empty} of {features.Count}."));
            origins = Array.FindAll(origins, origin => features[origin - 1].Parts.Length > 0);
            features = [.. features.Where(feature => feature.Parts.Length > 0)];
            attributes = new RoadAttributes(File, [.. features.Select(feature => feature.Attributes)], weightColumn);
        }

        var pieces = ends?.Join(features, system) ?? SharedPoints.Join(features, system, cancellation);
        if (pieces.Count == 0)
            throw File.Error("none of its lines has any length. Check that their coordinates were not rounded.");
        var positions = Positions(pieces.Select(piece => piece.Road));
        string[]? ids = attributes.Ids();
        var columns = attributes.Columns(name => LinkNames.IsLength(name) || ends?.Columns.Contains(name) == true);
        Road[] roads = [.. pieces.Select(piece => piece.Road with
        {
            Id = ids?[piece.Feature] is { Length: > 0 } id ? id : null,
            Columns = columns[piece.Feature],
            Origin = new(origins[piece.Feature]),
            Length = piece.Road.Shape.Count == 0 && positions.TryGetValue(piece.Road.Source, out var from)
                && positions.TryGetValue(piece.Road.Target, out var to) ? system.Distance(from, to) : piece.Road.Length,
        })];
        var marks = attributes.Marks() is { } marked ? pieces.ConvertAll(piece => marked[piece.Feature]) : null;
        var nodes = roads.SelectMany(road => new[] { road.Source, road.Target });
        roads = Directions.Settle(roads, marks, areDrawn: true, File.Warn);
        return RoadFile.From(File, Format, roads, table, nodes, positions, system.InDegrees, weightColumn, SystemName);
    }

    private static LineFeature Swap(LineFeature feature) => feature with
    {
        Parts = Array.ConvertAll(feature.Parts, part => Array.ConvertAll(part, point => new MapPoint(point.Y, point.X))),
    };

    private static Dictionary<string, MapPoint> Positions(IEnumerable<Road> roads)
    {
        Dictionary<string, MapPoint> positions = [];
        foreach (var road in roads.Where(road => road.Shape.Count > 0))
        {
            positions.TryAdd(road.Source, road.Shape[0]);
            positions.TryAdd(road.Target, road.Shape[^1]);
        }

        return positions;
    }
}
