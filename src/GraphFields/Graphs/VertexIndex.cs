using System.Collections;
using System.Globalization;

namespace GraphFields;

/// <summary>A graph's vertices in order, and the way back from a vertex to its position.</summary>
internal abstract class VertexIndex<TVertex> : IReadOnlyList<TVertex>
    where TVertex : notnull
{
    public abstract int Count { get; }

    public abstract TVertex this[int index] { get; }

    /// <summary>The vertex's position, or −1.</summary>
    public abstract int Find(TVertex vertex);

    /// <summary>The vertex as text, whatever the culture: its id in messages and files.</summary>
    public string IdOf(int index) => Convert.ToString(this[index], CultureInfo.InvariantCulture) ?? "";

    public IEnumerator<TVertex> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
            yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>
/// Any vertices, found by hashing. Takes over the two collections, which must agree; further keys are aliases of a vertex.
/// </summary>
internal sealed class ListedVertices<TVertex>(List<TVertex> vertices, Dictionary<TVertex, int> positions) : VertexIndex<TVertex>
    where TVertex : notnull
{
    public Dictionary<TVertex, int> Positions => positions;

    public override int Count => vertices.Count;

    public override TVertex this[int index] => vertices[index];

    public override int Find(TVertex vertex) => positions.GetValueOrDefault(vertex, -1);
}

/// <summary>The numbers 0…n−1, which take no memory.</summary>
internal sealed class NumberedVertices(int count) : VertexIndex<int>
{
    public override int Count => count;

    public override int this[int index] =>
        (uint)index < (uint)count ? index : throw new ArgumentOutOfRangeException(nameof(index));

    public override int Find(int vertex) => (uint)vertex < (uint)count ? vertex : -1;
}

/// <summary>The ids "0"…"n−1", which take no memory.</summary>
internal sealed class NumberedIds(int count) : VertexIndex<string>
{
    public override int Count => count;

    public override string this[int index] =>
        (uint)index < (uint)count
            ? index.ToString(CultureInfo.InvariantCulture)
            : throw new ArgumentOutOfRangeException(nameof(index));

    public override int Find(string vertex) => Find(vertex.AsSpan());

    /// <summary>Ids are text, so "07" is not "7".</summary>
    public int Find(ReadOnlySpan<char> id)
    {
        if (id.Length is 0 or > 9 || (id[0] == '0' && id.Length > 1))
            return -1;
        int index = 0;
        foreach (char digit in id)
        {
            if (digit is < '0' or > '9')
                return -1;
            index = (10 * index) + (digit - '0');
        }

        return index < count ? index : -1;
    }
}

/// <summary>All pairs of two graphs' vertices, with the second running fastest.</summary>
internal sealed class PairedVertices<TFirst, TSecond>(
    VertexIndex<TFirst> first, VertexIndex<TSecond> second) : VertexIndex<(TFirst, TSecond)>
    where TFirst : notnull
    where TSecond : notnull
{
    public override int Count => first.Count * second.Count;

    public override (TFirst, TSecond) this[int index] => (first[index / second.Count], second[index % second.Count]);

    public override int Find((TFirst, TSecond) vertex)
    {
        int i = first.Find(vertex.Item1), j = second.Find(vertex.Item2);
        return i < 0 || j < 0 ? -1 : (i * second.Count) + j;
    }
}
