namespace GraphFields.IO;

/// <summary>The last step of every reader that makes roads first, and its graph from them.</summary>
internal static class RoadFile
{
    public static GraphFile From(
        InputFile file, string format, IReadOnlyList<Road> roads, RoadTable attributes, IEnumerable<string> nodes,
        IReadOnlyDictionary<string, MapPoint> positions, bool inDegrees, string? weightColumn, string? systemName = null)
    {
        // The column that was asked for is spelled as it was given.
        if (RoadAttributes.IsLengthAsked(weightColumn) && weightColumn != LinkNames.Length)
        {
            roads = [.. roads.Select(road => road with
            {
                Columns = new Dictionary<string, double>(road.Columns) { [weightColumn!] = road.Length }.AsReadOnly(),
            })];
        }

        var network = file.Make(() => new RoadNetwork(roads, nodes, positions, inDegrees));

        // A file that claims degrees and holds something else has not named its system.
        bool isNamed = !inDegrees && !string.IsNullOrWhiteSpace(systemName)
            && CoordinateSystemNames.Parse(systemName) is not { InDegrees: true };
        return new(network, network.Graph, format, file.Warnings)
        {
            Projection = isNamed ? systemName!.Trim() : null,
            Attributes = attributes,
        };
    }
}
