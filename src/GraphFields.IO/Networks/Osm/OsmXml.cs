using System.Globalization;

namespace GraphFields.IO;

/// <summary>Reads OpenStreetMap's XML, as its API, Overpass, JOSM and osmium write it.</summary>
internal static class OsmXml
{
    public static GraphFile Read(InputFile file, string? weightColumn, CancellationToken cancellation) =>
        OsmNetwork.Build(file, Ways(file, cancellation), Nodes(file, cancellation), weightColumn, cancellation);

    private static IEnumerable<OsmWay> Ways(InputFile file, CancellationToken cancellation)
    {
        using var xml = new XmlInput(file, cancellation);
        if (!xml.Read() || xml.Name != "osm")
            throw xml.Error(
                $"a map is an <osm> element, and this file is a {InputFile.Quote(xml.Name)}. "
                + "Give an extract, not a list of changes.");
        for (bool hasMore = xml.Read(); hasMore;)
        {
            if (xml.Name != "way" || xml.Depth != 1 || IsDeleted(xml))
            {
                hasMore = xml.Read();
                continue;
            }

            long id = Id(xml, "id");
            List<long> nodes = [];
            Dictionary<string, string> tags = [];
            while ((hasMore = xml.Read()) && xml.Depth > 1)
            {
                if (xml.Name == "nd")
                    nodes.Add(Id(xml, "ref"));
                else if (xml.Name == "tag" && (xml["k"], xml["v"]) is ({ } key, { } value))
                    tags[key] = value;
            }

            yield return new(id, [.. nodes], tags);
        }
    }

    // Overpass can put a node's place on a way's reference to it.
    private static IEnumerable<(long Id, MapPoint Place)> Nodes(InputFile file, CancellationToken cancellation)
    {
        using var xml = new XmlInput(file, cancellation);
        while (xml.Read())
        {
            string key = xml.Name == "node" ? "id" : "ref";
            if (xml.Name is "node" or "nd" && !IsDeleted(xml) && (xml[key], xml["lon"], xml["lat"]) is (not null, { } x, { } y))
                yield return (Id(xml, key), new(RoadAttributes.Number(x), RoadAttributes.Number(y)));
        }
    }

    private static bool IsDeleted(XmlInput xml) => xml["action"] == "delete" || xml["visible"] == "false";

    private static long Id(XmlInput xml, string attribute) =>
        long.TryParse(xml.Required(attribute), CultureInfo.InvariantCulture, out long id)
            ? id
            : throw xml.Error($"an id must be a whole number, and this is {InputFile.Quote(xml[attribute])}. Correct it.");
}
