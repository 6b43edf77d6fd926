using System.Globalization;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Puts wild readings into words: one warning for single readings, and one for sensors, however many there are.
/// </summary>
internal static class WildWarnings
{
    /// <summary>Each warning names this many, worst first, and counts the rest.</summary>
    private const int Named = 5;

    /// <summary>A number to six digits, without an exponent where it can do without.</summary>
    public static string Plain(double value) => Math.Abs(value) is >= 1e5 and < 1e15
        ? value.ToString("F0", CultureInfo.InvariantCulture)
        : value.ToString("G6", CultureInfo.InvariantCulture);

    /// <param name="data">The data, with the wild readings.</param>
    /// <param name="wild">Those, in the order of their rows.</param>
    /// <param name="usual">The median of the other readings; NaN if there are none.</param>
    /// <param name="areSetAside">What becomes of them.</param>
    public static IEnumerable<string> Of<TVertex>(Dataset<TVertex> data, WildReading<TVertex>[] wild, double usual,
        bool areSetAside)
        where TVertex : notnull
    {
        string Fate(int count) => (count == 1 ? " It was " : " They were ") + (areSetAside
            ? $"set aside, and estimated as gaps are. Pass --outliers keep to use {(count == 1 ? "it" : "them")}."
            : $"kept, which may spoil the estimates. Pass --outliers set-aside to leave {(count == 1 ? "it" : "them")} out.");
        string among = double.IsNaN(usual) ? "" : $", where the median reading is {Plain(usual)}";
        var single = Array.FindAll(wild, reading => reading.Cause is WildCause.Extreme or WildCause.GapCode);
        if (single.Length > 0)
        {
            // A code is one finding wherever it is, and so are the extremes of one sensor.
            var findings =
                single.GroupBy(reading => reading.Cause == WildCause.GapCode ? (object)reading.Value : (reading.Vertex, 0))
                .OrderByDescending(finding => finding.Max(reading => Math.Abs(reading.Value - usual))).ToArray();
            yield return Invariant($"{single.Length} {(single.Length == 1 ? "reading is" : "readings are")} wild{among}: ")
                + List(findings, finding => Readings(data, [.. finding], usual)) + "." + Fate(single.Length);
        }

        var sensors = wild.Where(reading => reading.Cause is WildCause.WrongSensor or WildCause.FalseZero)
            .GroupBy(reading => (reading.Vertex, reading.Cause)).OrderByDescending(sensor => sensor.Count()).ToArray();
        if (sensors.Length > 0)
        {
            int count = sensors.DistinctBy(sensor => sensor.Key.Vertex).Count();
            yield return Invariant($"{count} {(count == 1 ? "sensor looks" : "sensors look")} wrong{among}: ")
                + List(sensors, sensor => Sensor(data, [.. sensor]))
                + Invariant($". That makes {wild.Length - single.Length} readings.") + Fate(wild.Length - single.Length);
        }
    }

    private static string List<T>(T[] findings, Func<T, string> describe) =>
        string.Join("; ", findings.Take(Named).Select(describe))
        + (findings.Length > Named ? Invariant($"; and {findings.Length - Named} more like these, which anomalies lists") : "");

    private static string Readings<TVertex>(Dataset<TVertex> data, WildReading<TVertex>[] finding, double usual)
        where TVertex : notnull
    {
        var worst = finding.MaxBy(reading => Math.Abs(reading.Value - usual));
        string? when = data.Readings.RowCount > 1 ? data.NameOf(worst.Row) : data.Source?.Invoke(worst.Vertex, worst.Value);
        string place = Node(data, worst.Vertex) + (when is null ? "" : $" ({when})");
        if (finding.Length == 1)
            return $"{Plain(worst.Value)} at {place}";
        return worst.Cause == WildCause.GapCode
            ? Invariant($"{Plain(worst.Value)}, which may be a code for a gap, {finding.Length} times, first at {place}")
            : Invariant($"{Plain(worst.Value)} at {place}, and {finding.Length - 1} more there{Span(data, finding)}");
    }

    private static string Sensor<TVertex>(Dataset<TVertex> data, WildReading<TVertex>[] own)
        where TVertex : notnull
    {
        var (node, lowest, highest) = (Node(data, own[0].Vertex), own.Min(one => one.Value), own.Max(one => one.Value));
        return lowest == highest
            ? Invariant($"{node} reads exactly {Plain(lowest)} while the others carry on, {own.Length} times{Span(data, own)}")
            : $"{node} reads {Plain(lowest)} to {Plain(highest)}{Span(data, own)}, as if in other units or of another quantity";
    }

    private static string Span<TVertex>(Dataset<TVertex> data, WildReading<TVertex>[] own)
        where TVertex : notnull =>
        own[0].Row == own[^1].Row ? "" : $" between {data.NameOf(own[0].Row)} and {data.NameOf(own[^1].Row)}";

    private static string Node<TVertex>(Dataset<TVertex> data, TVertex vertex)
        where TVertex : notnull
    {
        int position = data.Graph.IndexOf(vertex);
        return data.IsRaster && data.Graph.Topology.Grid!.Coordinates(position) is [var row, var column]
            ? Invariant($"the cell in row {row} and column {column}, counted from 0")
            : $"node \"{data.Graph.Index.IdOf(position)}\"";
    }
}
