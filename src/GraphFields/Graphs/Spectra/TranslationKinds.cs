namespace GraphFields;

/// <summary>
/// Groups vertices whose surroundings are the same but for a shift of the vertex numbers, so that one walk serves a whole group.
/// A lattice, a torus or any periodic graph that is numbered cell by cell has few groups, however large it is.
/// </summary>
internal static class TranslationKinds
{
    /// <summary>
    /// The given vertices in groups, each ascending. Within a group, the rows of W agree to the last bit for that many hops.
    /// </summary>
    public static int[][] Group(OperatorMatrix w, int[] vertices, int hops, CancellationToken cancellation)
    {
        int[]? kinds = null;
        for (int round = 0, count = 0; round <= hops; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Refine(w, kinds) is not var (finer, finerCount))
                return Array.ConvertAll(vertices, vertex => new[] { vertex });
            if (finerCount == count)
                break;
            (kinds, count) = (finer, finerCount);
        }

        return [.. vertices.GroupBy(vertex => kinds![vertex]).Select(group => group.ToArray())];
    }

    /// <summary>Kinds that see one hop further, or null if there are too many to save any work.</summary>
    private static (int[] Kinds, int Count)? Refine(OperatorMatrix w, int[]? coarser)
    {
        var rows = new RowComparer(w, coarser);
        var known = new Dictionary<int, int>(rows);
        var kinds = new int[w.Size];
        for (int vertex = 0; vertex < kinds.Length; vertex++)
        {
            if (vertex > 0 && rows.Equals(vertex - 1, vertex))
                kinds[vertex] = kinds[vertex - 1];
            else if (!known.TryGetValue(vertex, out kinds[vertex]))
                known.Add(vertex, kinds[vertex] = known.Count);
            if (known.Count > kinds.Length / 2)
                return null;
        }

        return (kinds, known.Count);
    }

    /// <summary>Compares vertices by their rows of W or, given kinds, by their own and their neighbours' kinds.</summary>
    private sealed class RowComparer(OperatorMatrix w, int[]? kinds) : IEqualityComparer<int>
    {
        private readonly int[] starts = w.Pattern.RowStarts, columns = w.Pattern.Columns;
        private readonly double[] gap = w.Gap;

        public bool Equals(int x, int y)
        {
            if (starts[x + 1] - starts[x] != starts[y + 1] - starts[y])
                return false;
            for (int a = starts[x], b = starts[y]; a < starts[x + 1]; a++, b++)
            {
                if (columns[a] - x != columns[b] - y || Label(a) != Label(b))
                    return false;
            }

            return true;
        }

        public int GetHashCode(int vertex)
        {
            HashCode hash = default;
            for (int entry = starts[vertex]; entry < starts[vertex + 1]; entry++)
            {
                hash.Add(columns[entry] - vertex);
                hash.Add(Label(entry));
            }

            return hash.ToHashCode();
        }

        private long Label(int entry) => kinds is null ? BitConverter.DoubleToInt64Bits(gap[entry]) : kinds[columns[entry]];
    }
}
