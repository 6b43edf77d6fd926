using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Warnings about readings that are valid, but that often come from a mistake. Each is null if there is no cause.
/// </summary>
internal static class ReadingDoubts
{
    /// <summary>Repeats are allowed, but they are also all that shows of a time column that was not recognised.</summary>
    [MethodImpl(Hot.Path)]
    public static string? RepeatedNodes(Readings readings, TableLayout layout, VertexFinder finder)
    {
        int repeats = 0, example = -1;
        for (int row = 0; row < readings.RowCount; row++)
        {
            var vertices = readings.Vertices(row);
            for (int i = 1; i < vertices.Length; i++)
            {
                if (vertices[i] == vertices[i - 1] && repeats++ == 0)
                    example = vertices[i];
            }
        }

        if (repeats == 0)
            return null;
        string shared = layout.To >= 0 ? " A road's two directions are one node."
            : finder.HasAliases ? " Sensors at one place, or a road's two directions, are one node." : "";
        string wayOut = layout.HasHeader ? "name the time's columns with --time-column" : "add the header time,node,value";
        return Invariant($"{repeats} of the {readings.Count} readings {(repeats == 1 ? "repeats" : "repeat")} a node, such as ")
            + $"{InputFile.Quote(finder.Index[example])}, and all count as readings at one time. "
            + $"If they are not, {wayOut}.{shared}";
    }

    public static string? RepeatedColumns(TableLayout layout) =>
        layout.SensorIds.CountBy(id => id).FirstOrDefault(id => id.Value > 1) is { Key.Length: > 0 } twice
            ? Invariant($"{twice.Value} columns are named {InputFile.Quote(twice.Key)}, and all count as readings of that node.")
            : null;

    /// <summary>Detectors write 0 when they are down. Zeros among small or negative values are more likely real.</summary>
    [MethodImpl(Hot.Path)]
    public static string? Zeros(Readings readings)
    {
        int zeros = 0, small = 0;
        double sum = 0;
        foreach (double value in readings.AllValues)
        {
            if (value < 0)
                return null;
            zeros += value == 0 ? 1 : 0;
            small += value is > 0 and <= 2 ? 1 : 0;
            sum += value;
        }

        return zeros >= 3 && zeros > 2 * small && zeros >= 0.005 * readings.Count && sum > 5.0 * (readings.Count - zeros)
            ? Invariant($"{zeros} of the {readings.Count} readings are exactly 0. If that marks a gap, pass --missing 0.")
            : null;
    }
}
