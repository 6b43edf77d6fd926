namespace GraphFields;

/// <summary>
/// A network's undirected segments, and their line graph. The roads between two nodes make one segment, but parallel roads with
/// ids of their own stay apart, each with its opposite direction. A loop is a segment only if it has an id of its own.
/// </summary>
public sealed class RoadSegments
{
    internal RoadSegments(RoadNetwork network)
    {
        var ownIds = SegmentNames.OwnIds(network);
        var groups = Group(network, ownIds);
        (Network, SegmentOf) = (network, [.. network.Roads.Select(_ => -1)]);
        foreach (var (segment, group) in groups.Index())
            group.ForEach(road => SegmentOf[road] = segment);

        var names = new SegmentNames(network, groups, ownIds);
        string[] columns = RoadTopology.ColumnNames([.. network.Roads.Where((_, road) => SegmentOf[road] >= 0)]);
        double[] Merged(string column) =>
            [.. groups.Select(group => group.Average(road => RoadTopology.Value(network.Roads[road], column)))];
        var topology = LineTopology.Of(
            network.Nodes.Count, [.. groups.Select(group => network.Ends[group[0]])], columns, [.. columns.Select(Merged)],
            node => network.Nodes[node]);
        (Graph, Warnings) = (new(topology, names.Index), names.Warnings);
        Roads = [.. groups.Select((group, segment) => Whole(group) with { Id = names.Index[segment] })];
    }

    /// <summary>The network that they are segments of.</summary>
    public RoadNetwork Network { get; }

    /// <summary>
    /// The line graph, with the columns of <see cref="FieldGraph.LineGraph"/>. A segment is named by its first road's id, or else
    /// "A-B" after its ends. It is also found by its other roads' ids, by "A-B" and by "B-A".
    /// </summary>
    public FieldGraph<string> Graph { get; }

    /// <summary>A road for each vertex of <see cref="Graph"/>, with the vertex as its id.</summary>
    public IReadOnlyList<Road> Roads { get; }

    /// <summary>Which names are ambiguous, as sentences for the user.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The segment of each of the network's roads; −1 for a loop that has none.</summary>
    internal int[] SegmentOf { get; }

    private static List<List<int>> Group(RoadNetwork network, string?[] ownIds)
    {
        var (roads, ends) = (network.Roads, network.Ends);
        List<List<int>> groups = [];
        foreach (var between in Enumerable.Range(0, ends.Length).GroupBy(road => RoadTopology.Unordered(ends[road])))
        {
            List<List<int>> unpaired = [];
            foreach (var named in between.GroupBy(road => ownIds[road]))
            {
                List<int> group = [.. named];
                if (named.Key is null && between.Key.Item1 == between.Key.Item2)
                    continue;
                int road = group[0];
                bool isArc = group.Count == 1 && roads[road].IsOneWay;
                var opposite = !isArc ? null : unpaired.Where(other => ends[other[0]].Source == ends[road].Target)
                    .MinBy(other => Math.Abs(roads[other[0]].Length - roads[road].Length));
                if (opposite is not null)
                {
                    unpaired.Remove(opposite);
                    opposite.Add(road);
                    continue;
                }

                groups.Add(group);
                if (isArc)
                    unpaired.Add(group);
            }
        }

        return groups;
    }

    private Road Whole(List<int> group)
    {
        var first = Network.Roads[group[0]];
        return first with
        {
            IsOneWay = group.TrueForAll(road => Network.Roads[road].IsOneWay && Network.Roads[road].Source == first.Source),
            Length = group.Average(road => Network.Roads[road].Length),
        };
    }
}
