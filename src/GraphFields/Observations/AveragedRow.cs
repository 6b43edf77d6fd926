using GraphFields.Numerics;

namespace GraphFields;

/// <summary>One row of readings with each vertex once.</summary>
internal sealed class AveragedRow
{
    public AveragedRow(Readings readings, int row)
    {
        var vertices = readings.Vertices(row);
        var values = readings.Values(row);
        for (int i = 1; i < vertices.Length; i++)
            Repeats += vertices[i] == vertices[i - 1] ? 1 : 0;

        int count = vertices.Length - Repeats;
        (Vertices, Counts, Means) = (HugePages.Unset<int>(count), HugePages.Unset<int>(count), HugePages.Unset<double>(count));
        for (int i = 0, site = -1; i < vertices.Length; i++)
        {
            if (i == 0 || vertices[i] != vertices[i - 1])
            {
                (Vertices[++site], Counts[site], Means[site]) = (vertices[i], 1, values[i]);
                continue;
            }

            double step = values[i] - Means[site];
            Means[site] += step / ++Counts[site];
            Scatter += step * (values[i] - Means[site]);
            LogCounts += Math.Log(Counts[site] / (Counts[site] - 1.0));
        }
    }

    public int[] Vertices { get; }

    public int[] Counts { get; }

    public double[] Means { get; }

    /// <summary>The number of readings beyond the first at each vertex.</summary>
    public int Repeats { get; }

    /// <summary>The sum of the squared differences between readings and their vertex's mean.</summary>
    public double Scatter { get; }

    /// <summary>Σ log of <see cref="Counts"/>.</summary>
    public double LogCounts { get; }

    /// <summary>Groups rows that read the same vertices equally often, and so share a covariance.</summary>
    public static IEqualityComparer<AveragedRow> SameMask { get; } = EqualityComparer<AveragedRow>.Create(
        (a, b) => a!.Vertices.AsSpan().SequenceEqual(b!.Vertices) && a.Counts.AsSpan().SequenceEqual(b.Counts),
        row => row.Vertices.Aggregate(0, HashCode.Combine));

    public static string AveragedWarning(int repeats) =>
        $"{repeats} of the readings repeat a vertex in their row. The model has no noise, so they were averaged.";
}
