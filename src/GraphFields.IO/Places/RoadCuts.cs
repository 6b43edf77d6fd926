namespace GraphFields.IO;

/// <summary>Divides a road into pieces.</summary>
internal static class RoadCuts
{
    private static readonly string[] Amounts = ["length", "dist", "time", "duration", "cost", "toll", "shapelen"];
    private static readonly string[] ShortAmounts =
        ["len", "m", "km", "mi", "ft", "metres", "meters", "miles", "feet", "seconds", "minutes", "fft", "fftt", "tt"];

    /// <param name="road">The road.</param>
    /// <param name="course">Its course.</param>
    /// <param name="cuts">The nodes that divide it, in order, each at a share of its length.</param>
    public static IEnumerable<Road> Pieces(Road road, Course course, IEnumerable<(double Share, string Node)> cuts)
    {
        var (start, source) = (0.0, road.Source);
        foreach (var (end, target) in cuts.Append((1, road.Target)))
        {
            double share = end - start;
            yield return road with
            {
                Source = source,
                Target = target,
                Length = share * road.Length,
                Shape = road.Shape.Count == 0 ? [] : course.Between(start, end),
                Columns = road.Columns.ToDictionary(column => column.Key, column => column.Value * Factor(column.Key, share)),
            };
            (start, source) = (end, target);
        }
    }

    // A weight is a conductance, which is greater on a shorter piece. A capacity or a speed is that of the whole road.
    private static double Factor(string column, double share) =>
        column == Topology.WeightColumn ? 1 / share : AddsUp(ColumnNames.Key(column)) ? share : 1;

    private static bool AddsUp(string key) => !key.Contains("district", StringComparison.Ordinal)
        && (ShortAmounts.Contains(key) || key is ['l', 'e', 'n', ..] || Amounts.Any(word => key.Contains(word, StringComparison.Ordinal)));
}
