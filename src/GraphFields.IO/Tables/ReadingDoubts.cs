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

    /// <summary>A sensor that its list lacks may have the id of a junction or a link far away.</summary>
    public static string? Strays(Readings readings, IReadOnlySet<int> watched, VertexFinder finder)
    {
        SortedSet<int> strays = [];
        foreach (int vertex in readings.AllVertices)
        {
            if (!watched.Contains(vertex))
                strays.Add(vertex);
        }

        return strays.Count == 0
            ? null
            : "these ids are not in the list of sensors, so their readings went to the network's own nodes or links "
                + $"of that name: {ColumnNames.List(strays.Select(vertex => finder.Index[vertex]))}. "
                + "If they are sensors, add them to the list.";
    }

    /// <summary>
    /// The usual codes for a gap, where they lie far from all the other readings, or alone below zero. From −9999 down, anywhere.
    /// </summary>
    [MethodImpl(Hot.Path)]
    public static string? GapCodes(Readings readings)
    {
        var (least, greatest, seen) = (double.PositiveInfinity, double.NegativeInfinity, 0);
        ReadOnlySpan<double> codes = [-1, -99, -999, -9999, -99999, -32768, -32767, 255, 999, 9999, 99999, 32767, 65535];
        foreach (double value in readings.AllValues)
        {
            if (value is -1 or <= -99 or >= 255 && double.IsInteger(value) && codes.IndexOf(value) is >= 0 and int code)
                seen |= 1 << code;
            else
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        for (int code = 0; code < codes.Length; code++)
        {
            double value = codes[code], range = greatest - least;
            bool isApart = value > 0 ? value - greatest > range : (least >= 0 && greatest > 10) || least - value > 2 * range;
            if ((seen & (1 << code)) != 0 && (value <= -9999 || (least <= greatest && isApart)))
            {
                return Invariant(
                    $"some readings are {value}, and were read as values. If that marks a gap, pass --missing {value}.");
            }
        }

        return null;
    }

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
