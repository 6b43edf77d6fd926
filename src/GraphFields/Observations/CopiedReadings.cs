using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Tells copied lines from second readings. Copies would pass for proof that there is no noise, and would give each other away in
/// leave-one-out. Real readings agree now and then, when they are rounded, so repeats count as copies only if most agree.
/// </summary>
internal static class CopiedReadings
{
    /// <summary>The readings without their copies, with a warning if there were any.</summary>
    public static Readings Drop(Readings readings, List<string> warnings)
    {
        var (repeats, copies) = Scan(readings, null);
        if (2L * copies <= repeats)
            return readings;
        var kept = new ReadingsBuilder();
        Scan(readings, kept);
        warnings.Add(Invariant($"{copies} of the readings repeat another's vertex, row and value. ")
            + "They look like copies, so each counts once in fitting and scoring.");
        return kept.Build(readings.VertexCount, readings.RowCount);
    }

    private static (int Repeats, int Copies) Scan(Readings readings, ReadingsBuilder? kept)
    {
        int repeats = 0, copies = 0;
        HashSet<double> seen = [];
        for (int row = 0; row < readings.RowCount; row++)
        {
            var vertices = readings.Vertices(row);
            var values = readings.Values(row);
            for (int i = 0, first = 0; i < values.Length; i++)
            {
                if (vertices[i] != vertices[first])
                    first = i;
                if (i == first + 1)
                    seen = [values[first]];
                repeats += i > first ? 1 : 0;
                if (i > first && !seen.Add(values[i]))
                    copies++;
                else
                    kept?.Add(row, vertices[i], values[i]);
            }
        }

        return (repeats, copies);
    }
}
