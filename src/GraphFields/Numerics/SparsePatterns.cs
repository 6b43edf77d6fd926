using static System.FormattableString;

namespace GraphFields.Numerics;

/// <summary>Ways to make a <see cref="SparsePattern"/>.</summary>
internal static class SparsePatterns
{
    private const string WayOut = "A vertex with very many neighbours causes this. Use a density of lower order, such as car.";

    /// <summary>Lists a row's columns, in any order and perhaps repeatedly.</summary>
    public delegate void RowWriter(int row, RowCollector columns);

    public static SparsePattern Diagonal(int size) => new([.. Enumerable.Range(0, size + 1)], [.. Enumerable.Range(0, size)]);

    /// <summary>The diagonal, and each pair in both orders.</summary>
    public static SparsePattern FromPairs(int size, List<int> first, List<int> second)
    {
        var starts = new int[size + 1];
        for (int pair = 0; pair < first.Count; pair++)
        {
            starts[first[pair] + 1]++;
            starts[second[pair] + 1]++;
        }

        for (int i = 0; i < size; i++)
            starts[i + 1] += starts[i];
        int[] next = starts[..size], partners = new int[starts[size]];
        for (int pair = 0; pair < first.Count; pair++)
        {
            partners[next[first[pair]]++] = second[pair];
            partners[next[second[pair]]++] = first[pair];
        }

        return FromRows(size, (row, columns) => columns.Add(partners.AsSpan(starts[row]..starts[row + 1])));
    }

    /// <summary>
    /// The pattern of a product. It is symmetric if the two commute, and can only be a block of a larger one if not.
    /// </summary>
    public static SparsePattern Product(SparsePattern left, SparsePattern right)
    {
        // All the neighbours of one vertex meet in the product, which shows a hopeless case before any work is done.
        double widest = Enumerable.Range(0, right.Size).Max(row => Math.Min(left.Row(row).Length, right.Row(row).Length));
        RequireEntries(widest * widest);
        return FromRows(left.Size, (row, columns) =>
        {
            foreach (int middle in left.Row(row))
                columns.Add(right.Row(middle));
        });
    }

    /// <summary>A square block matrix, from its equally large blocks row by row.</summary>
    public static SparsePattern Blocks(SparsePattern[] blocks)
    {
        int count = (int)Math.Sqrt(blocks.Length), size = blocks[0].Size;
        return FromRows(count * size, (row, columns) =>
        {
            for (int block = 0; block < count; block++)
                columns.Add(blocks[(row / size * count) + block].Row(row % size), block * size);
        });
    }

    /// <summary>Builds a pattern row by row, adding the diagonal.</summary>
    public static SparsePattern FromRows(int size, RowWriter write)
    {
        var collector = new RowCollector(size);
        var starts = new int[size + 1];
        for (int row = 0; row < size; row++)
        {
            long end = starts[row] + (long)collector.Collect(row, write).Length;
            RequireEntries(end);
            starts[row + 1] = (int)end;
        }

        var columns = new int[starts[size]];
        for (int row = 0; row < size; row++)
        {
            var found = collector.Collect(row, write);
            found.Sort();
            found.CopyTo(columns.AsSpan(starts[row]));
        }

        return new SparsePattern(starts, columns);
    }

    /// <summary>The position of each diagonal entry among the values.</summary>
    public static int[] DiagonalEntries(SparsePattern pattern)
    {
        var entries = new int[pattern.Size];
        for (int row = 0; row < entries.Length; row++)
        {
            int entry = pattern.RowStarts[row];
            while (pattern.Columns[entry] != row)
                entry++;
            entries[row] = entry;
        }

        return entries;
    }

    private static void RequireEntries(double count)
    {
        // Below this count the check cannot fail, and is not worth its message.
        if (count < 1 << 22)
            return;
        if (count > Array.MaxLength)
            throw new GraphFieldsException(
                Invariant($"The model needs a sparse matrix of at least {count:N0} entries, ")
                + Invariant($"beyond the limit of {Array.MaxLength:N0}. {WayOut}"));
        MemoryBudget.Require(20 * count, "The model's sparse matrix", WayOut);
    }

    /// <summary>The distinct columns of one row.</summary>
    public sealed class RowCollector(int size)
    {
        private readonly bool[] seen = new bool[size];
        private readonly int[] found = new int[size];
        private int count;

        public void Add(int column)
        {
            if (seen[column])
                return;
            seen[column] = true;
            found[count++] = column;
        }

        public void Add(ReadOnlySpan<int> columns, int offset = 0)
        {
            foreach (int column in columns)
                Add(column + offset);
        }

        internal Span<int> Collect(int row, RowWriter write)
        {
            count = 0;
            Add(row);
            write(row, this);
            var columns = found.AsSpan(0, count);
            foreach (int column in columns)
                seen[column] = false;
            return columns;
        }
    }
}
