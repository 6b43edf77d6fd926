using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace GraphFields;

/// <summary>All that is known of one draw of a field, as a single value with its noise at each site.</summary>
/// <param name="Sites">Where there are readings, and how noisy their combination is.</param>
/// <param name="Values">The combined reading at each site.</param>
/// <param name="LogWithin">
/// The log density of the differences between readings of one vertex, which the field has no part in.
/// </param>
internal sealed record Evidence(Sites Sites, double[] Values, double LogWithin)
{
    /// <summary>One row's readings. Those of one vertex are averaged.</summary>
    public static Evidence Of(AveragedRow row, double noise) =>
        new(Sites.Of(row, noise), row.Means, noise == 0
            ? 0
            : -0.5 * ((row.Repeats * Math.Log(2 * Math.PI * noise)) + row.LogCounts + (row.Scatter / noise)));

    /// <summary>This evidence and more.</summary>
    public Evidence And(Evidence other, Func<int, string> idOf)
    {
        SortedDictionary<int, (double Value, double Noise)> merged = [];
        double logWithin = LogWithin + other.LogWithin;
        foreach (var source in (Evidence[])[this, other])
        {
            for (int i = 0; i < source.Values.Length; i++)
            {
                var (vertex, value, noise) = (source.Sites.Vertices[i], source.Values[i], source.Sites.Noise[i]);
                if (merged.TryAdd(vertex, (value, noise)))
                    continue;
                var (known, knownNoise) = merged[vertex];
                double total = knownNoise + noise;
                if (total > 0)
                {
                    logWithin += Normal.PDFLn(known, Math.Sqrt(total), value);
                    merged[vertex] = (known + ((value - known) * (knownNoise / total)), knownNoise / total * noise);
                }
                else if (Math.Abs(value - known) > 1e-12 * Math.Abs(known))
                {
                    throw new GraphFieldsException(
                        Invariant($"Vertex \"{idOf(vertex)}\" is already known to be exactly {known}, ")
                        + Invariant($"so it cannot be exactly {value}. Give the new reading a noise variance."));
                }
            }
        }

        return new(new Sites([.. merged.Keys], [.. merged.Values.Select(site => site.Noise)]),
            [.. merged.Values.Select(site => site.Value)], logWithin);
    }
}
