using System.Globalization;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Makes the network of an extract's drivable roads. Its vertices have the ids of OpenStreetMap's nodes.</summary>
internal static class OsmNetwork
{
    /// <param name="file">The file.</param>
    /// <param name="ways">
    /// Its ways. They are read first, so that only the roads' nodes are kept, in whatever order they come.
    /// </param>
    /// <param name="nodes">Its nodes.</param>
    /// <param name="weightColumn">The column that was asked for, or null.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static GraphFile Build(
        InputFile file, IEnumerable<OsmWay> ways, IEnumerable<(long Id, MapPoint Place)> nodes, string? weightColumn,
        CancellationToken cancellation)
    {
        // Extracts that were joined have some ways twice.
        var drivable = ways.Where(way => way.IsDrivable).DistinctBy(way => way.Id)
            .Select((way, i) => (
                way.Nodes, way.Direction, Id: Name(way.Id), Columns: way.Columns(), Attributes: way.Attributes(), Row: i + 1))
            .ToList();
        if (drivable.Count == 0)
            throw file.Error("there are no drivable roads in it. Export the ways that have a highway tag, with their nodes.");
        var needed = drivable.SelectMany(way => way.Nodes).ToHashSet();
        Dictionary<long, MapPoint> places = [];
        foreach (var (id, place) in nodes.Where(node => needed.Contains(node.Id)))
        {
            places[id] = MapDistance.FitsDegrees(place)
                ? place
                : throw file.Error(
                    Invariant($"node {id} is at latitude {place.Y} and longitude {place.X}, which is no place. Correct it."));
        }

        var runs = drivable.SelectMany(way => Runs(way.Nodes, places), (way, run) => (Way: way, Nodes: run)).ToList();
        if (runs.Count == 0)
            throw file.Error(
                "its roads' nodes are not in it. Export the ways with their nodes: in Overpass, add (._;>;); before out.");
        if (places.Count < needed.Count)
        {
            file.Warn(Invariant($"{needed.Count - places.Count} of its roads' {needed.Count} nodes are not in it, ")
                + "as at the border of an extract. The roads stop short of them.");
        }

        List<Road> roads = [];
        OrderedDictionary<string, MapPoint> positions = [];
        foreach (var (run, stretch) in Junctions.Split(runs.ConvertAll(run => run.Nodes), cancellation))
        {
            var (way, line) = (runs[run].Way, runs[run].Nodes[stretch]);
            var shape = Array.ConvertAll(line, node => places[node]);
            var road = new Road(Name(line[0]), Name(line[^1]))
            {
                Id = way.Id,
                Shape = [.. shape],
                Length = CoordinateSystem.Degrees.Length(shape),
                Columns = way.Columns,
                Origin = new(way.Row),
            };
            (positions[road.Source], positions[road.Target]) = (shape[0], shape[^1]);
            roads.Add(Directions.Mark(road, way.Direction));
        }

        var attributes = RoadTable.Of(file, "drivable way", drivable.ConvertAll(way => way.Attributes));
        return RoadFile.From(file, "OpenStreetMap", roads, attributes, positions.Keys, positions, inDegrees: true, weightColumn);
    }

    private static string Name(long id) => id.ToString(CultureInfo.InvariantCulture);

    /// <summary>The stretches of a way between its missing nodes: joining across one would invent a road.</summary>
    private static IEnumerable<long[]> Runs(long[] way, Dictionary<long, MapPoint> places)
    {
        List<long> run = [];
        for (int i = 0; i <= way.Length; i++)
        {
            if (i < way.Length && places.ContainsKey(way[i]))
            {
                if (run.Count == 0 || run[^1] != way[i])
                    run.Add(way[i]);
                continue;
            }

            if (run.Count > 1)
                yield return [.. run];
            run.Clear();
        }
    }
}
