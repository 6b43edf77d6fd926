using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Collects readings in any order. Those of one vertex in one row keep theirs.</summary>
internal sealed class ReadingsBuilder
{
    public const int MaxReadings = 2_000_000_000;

    /// <summary>The largest reading whose square can be summed and squared again without overflow.</summary>
    public const double MaxMagnitude = 1e60;

    private readonly List<long> keys = [];
    private readonly List<double> values = [];
    private bool isSorted = true;

    /// <summary>One row, from finite values in any order. It takes over the arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Readings OneRow(int vertexCount, int[] vertices, double[] values)
    {
        int sorted = 1;
        while (sorted < vertices.Length && vertices[sorted - 1] <= vertices[sorted])
            sorted++;
        if (sorted >= vertices.Length)
            return new(vertexCount, [0, vertices.Length], vertices, values);

        var places = new int[vertexCount + 1];
        foreach (int vertex in vertices)
            places[vertex + 1]++;
        for (int vertex = 0; vertex < vertexCount; vertex++)
            places[vertex + 1] += places[vertex];
        var ordered = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
            ordered[places[vertices[i]]++] = values[i];
        for (int vertex = 0, at = 0; vertex < vertexCount; at = places[vertex++])
            vertices.AsSpan(at..places[vertex]).Fill(vertex);
        return new(vertexCount, [0, vertices.Length], vertices, ordered);
    }

    /// <summary>Adds a reading no larger than <see cref="MaxMagnitude"/>, unless it is NaN.</summary>
    public void Add(int row, int vertex, double value)
    {
        if (double.IsNaN(value))
            return;
        if (keys.Count == MaxReadings)
            throw new GraphFieldsException(Invariant($"There may be at most {MaxReadings:N0} readings. Use fewer rows."));
        long key = ((long)row << 32) | (uint)vertex;
        isSorted &= keys.Count == 0 || keys[^1] <= key;
        keys.Add(key);
        values.Add(value);
    }

    public Readings Build(int vertexCount, int rowCount)
    {
        var rowStarts = new int[rowCount + 1];
        foreach (long key in keys)
            rowStarts[(key >> 32) + 1]++;
        for (int row = 0; row < rowCount; row++)
            rowStarts[row + 1] += rowStarts[row];

        int[]? order = isSorted ? null : ByVertex(vertexCount);
        int[] next = [.. rowStarts], vertices = new int[keys.Count];
        var ordered = new double[keys.Count];
        for (int i = 0; i < vertices.Length; i++)
        {
            int from = order?[i] ?? i, to = next[keys[from] >> 32]++;
            (vertices[to], ordered[to]) = ((int)keys[from], values[from]);
        }

        return new Readings(vertexCount, rowStarts, vertices, ordered);
    }

    /// <summary>The readings' positions by vertex. The sort is stable, to keep repeats in step with their sizes.</summary>
    private int[] ByVertex(int vertexCount)
    {
        var next = new int[vertexCount + 1];
        foreach (long key in keys)
            next[(int)key + 1]++;
        for (int vertex = 0; vertex < vertexCount; vertex++)
            next[vertex + 1] += next[vertex];
        var order = new int[keys.Count];
        for (int i = 0; i < order.Length; i++)
            order[next[(int)keys[i]]++] = i;
        return order;
    }
}
