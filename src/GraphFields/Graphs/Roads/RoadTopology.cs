namespace GraphFields;

/// <summary>Makes the undirected graph of a network's nodes, and finds the numbers that can weight its edges.</summary>
internal static class RoadTopology
{
    public const string LengthColumn = "length";

    public static Topology Of(RoadNetwork network)
    {
        var (roads, ends) = (network.Roads, network.Ends);
        string[] names = ColumnNames([.. roads.Where((_, i) => ends[i].Source != ends[i].Target)]);
        HashSet<(int, int)> directed = roads.All(road => road.IsOneWay)
            ? []
            : [.. ends.Where((_, i) => roads[i].IsOneWay).Select(Unordered)];
        var builder = new TopologyBuilder(names);
        var values = new double[names.Length];
        for (int i = 0; i < ends.Length; i++)
        {
            for (int column = 0; column < names.Length; column++)
                values[column] = Value(roads[i], names[column]);
            var (source, target) = roads[i].IsOneWay ? ends[i] : Unordered(ends[i]);
            builder.Add(source, target, values);

            // Beside one-way roads, a two-way road must count in each direction, or its weight would depend on the nodes' order.
            if (!roads[i].IsOneWay && source != target && directed.Contains((source, target)))
                builder.Add(target, source, values);
        }

        return builder.Build(network.Nodes.Count, directed: true);
    }

    /// <summary>The columns that are finite and at least zero on every one of the roads, with the length first.</summary>
    public static string[] ColumnNames(IReadOnlyList<Road> roads) => roads.Count == 0
        ? []
        : [.. roads[0].Columns.Keys.Prepend(LengthColumn).Distinct()
            .Where(name => roads.All(road => Value(road, name) is >= 0 and < double.PositiveInfinity))];

    /// <summary>A road's value in a column, or NaN.</summary>
    public static double Value(Road road, string column) => column == LengthColumn && !double.IsNaN(road.Length)
        ? road.Length
        : road.Columns.GetValueOrDefault(column, double.NaN);

    public static (int, int) Unordered((int Source, int Target) ends) =>
        (Math.Min(ends.Source, ends.Target), Math.Max(ends.Source, ends.Target));
}
