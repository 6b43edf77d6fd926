using MathNet.Numerics.Statistics;

namespace GraphFields.IO;

/// <summary>Divides a network's roads into pieces.</summary>
internal sealed class RoadCuts(RoadNetwork network)
{
    private const int SampleRoads = 2000;

    private static readonly string[] Amounts = ["length", "dist", "time", "duration", "cost", "toll", "shapelen"];
    private static readonly string[] ShortAmounts =
        ["len", "m", "km", "mi", "ft", "metres", "meters", "miles", "feet", "seconds", "minutes", "fft", "fftt", "tt"];

    private readonly bool isWeightAnAmount = GrowsWithLength(network, Topology.WeightColumn);

    /// <param name="road">The road.</param>
    /// <param name="course">Its course.</param>
    /// <param name="cuts">The nodes that divide it, in order, each at a share of its length.</param>
    public IEnumerable<Road> Pieces(Road road, Course course, IEnumerable<(double Share, string Node)> cuts)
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

    // A column without a name is called the weight, though it often holds distances or times, as it does in DIMACS.
    private static bool GrowsWithLength(RoadNetwork network, string column)
    {
        var logs = network.Roads.Take(SampleRoads).Select(road => (
            Value: Math.Log(road.Columns.GetValueOrDefault(column, double.NaN)),
            Length: Math.Log(MapDistance.Along(network.Course(road), network.InDegrees))))
            .Where(pair => double.IsFinite(pair.Value + pair.Length)).ToList();
        return logs.Select(pair => pair.Value - pair.Length).Variance() < 0.9 * logs.Select(pair => pair.Value).Variance();
    }

    private static bool AddsUp(string key) => !key.Contains("district", StringComparison.Ordinal)
        && (ShortAmounts.Contains(key) || key is ['l', 'e', 'n', ..]
            || Amounts.Any(word => key.Contains(word, StringComparison.Ordinal)));

    // Any other weight is a conductance, which is greater on a shorter piece. A capacity or a speed is that of the whole road.
    private double Factor(string column, double share) => column == Topology.WeightColumn
        ? isWeightAnAmount ? share : 1 / share
        : AddsUp(ColumnNames.Key(column)) ? share : 1;
}
