namespace GraphFields;

/// <summary>The simple estimates that a sensor's own visible readings give.</summary>
internal sealed class SeriesBaselines
{
    private readonly int[][] read;
    private readonly int[] slots;
    private readonly double[][] profiles;

    /// <param name="visible">The visible readings.</param>
    /// <param name="past">Their times.</param>
    /// <param name="fitted">The rows that profiles may be taken from.</param>
    public SeriesBaselines(Readings visible, SensorPast past, int fitted)
    {
        var (timeline, cycle) = past;
        int[] sensors = Sensors = visible.Sensors();
        var readings = Readings = Series.From(visible, sensors);
        read = [.. sensors.Select((_, sensor) => readings.ReadRows(sensor))];
        slots = [.. Enumerable.Range(0, readings.Rows).Select(row => cycle?.Place(timeline, row).Slot ?? 0)];
        double overall = read.SelectMany((rows, sensor) => rows.Where(row => row < fitted).Select(row => readings[sensor][row]))
            .DefaultIfEmpty().Average();
        profiles = [.. read.Select((rows, sensor) =>
        {
            double[] sums = new double[cycle?.Slots ?? 1], counts = new double[sums.Length];
            foreach (int row in rows.TakeWhile(row => row < fitted))
                (sums[slots[row]], counts[slots[row]]) = (sums[slots[row]] + readings[sensor][row], counts[slots[row]] + 1);
            double level = counts.Sum() > 0 ? sums.Sum() / counts.Sum() : overall;
            return sums.Zip(counts, (sum, count) => count > 0 ? sum / count : level).ToArray();
        })];
    }

    public Series Readings { get; }

    public int[] Sensors { get; }

    /// <summary>Adds the baselines' estimates of a cell. A forecast's are made at its origin, and cannot interpolate.</summary>
    public void AddTo(ScoreSheet sheet, int vertex, int row, int? origin)
    {
        int sensor = Array.BinarySearch(Sensors, vertex);
        int[] rows = read[sensor];
        int next = Array.BinarySearch(rows, origin ?? row) is var found && found >= 0 ? found + 1 : ~found;
        double profile = profiles[sensor][slots[row]], last = next > 0 ? Readings[sensor][rows[next - 1]] : profile;
        if (origin is null)
        {
            double after = next < rows.Length ? Readings[sensor][rows[next]] : last;
            sheet.Add("interpolation", next == 0 || next == rows.Length
                ? after
                : last + ((after - last) * (row - rows[next - 1]) / (rows[next] - rows[next - 1])));
        }

        sheet.Add("profile", profile);
        sheet.Add("last", last);
    }
}
