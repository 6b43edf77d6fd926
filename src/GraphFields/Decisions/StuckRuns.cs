namespace GraphFields;

/// <summary>
/// Finds where a sensor repeats one value for far longer than chance allows, while the sensors near it go on changing.
/// </summary>
internal static class StuckRuns
{
    private const int LeastReadings = 4, NearbySensors = 6;

    public static List<(int Sensor, int First, int Last, double Value, double Score)> Find(
        Topology graph, int[] sensors, Series series)
    {
        var nearby = SensorGraph.Of(graph, sensors, EdgeWeighting.None);
        List<(int, int, int, double, double)> runs = [];
        for (int sensor = 0; sensor < series.Count; sensor++)
        {
            int[] rows = series.ReadRows(sensor), others = [.. SensorGraph.Around(nearby, [sensor], NearbySensors + 1).Skip(1)];
            others = others.Length > 0 ? others : [.. Series.Spread(series.Count, NearbySensors).Where(other => other != sensor)];
            double[] values = series.Known(sensor);
            int repeats = Enumerable.Range(1, Math.Max(values.Length - 1, 0)).Count(i => values[i] == values[i - 1]);
            for (int first = 0, end = 1; end <= values.Length; end++)
            {
                if (end < values.Length && values[end] == values[first])
                    continue;
                if (end - first >= LeastReadings)
                {
                    // Each repeat counts by how seldom this sensor repeats elsewhere, and its neighbours do meanwhile.
                    double own = (repeats - (end - first - 1) + 0.5) / (values.Length - (end - first) + 10);
                    double chance = Math.Max(own, RepeatShare(series, others, rows[first], rows[end - 1]));
                    runs.Add((sensor, rows[first], rows[end - 1], values[first],
                        Math.Sqrt(Math.Max(-2 * (end - first - 1) * Math.Log(chance), 0))));
                }

                first = end;
            }
        }

        return runs;
    }

    private static double RepeatShare(Series series, int[] sensors, int first, int last)
    {
        double repeats = 0.5, pairs = 1;
        foreach (int sensor in sensors)
        {
            var own = series[sensor];
            for (int row = first + 1; row <= last; row++)
                (repeats, pairs) =
                    (repeats + (own[row] == own[row - 1] ? 1 : 0), pairs + (double.IsNaN(own[row] + own[row - 1]) ? 0 : 1));
        }

        return repeats / pairs;
    }
}
