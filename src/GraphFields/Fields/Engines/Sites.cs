namespace GraphFields;

/// <summary>Distinct vertices that are read, ascending, and the noise variance at each; 0 is an exact reading.</summary>
internal sealed class Sites(int[] vertices, double[] noise) : IEquatable<Sites>
{
    public int[] Vertices => vertices;

    public double[] Noise => noise;

    public int Count => vertices.Length;

    /// <summary>The sites of a row, whose repeated readings are averaged.</summary>
    public static Sites Of(AveragedRow row, double noise) =>
        new(row.Vertices, Array.ConvertAll(row.Counts, count => noise / count));

    /// <summary>The positions, among the sites, of the exact ones.</summary>
    public IEnumerable<int> Exact() => Enumerable.Range(0, Count).Where(site => noise[site] == 0);

    /// <summary>Whether every vertex of a graph of that size is read, each with the same noise.</summary>
    public bool ReadAllAlike(int size) => Count == size && !noise.AsSpan().ContainsAnyExcept(noise[0]);

    public bool Equals(Sites? other) => other is not null && vertices.AsSpan().SequenceEqual(other.Vertices)
        && noise.AsSpan().SequenceEqual(other.Noise);

    public override bool Equals(object? obj) => Equals(obj as Sites);

    public override int GetHashCode() => Count;
}
