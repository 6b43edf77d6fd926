using System.Runtime.InteropServices;

namespace GraphFields.IO;

/// <summary>Cuts lines of numbered points where they meet.</summary>
internal static class Junctions
{
    /// <summary>
    /// The stretches between junctions, as ranges of the lines. A junction is a line's end, or a point with three neighbours or
    /// more: lines that only run together, as the two directions of a road do, are not cut.
    /// </summary>
    /// <param name="lines">The lines, none of which has a point twice in a row.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IEnumerable<(int Line, Range Points)> Split(IReadOnlyList<long[]> lines, CancellationToken cancellation)
    {
        HashSet<long> junctions = [];
        Dictionary<long, (long Low, long High)> neighbours = [];
        foreach (long[] line in lines)
        {
            cancellation.ThrowIfCancellationRequested();
            junctions.Add(line[0]);
            junctions.Add(line[^1]);
            for (int i = 1; i < line.Length - 1; i++)
            {
                var pair = (Math.Min(line[i - 1], line[i + 1]), Math.Max(line[i - 1], line[i + 1]));
                ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(neighbours, line[i], out bool isShared);
                if (isShared && known != pair)
                    junctions.Add(line[i]);
                known = pair;
            }
        }

        return Stretches(lines, junctions);
    }

    private static IEnumerable<(int Line, Range Points)> Stretches(IReadOnlyList<long[]> lines, HashSet<long> junctions)
    {
        foreach (var (index, line) in lines.Index())
        {
            for (int start = 0, end = 1; end < line.Length; end++)
            {
                if (!junctions.Contains(line[end]))
                    continue;
                yield return (index, start..(end + 1));
                start = end;
            }
        }
    }
}
